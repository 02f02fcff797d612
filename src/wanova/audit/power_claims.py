"""What the paper says of power, restated as comparisons."""

from collections.abc import Iterator, Sequence
from itertools import product

from wanova.audit.evidence import Evidence, Place, Reading, constant, distance
from wanova.audit.verdicts import AT_K, NON_NORMAL, RIVALS, Check, Claim, Part, exceeds
from wanova.catalogue import built_in
from wanova.design.paper import GROUPS_SHOWN, PLOTTED, TESTS, UNSCALED

# The paper puts no number on "slightly" or "equally". These are ours.
SLIGHT = constant("a slight gap", 0.05)
EQUAL = constant("a negligible gap", 0.01)


def gap(at: Place, first: str, second: str) -> Reading:
    label = f"|{built_in.label(first)} − {built_in.label(second)}|"
    return distance(label, at.rate(first), at.rate(second))


def _w_has_more(places: Sequence[Place]) -> Iterator[Check]:
    return (exceeds(at, at.rate("welch"), at.rate(t)) for at, t in product(places, RIVALS))


def _w_has_less(places: Sequence[Place]) -> Iterator[Check]:
    return (exceeds(at, at.rate(t), at.rate("welch")) for at, t in product(places, RIVALS))


def _w_is_less_consistent(places: Sequence[Place]) -> Iterator[Check]:
    for at, test in product(places, RIVALS):
        yield exceeds(at, at.inconsistency("welch"), at.inconsistency(test))


def _against_f_star(test: str, above: Sequence[Place], below: Sequence[Place]) -> list[Check]:
    return [exceeds(at, at.rate(test), at.rate("brown_forsythe")) for at in above] + [
        exceeds(at, at.rate("brown_forsythe"), at.rate(test)) for at in below
    ]


def _with_unequal_sds(results: Evidence, distributions: Sequence[str]) -> list[Part]:
    def means(cells: str) -> list[Place]:
        return results.means("power", distributions, cells)

    return [
        Part(
            f"In the means {AT_K}, F has more power than F* in f and h, and less in e and i.",
            _against_f_star("f", means("fh"), means("ei")),
        ),
        Part(
            "Whatever the sizes, W has more power than F* where the highest mean has the smallest "
            "SD (g, h, i), and less where it has the largest (d, e, f).",
            _against_f_star("welch", means("ghi"), means("def")),
        ),
    ]


def conclusions(results: Evidence) -> Iterator[Claim]:
    normal, others = (results.means("power", names, "abc") for names in (["normal"], NON_NORMAL))
    yield Claim(
        "power-1",
        "Power, conclusion 1",
        "With normal data and equal SDs, W is slightly behind F and F* in power and consistency.",
        [
            Part(f"In the means of a, b and c {AT_K}, W has less power.", _w_has_less(normal)),
            Part(
                f"The gap is below {SLIGHT.estimate.value:g}.",
                (exceeds(at, SLIGHT, gap(at, "welch", t)) for at, t in product(normal, RIVALS)),
            ),
            Part("W's consistency is further from 0.", _w_is_less_consistent(normal)),
        ],
    )
    yield Claim(
        "power-2",
        "Power, conclusion 2",
        "With equal SDs and non-normal data, heavy tails included, W has slightly more power than "
        "F and F*.",
        [Part(f"In the means of a, b and c {AT_K}, W has more power.", _w_has_more(others))],
    )
    yield Claim(
        "power-3",
        "Power, conclusion 3",
        "With unequal SDs, F's power follows the pairing of sizes and SDs, and W's the pairing of "
        "SDs and means.",
        _with_unequal_sds(results, ["normal"]),
    )
    yield Claim(
        "power-4",
        "Power, conclusion 4",
        "The same is generally true when the data are not normal either.",
        _with_unequal_sds(results, NON_NORMAL),
    )


