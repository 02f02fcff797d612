"""What a config needs to have simulated."""

from typing import NamedTuple

from wanova.config.model import Config
from wanova.design.groups import Design
from wanova.scenarios.grid import levels_needed
from wanova.scenarios.survey import (
    DIRECTIONS,
    null_replications,
    power_replications,
    survey_designs,
)

# The two parts of a study. The grid includes the named designs.
GRID, SURVEY = "grid", "survey"


class Demand(NamedTuple):
    """A demand lists designs with the levels to count, and each test's replications."""

    part: str
    levels: dict[Design, tuple[float, ...]]
    replications: dict[str, int]


def demands(config: Config) -> list[Demand]:
    found = [Demand(GRID, levels_needed(config), config.replications_by_test)]
    if config.survey.designs:
        # Sorted, so that designs of like shapes share a job, and with it their draws.
        drawn = sorted(survey_designs(config))
        nulls = [design.null for design in drawn]
        effects = [design.with_effect(way) for design in drawn for way in DIRECTIONS]
        found += [
            Demand(SURVEY, dict.fromkeys(nulls, config.alphas), null_replications(config)),
            Demand(SURVEY, dict.fromkeys(effects, config.alphas), power_replications(config)),
        ]
    return found
