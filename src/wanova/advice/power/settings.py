"""The options of `power`."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import ValidatorFunctionWrapHandler, WrapValidator, model_validator

from wanova.advice.settings import DISTRIBUTIONS, SimulationSettings
from wanova.catalogue.built_in import BUILT_IN
from wanova.config import values
from wanova.config.definitions import check_comparable
from wanova.config.section import Refusal
from wanova.config.values import listed, one_of
from wanova.stats.bootstrap import RESAMPLES

BEST: Any = "best"
WITH_FORMULA = tuple(test.id for test in BUILT_IN.values() if test.expected_power)
Ratios = Annotated[tuple[values.Ratio, ...], listed()]


def _best_or_numbers(value: Any, as_numbers: ValidatorFunctionWrapHandler) -> Any:
    words = np.ravel(np.array(value, object))
    if len(words) != 1 or not (word := str(words[0]).strip()).isalpha() or value is None:
        return as_numbers(value)
    if word.casefold() != BEST:
        raise ValueError("give a number for each group, or best.")
    return BEST


class PowerSettings(SimulationSettings):
    means: Annotated[tuple[values.Number, ...], listed()]
    sds: Annotated[tuple[values.Sd, ...], listed()]
    sizes: Annotated[tuple[values.GroupSize, ...], listed()] | None = None
    target: Annotated[float, values.real(1e-3, 1 - 1e-6, "for 80%, write 0.8.")] | None = None
    # These are numbers, or `BEST`.
    ratios: Annotated[Ratios | None, WrapValidator(_best_or_numbers)] = None
    shape: Annotated[str, one_of(DISTRIBUTIONS, "shape")] = "normal"
    replications: values.Replications | None = None

    @model_validator(mode="after")
    def _describes_one_design(self) -> Self:
        k = len(self.means)
        if not 2 <= k <= values.MOST_GROUPS:
            raise Refusal(
                "means", self.means, f"give one for each of 2 to {values.MOST_GROUPS} groups."
            )
        for key in ("sds", "sizes", "ratios"):
            if (given := getattr(self, key)) and given != BEST and len(given) not in (1, k):
                raise Refusal(key, given, f"give one for each of the {k} means, or one for all.")
        if (self.sizes is None) == (self.target is None):
            raise Refusal("sizes", self.sizes, "give either the sizes or a target power.")
        if self.sizes and self.ratios:
            raise Refusal("ratios", self.ratios, "ratios go with a target, not with sizes.")
        if self.target and len(set(self.means)) == 1:
            raise Refusal("means", self.means, "no size gives power when the means are equal.")
        try:
            check_comparable(self.means, self.sds)
        except ValueError as error:
            raise Refusal("sds", self.sds, str(error)) from None
        return self

    @model_validator(mode="after")
    def _suits_the_test(self) -> Self:
        if not BUILT_IN[self.test].with_resamples:
            return self
        if self.target:
            reason = "it resamples, which is too slow for a search. Try it with --sizes."
            raise Refusal("test", self.test, reason)
        if self.alpha < 1 / (RESAMPLES + 1):
            reason = f"the {RESAMPLES} resamples of a simulated test give no p-value so small."
            raise Refusal("alpha", self.alpha, reason)
        return self