def beside_the_figures(results: Evidence) -> Iterator[Claim]:
    def means(distributions: Sequence[str], cells: str) -> list[Place]:
        return results.means("power", distributions, cells)

    def with_normal(names: Sequence[str]) -> Iterator[tuple[Place, Reading, Reading]]:
        for name, cell, test in product(names, "abc", TESTS):
            at, normal = means([name, "normal"], cell)
            yield at, at.rate(test), normal.rate(test, "for normal data")

    yield Claim(
        "figures-6-8-tails",
        "Figures 6 to 8",
        "Heavy tails cost power only when they also raise the SD.",
        [
            Part(
                f"In the means of a, b and c {AT_K}, Laplace and mixed normal data cost no test as "
                f"much as {EQUAL.estimate.value:g} of its power for normal data.",
                (
                    exceeds(
                        at, EQUAL, Reading(f"loss of {own.label}", normal.estimate - own.estimate)
                    )
                    for at, own, normal in with_normal(["laplace", "mixed_normal"])
                ),
            ),
            Part(
                "Laplace data with the larger SD give every test less power.",
                (exceeds(at, normal, own) for at, own, normal in with_normal([UNSCALED])),
            ),
        ],
    )
    equal_sds = means(NON_NORMAL, "abc")
    yield Claim(
        "figures-6-8-consistency",
        "Figures 6 to 8",
        "With equal SDs and non-normal data, W is less consistent than F and F*, and generally has "
        "more power than expected.",
        [
            Part(
                f"In the means of a, b and c {AT_K}, W's consistency is further from 0.",
                _w_is_less_consistent(equal_sds),
            ),
            Part(
                "It is positive.",
                (exceeds(at, at.consistency("welch"), constant("none", 0)) for at in equal_sds),
            ),
        ],
    )
    d, g = means(PLOTTED, "d"), means(PLOTTED, "g")
    yield Claim(
        "figures-9-10-f",
        "Figures 9 and 10",
        "With equal sizes and unequal SDs, F and F* have the same power.",
        [
            Part(
                f"In the means of d and g {AT_K}, they differ by under {EQUAL.estimate.value:g}.",
                (exceeds(at, EQUAL, gap(at, *RIVALS)) for at in d + g),
            )
        ],
    )
    yield Claim(
        "figure-9",
        "Figure 9",
        "Where the highest mean has the largest SD, W has less power and is less consistent.",
        [
            Part(f"In the mean of d {AT_K}, W has less power than F and F*.", _w_has_less(d)),
            Part("Its consistency is further from 0.", _w_is_less_consistent(d)),
        ],
    )
    yield Claim(
        "figure-10",
        "Figure 10",
        "Where the highest mean has the smallest SD, W has more power and is more consistent.",
        [
            Part(f"In the mean of g {AT_K}, W has more power than F and F*.", _w_has_more(g)),
            Part(
                "Its consistency is nearer to 0.",
                (
                    exceeds(at, at.inconsistency(test), at.inconsistency("welch"))
                    for at, test in product(g, RIVALS)
                ),
            ),
        ],
    )
    negative, positive = (
        [at for s, at in results.scenarios("power", PLOTTED, cells) if s.k == GROUPS_SHOWN]
        for cells in ("fh", "ei")
    )
    yield Claim(
        "figures-11-14",
        "Figures 11 to 14",
        "F always has more power than F* where larger groups have smaller SDs, and always less "
        "where they have larger SDs.",
        [
            Part(
                f"This is so in each single scenario of f, h, e and i {AT_K}.",
                _against_f_star("f", negative, positive),
            )
        ],
    )

    def effect_of_sds(name: str, cells: tuple[str, str], test: str) -> Reading:
        equal, unequal = (results.mean("power", name, cell).rate(test) for cell in cells)
        return Reading(equal.label, unequal.estimate - equal.estimate)

    yield Claim(
        "figures-9-14-shapes",
        "Figures 9 to 14",
        "Unequal SDs change each test's power by about as much whatever the distribution.",
        [
            Part(
                f"From a cell with equal SDs to one below it in Table 1, mean power {AT_K} changes "
                f"by the amount for normal data, give or take {SLIGHT.estimate.value:g}.",
                (
                    exceeds(
                        results.mean("power", name, cells[1]),
                        SLIGHT,
                        distance(
                            f"difference for {built_in.label(test)}",
                            effect_of_sds(name, cells, test),
                            effect_of_sds("normal", cells, test),
                        ),
                    )
                    for name, test in product(NON_NORMAL, TESTS)
                    for cells in zip("abcabc", "defghi", strict=True)
                ),
            )
        ],
    )
    yield Claim(
        "figures-9-14-consistency",
        "Figures 9 to 14",
        "At any n-ratio, all tests are more consistent where the highest mean has the smallest SD.",
        [
            Part(
                f"Mean consistency {AT_K} is nearer to 0 in g than in d, in h than in e, and in i "
                "than in f.",
                (
                    exceeds(
                        wide, wide.inconsistency(t), narrow.inconsistency(t, "at the smaller SD")
                    )
                    for wide, narrow in zip(
                        means(PLOTTED, "def"), means(PLOTTED, "ghi"), strict=True
                    )
                    for t in TESTS
                ),
            )
        ],
    )
