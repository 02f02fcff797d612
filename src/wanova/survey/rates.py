"""The table `survey.csv`: a row for each design of the survey, test and α."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from wanova.chunks.inventory import Columns
from wanova.config.model import Config
from wanova.design.groups import Design
from wanova.scenarios.population import DrawnDesign
from wanova.scenarios.survey import null_replications, power_replications, survey_designs
from wanova.tables.rates import Rates

# The rule is chosen on the designs with odd numbers, and tried on the others.
TRAINING, HELD_OUT = "training", "held out"


def _listed(numbers: Iterable[float]) -> str:
    return "; ".join(f"{number:.4g}" for number in numbers)


def _described(number: int, design: DrawnDesign) -> dict[str, object]:
    sizes, sds = [g.n for g in design.null], [g.sd for g in design.null]
    return {
        "design": number,
        "half": TRAINING if number % 2 else HELD_OUT,
        "k": len(sizes),
        "smallest_group": min(sizes),
        "size_ratio": max(sizes) / min(sizes),
        "sd_ratio": max(sds) / min(sds),
        "skewness": design.skewness,
        "sizes": _listed(sizes),
        "sds": _listed(sds),
        "shapes": "; ".join(design.shape_names),
        "effect": _listed(design.effect),
    }


def survey_rates(config: Config, chunk_files: Mapping[Path, Columns]) -> pd.DataFrame:
    """Give each design's Type I error, and its power in both directions."""

    def table_of(designs: list[Design], replications: Mapping[str, int]) -> pd.DataFrame:
        rates = Rates(designs, replications, config.alphas)
        for _ in rates.read(chunk_files, adjusted=False):
            pass
        return rates.table().loc[:, :"undefined"]

    drawn = survey_designs(config)
    table = table_of([design.null for design in drawn], null_replications(config))
    for column, direction in ("power", 1), ("power_reversed", -1):
        effects = table_of([d.with_effect(direction) for d in drawn], power_replications(config))
        table["power_replications"], table[column] = effects["replications"], effects["rate"]
    described = pd.DataFrame(_described(number, design) for number, design in enumerate(drawn, 1))
    return described.join(table).reset_index(drop=True)
