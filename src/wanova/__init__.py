"""An independent replication of Delacre, Leys, Mora and Lakens (2019) on Welch's ANOVA."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wanova.errors import InputError

if TYPE_CHECKING:
    from wanova.advice.analysis import analyse, analyse_summary
    from wanova.advice.planning import power

__version__ = "1.0.0"

__all__ = ["InputError", "analyse", "analyse_summary", "power"]


def __getattr__(name: str) -> Any:
    """The API is imported on first use, which keeps jobs and `wanova --help` quick."""
    if name in ("analyse", "analyse_summary"):
        return getattr(import_module("wanova.advice.analysis"), name)
    if name == "power":
        return import_module("wanova.advice.planning").power
    raise AttributeError(f"module 'wanova' has no attribute {name!r}")
