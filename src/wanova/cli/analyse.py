"""`wanova analyse`."""

from json import dumps
from pathlib import Path
from typing import Any

from wanova import files
from wanova.advice.analysis import analyse
from wanova.advice.presentation import analysis_text
from wanova.errors import InputError


def command(file: Path, json: bool, html: Path | None = None, **options: Any) -> int:
    if html and html.suffix.casefold() not in (".html", ".htm"):
        raise InputError(f"--html = {html}: name a file that ends in .html.")
    analysis = analyse(file, **options)
    print(dumps(analysis.to_dict(), indent=2, allow_nan=False) if json else analysis_text(analysis))
    if html:
        from wanova.advice.page import render_analysis  # loads Matplotlib

        files.write(html, render_analysis(analysis, file.name))
    return 0
