"""The built-in tests that have a compiled path. It must decide as the plain one does."""

from collections.abc import Iterator

from wanova.engine import moment_path
from wanova.engine.work import Found, Path, Work


def _sample_path(work: Work) -> Iterator[Found]:
    from wanova.engine import sample_path  # only here, since the paper's study has no use for it

    return sample_path.count(work)


COMPILED: dict[str, Path] = {
    **dict.fromkeys(moment_path.TESTS, moment_path.count),
    **dict.fromkeys(
        ("mehrotra", "kruskal_wallis", "levene_then_choose", "bootstrap_welch"), _sample_path
    ),
}
