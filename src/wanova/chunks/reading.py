"""Put each design's counts together from the chunks, a bounded number of designs at a time."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from wanova.chunks.coverage import Piece, coverage
from wanova.chunks.format import Chunk, Counts, decode, describe
from wanova.chunks.jobs import MOST_COUNTS
from wanova.chunks.plan import source_of
from wanova.config.model import Config
from wanova.design.groups import Design
from wanova.engine.batches import batch_edges
from wanova.errors import InputError


def _assemble(config: Config, designs: Sequence[Design], paths: dict[Chunk, Path]) -> Counts:
    edges = batch_edges(0, config.replications)
    rows = {design: row for row, design in enumerate(dict.fromkeys(designs))}
    counts = np.zeros((len(rows), len(config.tests), len(config.alphas), len(edges) - 1), np.uint32)
    coverages = coverage(config, rows, paths)
    targets = [np.array([rows[design] for design in covered.designs]) for covered in coverages]
    uses: dict[Chunk, dict[int, list[tuple[str, float, Piece]]]] = defaultdict(dict)
    for number, covered in enumerate(coverages):
        for (test, alpha), pieces in covered.pieces.items():
            for piece in pieces:
                if piece.chunk is None:
                    where = f"replications {piece.start + 1:,}–{piece.stop:,}"
                    raise InputError(f"no chunk holds {where} of some scenarios. Run again.")
                uses[piece.chunk].setdefault(number, []).append((test, alpha, piece))
    for chunk, by_coverage in uses.items():
        _, stored = decode(chunk.name, paths[chunk].read_bytes())
        stored_rows = {design: row for row, design in enumerate(chunk.designs)}
        for number, wanted in by_coverage.items():
            held = stored[[stored_rows[design] for design in coverages[number].designs]]
            for test, alpha, (start, stop, _) in wanted:
                low, high = chunk.edges.index(start), chunk.edges.index(stop)
                first = bisect_right(edges, start) - 1
                total = counts[:, config.tests.index(test), config.alphas.index(alpha)]
                part = held[:, chunk.tests.index(test), chunk.alphas.index(alpha), low:high]
                total[targets[number], first : first + high - low] += part
    return counts if len(rows) == len(designs) else counts[[rows[design] for design in designs]]


def read_counts(
    config: Config, designs: Sequence[Design], files: Sequence[Path]
) -> Iterator[Counts]:
    """For each design in turn, its rejections by test, α and batch."""
    described = {describe(path.name, path.read_bytes()): path for path in files}
    paths = {chunk: path for chunk, path in described.items() if chunk.source == source_of(config)}
    each = len(config.tests) * len(config.alphas) * len(batch_edges(0, config.replications))
    step = MOST_COUNTS // each
    for low in range(0, len(designs), step):
        for counts in _assemble(config, designs[low : low + step], paths):
            yield counts.copy()  # a view would keep its whole slice alive beside the next
