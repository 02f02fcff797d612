"""What the paper says of Type I error, restated as comparisons."""

from collections.abc import Iterator, Sequence
from itertools import product

from wanova.audit.evidence import Evidence, Place, Reading, constant, distance
from wanova.audit.verdicts import (
    ALPHA,
    AT_K,
    NON_NORMAL,
    RIVALS,
    Claim,
    Part,
    edges,
    exceeds,
    inside,
)
from wanova.design.paper import LIBERAL_BAND, PLOTTED, SKEWED, STRICT_BAND, TESTS

EQUAL_SDS = ("a", "bc")
UNEQUAL_SDS = ("dg", "ei", "fh")
# Half the width of the strict band.
NEGLIGIBLE = constant(f"{STRICT_BAND[1] - 1:.1f}α", (STRICT_BAND[1] - 1) * ALPHA.estimate.value)


def _w_is_nearest(results: Evidence, distributions: Sequence[str], cells: Sequence[str]) -> Part:
    means = results.means("type1", distributions, cells)
    return Part(
        f"In the means of {', '.join(cells)} {AT_K}, W is nearer to α than F and F* are.",
        (exceeds(at, at.error(t), at.error("welch")) for at, t in product(means, RIVALS)),
    )


def _with_unequal_sds(results: Evidence, distributions: Sequence[str]) -> list[Part]:
    def means(*cells: str) -> list[Place]:
        return results.means("type1", distributions, cells)

    return [
        _w_is_nearest(results, distributions, UNEQUAL_SDS),
        Part(
            "In those means F* is above α.",
            (exceeds(at, at.rate("brown_forsythe"), ALPHA) for at in means(*UNEQUAL_SDS)),
        ),
        Part(
            "F is below α in ei, and above it in fh.",
            [exceeds(at, ALPHA, at.rate("f")) for at in means("ei")]
            + [exceeds(at, at.rate("f"), ALPHA) for at in means("fh")],
        ),
    ]


def conclusions(results: Evidence) -> Iterator[Claim]:
    yield Claim(
        "type1-1",
        "Type I error, conclusion 1",
        "With normal data and equal SDs, all three tests keep their level.",
        [
            Part(
                "In every such scenario, at every k, each test is inside the strict band.",
                (
                    inside(at, test, STRICT_BAND)
                    for (_, at), test in product(
                        results.scenarios("type1", ["normal"], "abc"), TESTS
                    )
                ),
            )
        ],
    )
    means = results.means("type1", NON_NORMAL, EQUAL_SDS)
    yield Claim(
        "type1-2",
        "Type I error, conclusion 2",
        "With equal SDs and non-normal data, W does a little worse than F and F*, but never leaves "
        "Bradley's liberal band.",
        [
            Part(
                f"In the means of a and bc {AT_K}, W is further from α than F and F* are.",
                (exceeds(at, at.error("welch"), at.error(t)) for at, t in product(means, RIVALS)),
            ),
            Part(
                "In those means W is inside the liberal band.",
                (inside(at, "welch", LIBERAL_BAND) for at in means),
            ),
            Part(
                "W is inside the liberal band in each single scenario, at every k.",
                (
                    inside(at, "welch", LIBERAL_BAND)
                    for _, at in results.scenarios("type1", NON_NORMAL, "abc")
                ),
            ),
        ],
    )
    yield Claim(
        "type1-3",
        "Type I error, conclusion 3",
        "With unequal SDs, W beats F*, which is liberal, and F, which errs either way with the "
        "pairing of sizes and SDs.",
        _with_unequal_sds(results, ["normal"]),
    )
    yield Claim(
        "type1-4",
        "Type I error, conclusion 4",
        "The same is generally true when the data are not normal either.",
        _with_unequal_sds(results, NON_NORMAL),
    )


