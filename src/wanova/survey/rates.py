"""The table `survey.csv`: a row for each design of the survey, test and α."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from wanova.chunks.inventory import Columns
from wanova.config.model import Config
from wanova.scenarios.population import DrawnDesign
from wanova.scenarios.survey import null_replications, power_replications, survey_designs
from wanova.tables.rates import read_rates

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
    drawn, alphas = survey_designs(config), config.alphas
    nulls = [design.null for design in drawn]
    table = read_rates(nulls, null_replications(config), alphas, chunk_files).loc[:, :"undefined"]
    for column, direction in ("power", 1), ("power_reversed", -1):
        effects = [design.with_effect(direction) for design in drawn]
        found = read_rates(effects, power_replications(config), alphas, chunk_files)
        table["power_replications"], table[column] = found["replications"], found["rate"]
    described = pd.DataFrame(_described(number, design) for number, design in enumerate(drawn, 1))
    return described.join(table).reset_index(drop=True)
