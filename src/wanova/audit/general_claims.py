"""What the paper says of the number of groups, of related tests, and in its recommendations."""

from collections.abc import Iterator
from itertools import pairwise, product

from wanova.audit.evidence import ABSENT, Evidence, Place, Reading
from wanova.audit.power_claims import EQUAL, gap
from wanova.audit.type1_claims import NEGLIGIBLE
from wanova.audit.verdicts import RIVALS, Claim, Part, edges, exceeds, inside
from wanova.catalogue import built_in
from wanova.design import paper
from wanova.design.paper import CELLS, CONDITIONS, LIBERAL_BAND, PLOTTED, SKEWED
from wanova.stats.montecarlo import weighted_average

RELATIVES_OF_W = ("james", "alexander_govern")


def in_the_method(results: Evidence) -> Iterator[Claim]:
    def as_groups_are_added(test: str) -> Part:
        steps = [
            [results.mean("type1", name, cells, k) for k in pair]
            for name, cells in product(PLOTTED, CONDITIONS)
            for pair in pairwise(results.group_counts)
        ]
        return Part(
            f"In the mean of each condition, the Type I error of {built_in.label(test)} rises from "
            "one k to the next.",
            (exceeds(b, b.rate(test), a.rate(test, "at the k before")) for a, b in steps),
        )

    yield Claim(
        "more-groups",
        "Method",
        "More groups make all tests more liberal.",
        [as_groups_are_added(test) for test in paper.TESTS],
    )

    def like_w(outcome: str, cells: tuple[str, ...], limit: Reading) -> Part:
        means = [
            at for k in results.group_counts for at in results.means(outcome, PLOTTED, cells, k)
        ]
        checks = [
            exceeds(at, limit, gap(at, t, "welch")) for at, t in product(means, RELATIVES_OF_W)
        ]
        part = Part(
            f"At every k, their mean {'power' if outcome == 'power' else 'Type I error'} in each "
            f"cell is within {limit.estimate.value:g} of W's.",
            checks,
        )
        if not part.checks:
            part.note = "config/all-tests.yaml simulates these tests."
        return part

    yield Claim(
        "like-w",
        "Choice of tests",
        "James's and Alexander and Govern's tests behave very like W.",
        [like_w("type1", CELLS, NEGLIGIBLE), like_w("power", CELLS, EQUAL)],
    )


def _worst(places: list[Place]) -> Place:
    return max(places, key=lambda at: at.rate("welch").estimate.value, default=Place("none"))


def _mean_error(results: Evidence, name: str, k: int, cells: str, test: str, label: str) -> Reading:
    """The distance from α of each cell's mean, averaged over scenarios."""
    places = [at for at in results.means("type1", [name], cells, k) if at.scenarios]
    errors, weights = [at.error(test).estimate for at in places], [at.scenarios for at in places]
    return Reading(label, weighted_average(errors, weights) if places else ABSENT)


def recommendations(results: Evidence) -> Iterator[Claim]:
    null = [(s, at) for s, at in results.scenarios("type1", PLOTTED) if "welch" in at.rates]
    in_band = [
        f"{entry.label} in {sum(inside(at, test, LIBERAL_BAND).margin >= 0 for _, at in null):,}"
        for test, entry in built_in.BUILT_IN.items()
        if null and test in null[0][1].rates
    ]
    by_design = {
        f"{paper.distribution_label(name)}, k = {k}": (name, k)
        for name, k in product(PLOTTED, results.group_counts)
    }
    yield Claim(
        "use-w",
        "Recommendation 1",
        "Use W by default: it controls Type I error much better than F.",
        [
            Part(
                "W is inside the liberal band in every null scenario, at every k.",
                (inside(at, "welch", LIBERAL_BAND) for _, at in null),
                f"Inside the band, of {len(null):,} scenarios: {', '.join(in_band)}."
                if null
                else "",
            ),
            Part(
                "Over all nine cells, W's mean distance from α is smaller than F's.",
                (
                    exceeds(
                        where,
                        _mean_error(results, *key, "".join(CELLS), RIVALS[0], "|F − α|"),
                        _mean_error(results, *key, "".join(CELLS), "welch", "|W − α|"),
                    )
                    for where, key in by_design.items()
                ),
            ),
        ],
    )
    skewed = [(s, at) for s, at in null if s.distribution in SKEWED]
    few, many = paper.advised_group_size(4), paper.advised_group_size(5)
    just_short = []
    for advised in (few, many):
        short = [(s, at) for s, at in skewed if s.n < advised == paper.advised_group_size(s.k)]
        largest = max((s.n for s, _ in short), default=0)
        just_short.append(_worst([at for s, at in short if s.n == largest]))
    at_fifty = [
        f"{_worst(places).rate('welch').estimate.value:.4f} for k = {k}"
        for k in results.group_counts
        if (places := [at for s, at in null if (s.k, s.n) == (k, few)])
    ]
    yield Claim(
        "sample-size",
        "Recommendation 3",
        f"On skewed data W needs {few} observations a group to control its Type I error, and "
        f"{many} with more than four groups.",
        [
            Part(
                "At the largest n below each of the two limits, W's worst rate is above the "
                "liberal band.",
                (exceeds(at, at.rate("welch"), edges(LIBERAL_BAND)[1]) for at in just_short),
            ),
            Part(
                "From that n on, W is inside the band in every skewed scenario. As in the paper's "
                "grid, n is the size of the first groups; the last may be smaller.",
                (
                    inside(at, "welch", LIBERAL_BAND)
                    for s, at in skewed
                    if s.n >= paper.advised_group_size(s.k)
                ),
                f"W's worst rate at n = {few}: {', '.join(at_fifty)}." if at_fifty else "",
            ),
        ],
    )
    yield Claim(
        "fifty-a-group",
        "Recommendation 4",
        f"In general, {few} observations a group are enough to control Type I error.",
        [
            Part(
                f"W is inside the liberal band wherever all groups have {few} or more, at every k.",
                (inside(at, "welch", LIBERAL_BAND) for s, at in null if min(s.n, s.n_last) >= few),
            )
        ],
    )
    yield Claim(
        "balance",
        "Recommendation 5",
        "W controls its Type I error slightly better in balanced designs.",
        [
            Part(
                "W's mean distance from α is smaller in the balanced cells (a, d, g) than in the "
                "others, for each distribution and k.",
                (
                    exceeds(
                        where,
                        _mean_error(results, *key, "bcefhi", "welch", "unbalanced"),
                        _mean_error(results, *key, "adg", "welch", "balanced"),
                    )
                    for where, key in by_design.items()
                ),
            )
        ],
    )
