"""The built-in tests that have a compiled path. It must decide as the plain one does."""

from wanova.engine import moment_path
from wanova.engine.work import Path

COMPILED: dict[str, Path] = {
    **dict.fromkeys(moment_path.TESTS, moment_path.count),
}
