"""What a user of W gives up in power against F, scenario by scenario."""

from typing import Any

import pandas as pd

from wanova.config.model import Config
from wanova.design import paper
from wanova.tables.bands import band_places

# A difference in power that a planner would notice.
NOTABLE = 0.05
# A power scenario and its twin with equal means agree in these.
TWINS = ["distribution", "n", "n_last", "sd", "sd_last", "cell"]


def power_cost(rates: pd.DataFrame, config: Config) -> dict[str, Any] | None:
    """From the rates at one α, for the plotted distributions. None for a run without W or F."""
    if not {"f", "welch"} <= set(config.tests):
        return None
    k = min(config.grid.power_groups, key=lambda k: abs(k - config.figures.groups))
    rows = rates[(rates["k"] == k) & rates["distribution"].isin(config.plotted())]
    is_null, is_f, is_w = rows["shift"] == 0, rows["test"] == "f", rows["test"] == "welch"
    f, w, f_null = (
        rows[chosen].set_index(TWINS)
        for chosen in (is_f & ~is_null, is_w & ~is_null, is_f & is_null)
    )
    lead, adjusted_lead = (w[column] - f[column] for column in ("rate", "adjusted_power"))
    lead = lead.round(12)  # or a difference of exactly 0.05 would fall either way
    behind = lead[lead < -NOTABLE]
    # Without the twins, F is not known to be too liberal anywhere.
    too_liberal = band_places(f_null)["liberal_above"].reindex(behind.index, fill_value=False)
    worst = None
    if len(otherwise := behind[~too_liberal]):
        place = otherwise.idxmin()
        worst = dict(zip(TWINS, place, strict=True))
        worst |= {"f": f["rate"][place], "w": w["rate"][place]}
    equal_sds = lead.index.isin(list(paper.TABLE_1[0]), level="cell")
    exact = lead[equal_sds & lead.index.isin(["normal"], level="distribution")]
    return {
        "k": k,
        "notable": NOTABLE,
        "scenarios": len(lead),
        "behind": len(behind),
        "ahead": (lead > NOTABLE).sum(),
        "f_too_liberal": too_liberal.sum(),
        "worst": worst,
        "where_f_is_exact": exact.mean() if len(exact) else None,
        "adjusted_scenarios": adjusted_lead.count(),
        "adjusted_behind": (adjusted_lead < -NOTABLE).sum(),
        "adjusted_ahead": (adjusted_lead > NOTABLE).sum(),
        "largest_error": (f["mcse"] + w["mcse"]).max(),
    }
