"""The scores of rating scales. They are never standardised, so ties stay exact."""

import numpy as np

from wanova.design import scales
from wanova.engine.batches import BLOCK
from wanova.engine.streams import Stream
from wanova.files import digest
from wanova.stats.anova import Floats


def observations(stream: Stream, seed: int, block: int, n: int, kept: slice) -> Floats:
    """As `streams.observations`, on the scale's own scores."""
    values, probabilities = map(np.array, scales.scores_of(stream.shape))
    generator = np.random.Generator(np.random.SFC64(int(digest(seed, stream, block), 16)))
    cuts = probabilities.cumsum()[:-1]
    return np.array(
        [values[cuts.searchsorted(generator.random(BLOCK)[kept], "right")] for _ in range(n)]
    ).T
