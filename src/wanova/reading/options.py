"""What a user may say about how a file is to be read."""

from typing import Annotated

from wanova.config.section import Section
from wanova.config.values import Name, listed, one_of

LAYOUTS = ("long", "wide", "summary")


class ReadingOptions(Section):
    group: str | None = None
    value: str | None = None
    layout: Annotated[str, one_of(LAYOUTS, "layout")] | None = None
    sheet: str | None = None
    decimal: Annotated[str, one_of(".,", "decimal mark")] | None = None
    encoding: str | None = None
    missing: Annotated[tuple[Name, ...], listed(may_be_empty=True)] = ()
