"""A digest of everything that decides the counts, apart from the config."""

from functools import cache
from importlib.metadata import version
from pathlib import Path

from wanova.files import digest, source_digest

PACKAGE = Path(__file__).parent.parent
# The engine and all that it imports; a test keeps this complete.
SOURCES = (
    *sorted((PACKAGE / "engine").glob("[a-z]*.py")),
    PACKAGE / "design/groups.py",
    PACKAGE / "stats/anova.py",
    PACKAGE / "stats/second_order.py",
    PACKAGE / "stats/shapes.py",
)
# None of these promises the same random numbers from one release to the next.
LIBRARIES = ("numba", "numpy", "scipy")


@cache
def fingerprint() -> str:
    return digest(source_digest(SOURCES), [version(name) for name in LIBRARIES])[:16]
