"""The significance level, and Bradley's liberal band around it."""

from typing import NamedTuple

from scipy import special

from wanova.design import paper
from wanova.stats.montecarlo import DECISIVE_Z, binomial_mcse

# A simulated rate within this many standard errors of a limit may lie on either side of it.
DOUBTFUL_Z = 2


class Band(NamedTuple):
    low: float
    high: float

    @classmethod
    def around(cls, alpha: float) -> "Band":
        # Rounded as typed, so that a rate of 750 in 10,000 lies on the edge.
        return cls(*(float(f"{factor * alpha:.15g}") for factor in paper.LIBERAL_BAND))

    def narrowed(self, z: float, replications: int) -> "Band":
        """By z standard errors of a rate at each edge. A negative z widens it."""
        low, high = (z * float(binomial_mcse(min(1, edge), replications)) for edge in self)
        return Band(self.low + low, self.high - high)

    def holds(self, rate: float) -> bool:
        return self.low <= rate <= self.high

    def clearly_exceeded(self, rate: float, replications: int) -> bool:
        """By the binomial distribution itself, since there may be only a few rejections."""
        tail = special.bdtrc(round(rate * replications) - 1, replications, min(1, self.high))
        return bool(tail < special.ndtr(-DECISIVE_Z))


def can_judge(alpha: float, replications: int) -> bool:
    """Whether a rate of exactly α would be clearly inside the band."""
    return Band.around(alpha).narrowed(DOUBTFUL_Z, replications).holds(alpha)


def alpha_warnings(alpha: float) -> list[str]:
    if alpha < 0.5:
        return []
    return [
        f"α = {alpha:.10g} looks like a confidence level: a test at this α finds a difference in "
        f"{100 * alpha:.10g}% of studies where there is none. The usual α is 0.05, which gives 95% "
        "intervals."
    ]
