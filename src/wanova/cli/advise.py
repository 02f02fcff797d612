"""`wanova advise`."""

from json import dumps
from typing import Any

from wanova.advice.advise.answer import advise
from wanova.advice.advise.text import advice_text


def command(json: bool, **options: Any) -> int:
    advice = advise(**options)
    print(dumps(advice.to_dict(), indent=2) if json else advice_text(advice))
    return 0
