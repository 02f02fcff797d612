"""A digest of everything that decides the counts, apart from the config."""

from functools import cache
from importlib.metadata import version
from pathlib import Path

from wanova.files import digest, source_digest

PACKAGE = Path(__file__).parent.parent
# The engine and all that it imports; a test keeps this complete.
SOURCES = (
    PACKAGE / "design/groups.py",
    PACKAGE / "design/scales.py",
    *(
        path
        for folder in ("stats", "catalogue", "engine")
        for path in sorted((PACKAGE / folder).glob("[a-z]*.py"))
    ),
)
# None of these promises the same random numbers from one release to the next.
LIBRARIES = ("numba", "numpy", "scipy")


@cache
def fingerprint() -> str:
    return digest(source_digest(SOURCES), [version(name) for name in LIBRARIES])[:16]
