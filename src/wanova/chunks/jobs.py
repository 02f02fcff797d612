"""Cutting the missing work into chunks of a good size. The cut never changes a count."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from wanova.catalogue.built_in import BUILT_IN
from wanova.catalogue.entry import CALL_SIZES, Cost
from wanova.chunks.format import Chunk
from wanova.design.groups import Design
from wanova.design.scales import has_scale
from wanova.engine.batches import BLOCK

# Rough, like the costs in the catalogue.
NANOSECONDS_A_DRAW = 2.8
# The catalogue's costs cover three levels.
NANOSECONDS_A_FURTHER_LEVEL = 0.3

# A job takes up to a second to start, so it should work for a few.
JOB_SECONDS = 3.2
# Each job of a user's test imports that test's libraries, which takes seconds.
OWN_JOB_SECONDS = 30
# Work for this many jobs is worth a cluster, and is cut finely enough to fill a large node.
LONG_WORK, NODE_CORES = 28, 64
# Beyond this many jobs, their number and their length both grow as the root of the work.
MANY_JOBS = 100
# These two bound a job's memory.
MOST_DESIGNS = 4096
MOST_COUNTS = 16_000_000


def _on_the_plain_path(compiled: Cost) -> Cost:
    return Cost(data_set=500, score=15 + 8 * (compiled.score + compiled.shared_score))


@lru_cache(maxsize=8)
def _amounts(designs: tuple[Design, ...], shared: bool) -> tuple[int, Cost]:
    """In one replication: the draws, and how often each part of a test's cost arises."""
    groups = [(len(d) - j, j, group) for d in designs for j, group in enumerate(d)]
    draws = shared_scores = scores = sum(group.n for *_, group in groups)
    if shared:
        samples = {(g.shape, j if left > 1 else -1, g.n) for left, j, g in groups}
        longest = {(shape, position): n for shape, position, n in sorted(samples)}
        draws, shared_scores = sum(longest.values()), sum(n for *_, n in samples)
    return draws, Cost(len(designs), len(groups), scores, shared_scores)


def seconds(chunk: Chunk) -> float:
    draws, amounts = _amounts(chunk.designs, chunk.source.draws == "shared")
    own = {test.key: test.cost for test in chunk.own}
    costs = [own[test] if test in own else BUILT_IN[test].cost for test in chunk.tests]
    if has_scale(chunk.designs[0]) and not own:
        costs = [_on_the_plain_path(cost) for cost in costs]
    each = sum(a * b for cost in costs for a, b in zip(cost, amounts, strict=True))
    further = max(0, len(chunk.alphas) - 3) * len(chunk.tests) * len(chunk.designs)
    each += further * NANOSECONDS_A_FURTHER_LEVEL
    replications = chunk.stop - chunk.start
    return 1e-9 * (draws * NANOSECONDS_A_DRAW * max(replications, BLOCK) + each * replications)


def _even_cuts(work: Chunk, wanted: int) -> list[int]:
    """Between blocks; inside them only for costly tests, since each job draws its blocks whole."""
    draws = _amounts(work.designs, work.source.draws == "shared")[0]
    drawing = 1e-9 * NANOSECONDS_A_DRAW * draws * BLOCK
    is_costly = seconds(replace(work, start=0, stop=BLOCK)) > max(2 * JOB_SECONDS, 50 * drawing)
    whole_blocks = any(not own.reads_scores for own in work.own)  # as the plain path calls them
    step = CALL_SIZES[0] if is_costly and not whole_blocks else BLOCK
    first = work.start // step
    steps = (work.stop - 1) // step + 1 - first
    runs = min(steps, wanted)
    return [max(work.start, (first + steps * run // runs) * step) for run in range(runs)]


def split(work: Chunk, chunk_size: int | None) -> Iterator[Chunk]:
    """Cut across replications where possible, since designs in one chunk share their draws."""
    wanted = seconds(work) / JOB_SECONDS
    if work.own:  # but two at least, for a second core
        wanted = max(min(wanted, 2), seconds(work) / OWN_JOB_SECONDS)
    wanted = min(wanted, math.sqrt(wanted * MANY_JOBS))
    least = NODE_CORES if wanted > LONG_WORK else 1
    parts = math.ceil(len(work.designs) / MOST_DESIGNS)
    if chunk_size:
        cuts = list(range(work.start, work.stop, chunk_size))
    else:
        cuts = _even_cuts(work, math.ceil(max(wanted, least) / parts))
    runs = [replace(work, start=start, stop=stop) for start, stop in pairwise([*cuts, work.stop])]
    counts = max(math.prod(run.shape) for run in runs)
    parts = max(
        parts, math.ceil(counts / MOST_COUNTS), 1 if chunk_size else round(wanted / len(runs))
    )
    parts = min(parts, len(work.designs))
    for low, high in pairwise(len(work.designs) * part // parts for part in range(parts + 1)):
        designs = work.designs[low:high]
        yield from (replace(run, designs=designs) for run in runs)
