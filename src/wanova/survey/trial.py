"""Choose the rule on one half of the survey, and try it on the other half and on the grid."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from wanova.config.model import Config
from wanova.scenarios.survey import null_replications
from wanova.survey.choosing import choose_rule
from wanova.survey.rates import HELD_OUT, TRAINING
from wanova.survey.record import (
    KNOWN,
    UNKNOWN,
    Failure,
    Findings,
    KindOfDesign,
    Performance,
    SurveyRecord,
)
from wanova.survey.rule import DecisionRule, group_class
from wanova.tables.bands import band_places, less_favourable
from wanova.tables.scorecard import place_in_words, scorecard

WORST_KEPT = 5
# The test whose power the others are compared with.
YARDSTICK = "welch"
# The record should not change with a machine's last digit.
DECIMALS = 6


def following(rule: DecisionRule, rows: pd.DataFrame, *, knows_skewness: bool) -> pd.DataFrame:
    """Keep of each design the row of the test that the rule chooses, and add whether it `holds`."""
    choices = [
        rule.choose(size, skewness if knows_skewness else None)
        for size, skewness in zip(rows["smallest_group"], rows["skewness"], strict=True)
    ]
    rows = rows.assign(holds=[choice.holds for choice in choices])
    return rows[rows["test"] == [choice.test for choice in choices]]


def performance_of(rows: pd.DataFrame, yardstick: float | None = None) -> Performance:
    """Count in a row for each design. `yardstick` is W's mean power on the same designs."""
    found = Performance(
        designs=len(rows),
        inside=rows["liberal_inside"].sum(),
        too_high=rows["liberal_above"].sum(),
        too_low=rows["liberal_below"].sum(),
    )
    if "holds" in rows:
        found.said_to_hold = int(rows["holds"].sum())
        found.held = int((rows["holds"] & rows["liberal_inside"]).sum())
    if "mean_power" in rows:
        power = float(rows["mean_power"].mean())
        found.power = round(power, DECIMALS)
        if yardstick is not None:
            # Adding 0 turns −0.0 into 0.0.
            found.power_given_up = round(yardstick - power, DECIMALS) + 0.0
    return found


def _worst(followed: pd.DataFrame) -> list[Failure]:
    failed = followed[followed["holds"] & ~followed["liberal_inside"]]
    furthest = (failed["rate"] - failed["alpha"]).abs().nlargest(WORST_KEPT).index
    worst = failed.loc[furthest, list(Failure.model_fields)].round(DECIMALS)
    return [Failure(**row) for row in worst.to_dict("records")]


def _evidence(followed: pd.DataFrame, skewness: float | None) -> Iterator[KindOfDesign]:
    kinds = [followed["k"].map(group_class), "smallest_group"]
    for (most_groups, size), inside in followed.groupby(kinds)["liberal_inside"]:
        yield KindOfDesign(skewness, most_groups, size, len(inside), inside.sum())


def _findings(alpha: float, survey: pd.DataFrame, grid: pd.DataFrame) -> Findings:
    rule = choose_rule(survey[survey["half"] == TRAINING])
    unseen = survey[survey["half"] == HELD_OUT]
    known = following(rule, unseen, knows_skewness=True)
    unknown = following(rule, unseen, knows_skewness=False)
    rivals = {f"always {test}": own for test, own in unseen.groupby("test", sort=False)}
    yardstick = unseen.groupby("test")["mean_power"].mean().get(YARDSTICK)
    evidence = list(_evidence(unknown, None))
    classes = known["skewness"].map(lambda skewness: rule.sizes_for(skewness).skewness)
    for end, own in known.groupby(classes):
        evidence += _evidence(own, end)
    stressed = following(rule, grid, knows_skewness=True)
    return Findings(
        alpha=alpha,
        rule=rule,
        performance={
            name: performance_of(rows, yardstick)
            for name, rows in ({KNOWN: known, UNKNOWN: unknown} | rivals).items()
        },
        evidence=evidence,
        worst=_worst(known),
        on_the_grid=performance_of(stressed),
        worst_on_the_grid=_worst(stressed),
    )


def _in_words(row: Any) -> str:
    shapes = ", ".join(dict.fromkeys(row.shapes.split("; ")))
    return (
        f"Design {row.design}: k = {row.k}, smallest group {row.smallest_group}, "
        f"SD ratio {row.sd_ratio:.3g}; {shapes}"
    )


def survey_rows(survey: pd.DataFrame) -> pd.DataFrame:
    """Add to the rows of `survey.csv` what a rule is chosen and judged by."""
    survey = less_favourable(survey)
    return survey.join(band_places(survey)).assign(
        mean_power=(survey["power"] + survey["power_reversed"]) / 2,
        where=[_in_words(row) for row in survey.itertuples()],
    )


def make_record(
    config: Config, survey: pd.DataFrame, rates: pd.DataFrame, designs: pd.DataFrame
) -> SurveyRecord:
    """Derive the advice from the rows of `survey.csv`, `rates.csv` and `designs.csv`."""
    rows = survey_rows(survey)
    grid = scorecard(config, rates.query("shift == 0"), designs.query("outcome == 'type1'"))
    grid["where"] = grid["where"].map(place_in_words)
    levels = [
        _findings(alpha, rows[rows["alpha"] == alpha], grid[grid["alpha"] == alpha])
        for alpha in config.alphas
    ]
    return SurveyRecord(
        seed=config.seed,
        survey=config.survey,
        replications=null_replications(config),
        levels=levels,
    )


def advice_table(record: SurveyRecord) -> pd.DataFrame:
    """Lay out `advice.csv`: a row for each rule and α."""
    return pd.DataFrame(
        {"rule": name, "alpha": level.alpha} | performance.model_dump()
        for level in record.levels
        for name, performance in level.performance.items()
    )
