"""Tables with rates that a test dictates, laid out as the aggregation writes them."""

import math

import pandas as pd

from wanova.scenarios.grid import grid_scenarios
from wanova.tables.aggregate import design_table

COLUMNS = ["test", "alpha", "replications", "rejections", "rate", "mcse", "undefined"]
COLUMNS += ["adjusted_power", "adjusted_power_mcse"]
# A small study to invent rates for.
SETTINGS = {
    "alphas": [0.05],
    "adjusted_power": True,
    "distributions": ["normal", "chi2"],
    "grid": {
        "groups": [3],
        "power_groups": [3],
        "sizes": [10, 20, 50],
        "size_ratios": [0.5, 1],
        "sd_ratios": [1],
    },
}
FLOOR = {"n": 5, "probabilities": [0.6, 0.3, 0.1]}
DESIGNS = [
    {"name": "=floor", "groups": [FLOOR, FLOOR]},
    {"name": "graded", "groups": [{"n": 9}, {"n": 9, "sd": 2}]},
    {"name": "effect", "groups": [{"n": 9}, {"n": 9, "mean": 1}]},
]


def invented(config, doctor=lambda row: None):
    """Rates and designs in which every test is exact and has power 0.5, but for `doctor`'s edits.

    It gets each row, with `null` and `design` added, and returns the columns to change, if any.
    """
    tables = []
    for keys in pd.DataFrame(list(grid_scenarios(config))), design_table(config):
        rows = []
        for case in keys.to_dict("records"):
            null = case.get("shift") == 0 or case.get("outcome") == "type1"
            for test in config.tests:
                for alpha in config.alphas:
                    row = case | {
                        "test": test,
                        "alpha": alpha,
                        "replications": config.replications_of(test),
                        "rate": alpha if null else 0.5,
                        "undefined": 0,
                        "adjusted_power": 0.5 if config.adjusted_power and not null else math.nan,
                    }
                    seen = dict.fromkeys(["design", "distribution", "n"]) | row | {"null": null}
                    rows.append(_completed(row | (doctor(_Row(seen)) or {})))
        tables.append(pd.DataFrame(rows, columns=[*keys, *COLUMNS]))
    return tables


class _Row(dict):
    __getattr__ = dict.get


def _completed(row):
    total, adjusted = row["replications"], row["adjusted_power"]
    rejections = round(row["rate"] * total)
    rate = rejections / total
    return row | {
        "rejections": rejections,
        "rate": rate,
        "mcse": math.sqrt(rate * (1 - rate) / total),
        "adjusted_power_mcse": math.sqrt(adjusted * (1 - adjusted) / total)
        if total > 900  # or there are too few batches
        else math.nan,
    }
