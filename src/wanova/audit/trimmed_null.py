"""Where equal means do not give equal trimmed means, so that the trimmed test should reject."""

import pandas as pd

from wanova.config.model import Config
from wanova.design.groups import Design
from wanova.scenarios.grid import Scenario, named_designs
from wanova.stats.shapes import trimmed_mean


def trimmed_means_differ(design: Design) -> bool:
    means = [group.mean + group.sd * trimmed_mean(group.shape) for group in design]
    return max(means) - min(means) > 1e-6 * min(group.sd for group in design)


def designs_with_other_null(config: Config) -> list[str]:
    designs = named_designs(config) if "trimmed_welch" in config.tests else {}
    return [
        name
        for name, design in designs.items()
        if len({group.mean for group in design}) == 1 and trimmed_means_differ(design)
    ]


def trimmed_null_table(config: Config, rates: pd.DataFrame) -> pd.DataFrame:
    """The trimmed test's rate at equal means, by distribution and by whether its null holds."""
    distributions = config.named_distributions()
    null = rates[(rates["test"] == "trimmed_welch") & (rates["shift"] == 0)]
    scenarios = map(Scenario._make, null[list(Scenario._fields)].itertuples(index=False))
    differ = [
        trimmed_means_differ(distributions[s.distribution].design(s.groups)) for s in scenarios
    ]
    return (
        null.assign(differ=differ)
        .groupby(["distribution", "differ"], sort=False)
        .agg(
            scenarios=("rate", "size"),
            cells=("cell", lambda cells: ", ".join(sorted(set(cells)))),
            lowest=("rate", "min"),
            highest=("rate", "max"),
        )
        .reset_index()
    )
