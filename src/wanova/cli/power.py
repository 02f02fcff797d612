"""`wanova power`."""

from json import dumps
from typing import Any

from wanova.advice.power.planning import power
from wanova.advice.power.text import power_text


def command(json: bool, **options: Any) -> int:
    plan = power(**options)
    print(dumps(plan.to_dict(), indent=2) if json else power_text(plan))
    return 0