def beside_the_figures(results: Evidence) -> Iterator[Claim]:
    def means(distributions: Sequence[str], *cells: str) -> list[Place]:
        return results.means("type1", distributions, cells)

    yield Claim(
        "figures-1-2-f",
        "Figures 1 and 2",
        "With equal SDs, F and F* stray only marginally from α, whatever the distribution.",
        [
            Part(
                f"In the means of a and bc {AT_K}, F and F* are inside the strict band.",
                (
                    inside(at, t, STRICT_BAND)
                    for at, t in product(means(PLOTTED, *EQUAL_SDS), RIVALS)
                ),
            )
        ],
    )
    yield Claim(
        "figures-1-2-w",
        "Figures 1 and 2",
        "With equal SDs, skew makes W liberal and very heavy tails make it conservative.",
        [
            Part(
                f"In the means of a and bc {AT_K}, W is above α for the skewed distributions.",
                (exceeds(at, at.rate("welch"), ALPHA) for at in means(SKEWED, *EQUAL_SDS)),
            ),
            Part(
                "It is below α for the mixed normal.",
                (
                    exceeds(at, ALPHA, at.rate("welch"))
                    for at in means(["mixed_normal"], *EQUAL_SDS)
                ),
            ),
        ],
    )
    yield Claim(
        "figures-3-4",
        "Figures 3 and 4",
        "With unequal SDs, and sizes that are equal or rise with the SD, W is nearest to α.",
        [_w_is_nearest(results, PLOTTED, ("dg", "ei"))],
    )
    low, high = edges(LIBERAL_BAND)
    yield Claim(
        "figure-4-f",
        "Figure 4",
        "Where larger groups have larger SDs, F sits at the lower edge of the liberal band.",
        [
            Part(
                f"In the mean of ei {AT_K}, F is nearer to that edge than to α.",
                (
                    exceeds(at, at.error("f"), distance(f"|F − {low.label}|", at.rate("f"), low))
                    for at in means(PLOTTED, "ei")
                ),
            )
        ],
    )
    yield Claim(
        "figures-3-4-w",
        "Figures 3 and 4",
        "Unequal SDs leave W's Type I error as it was, whatever the distribution.",
        [
            Part(
                f"W's means in dg and ei {AT_K} are within {NEGLIGIBLE.label} of its mean in a.",
                (
                    exceeds(at, NEGLIGIBLE, distance("change", at.rate("welch"), a.rate("welch")))
                    for name in PLOTTED
                    for a, at in product(means([name], "a"), means([name], "dg", "ei"))
                ),
            )
        ],
    )
    negative = means(PLOTTED, "fh")
    yield Claim(
        "figure-5-nearest",
        "Figure 5",
        "Where larger groups have smaller SDs, F* is slightly nearer to α than W is.",
        [
            Part(
                f"In the mean of fh {AT_K}, F* is nearer to α than W is.",
                (exceeds(at, at.error("welch"), at.error("brown_forsythe")) for at in negative),
            )
        ],
    )

    def effect_of_skew(name: str, cells: str) -> Reading:
        skewed, normal = (at.rate("welch") for at in means([name, "normal"], cells))
        return distance(f"effect in {cells}", skewed, normal)

    yield Claim(
        "figure-5-bands",
        "Figure 5",
        "There, skew affects W more than with equal SDs. Yet W and F* do fairly well, while F is "
        "far too liberal.",
        [
            Part(
                f"W's mean {AT_K} is further from that for normal data in fh than in a.",
                (
                    exceeds(at, effect_of_skew(name, "fh"), effect_of_skew(name, "a"))
                    for name, at in zip(SKEWED, means(SKEWED, "fh"), strict=True)
                ),
            ),
            Part(
                "In the mean of fh, W and F* are inside the liberal band.",
                (inside(at, t, LIBERAL_BAND) for at, t in product(negative, TESTS[1:])),
            ),
            Part("F is above it.", (exceeds(at, at.rate("f"), high) for at in negative)),
        ],
    )
