"""NumPy's `Generator(SFC64)`, in a form that the compiler can inline.

NumPy's own costs a call through a pointer for every number, which is most of its time. Here the
state stays in registers: each function takes it and returns it with the value. The tests
compare the two, draw for draw.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from wanova.engine.compiler import helper
from wanova.stats.anova import Floats

State = tuple[Any, Any, Any, Any]
U64 = np.uint64

LAYERS = 256
# Where the base layer ends so that 256 layers have equal areas (Marsaglia and Tsang, 2000).
NORMAL_TAIL = 3.6541528853610088
EXPONENTIAL_TAIL = 7.69711747013105


def _ziggurat(
    curve: Callable[[float], float], inverse: Callable[[float], float], tail: float, beyond: float
) -> tuple[Floats, Floats, Floats]:
    """Each layer's width, the part of it wholly under the curve, and the curve at its edge.

    Layer 0 is the base with the tail, whose area is `beyond`; layer 1 is the top.
    """
    area = tail * curve(tail) + beyond
    edges = [tail]
    while len(edges) < LAYERS - 1:
        edges.insert(0, inverse(curve(edges[0]) + area / edges[0]))
    width = [area / curve(tail), *edges]
    inside = [tail, 0.0, *edges[:-1]]
    return np.array(width), np.array(inside), np.array([curve(x) for x in (0.0, *edges)])


NORMAL_WIDTH, NORMAL_INSIDE, NORMAL_HEIGHT = _ziggurat(
    lambda x: math.exp(-x * x / 2),
    lambda y: math.sqrt(-2 * math.log(y)),
    NORMAL_TAIL,
    math.sqrt(math.pi / 2) * math.erfc(NORMAL_TAIL / math.sqrt(2)),
)
EXPONENTIAL_WIDTH, EXPONENTIAL_INSIDE, EXPONENTIAL_HEIGHT = _ziggurat(
    lambda x: math.exp(-x), lambda y: -math.log(y), EXPONENTIAL_TAIL, math.exp(-EXPONENTIAL_TAIL)
)
# From random bits to a point on a layer. The normal's ninth bit picks the sign.
NORMAL_STEP = np.concatenate([NORMAL_WIDTH, -NORMAL_WIDTH]) * 2.0**-52
EXPONENTIAL_STEP = EXPONENTIAL_WIDTH * 2.0**-53


@helper
def next_bits(state: State) -> tuple[Any, State]:
    a, b, c, counter = state
    bits = a + b + counter
    rotated = (c << U64(24)) | (c >> U64(40))
    return bits, (b ^ (b >> U64(11)), c + (c << U64(3)), rotated + bits, counter + U64(1))


@helper
def uniform(state: State) -> tuple[float, State]:
    bits, state = next_bits(state)
    return np.int64(bits >> U64(11)) * 2.0**-53, state


@helper
def _normal_point(bits: Any) -> tuple[Any, float]:
    """A layer, and a signed point along it."""
    along = np.int64((bits >> U64(9)) & U64(2**52 - 1))
    return bits & U64(LAYERS - 1), along * NORMAL_STEP[bits & U64(2 * LAYERS - 1)]


@helper
def _exponential_point(bits: Any) -> tuple[Any, float]:
    layer = (bits >> U64(3)) & U64(LAYERS - 1)
    return layer, np.int64(bits >> U64(11)) * EXPONENTIAL_STEP[layer]


@helper
def _under(height: Floats, layer: Any, u: float, curve: float) -> bool:
    return bool(height[layer] + u * (height[layer - U64(1)] - height[layer]) < curve)


# In both fillers the inner loop takes 98% of the draws. It calls nothing, which halves its time.


@helper
def fill_normal(state: State, out: Floats) -> State:
    i, size = U64(0), U64(out.size)
    while True:
        while True:
            if i == size:
                return state
            bits, state = next_bits(state)
            layer, x = _normal_point(bits)
            if abs(x) >= NORMAL_INSIDE[layer]:
                break
            out[i] = x
            i += U64(1)
        u, state = uniform(state)
        if layer == 0:
            while True:
                v, state = uniform(state)
                excess = -math.log1p(-u) / NORMAL_TAIL
                if -2 * math.log1p(-v) > excess * excess:
                    break
                u, state = uniform(state)
            x = -(NORMAL_TAIL + excess) if (bits >> U64(17)) & U64(1) else NORMAL_TAIL + excess
        elif not _under(NORMAL_HEIGHT, layer, u, math.exp(-x * x / 2)):
            continue
        out[i] = x
        i += U64(1)


@helper
def fill_exponential(state: State, out: Floats) -> State:
    i, size = U64(0), U64(out.size)
    while True:
        while True:
            if i == size:
                return state
            bits, state = next_bits(state)
            layer, x = _exponential_point(bits)
            if x >= EXPONENTIAL_INSIDE[layer]:
                break
            out[i] = x
            i += U64(1)
        u, state = uniform(state)
        if layer == 0:
            x = EXPONENTIAL_TAIL - math.log1p(-u)
        elif not _under(EXPONENTIAL_HEIGHT, layer, u, math.exp(-x)):
            continue
        out[i] = x
        i += U64(1)
