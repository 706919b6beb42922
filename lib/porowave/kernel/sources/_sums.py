"""A band's entries, spread over its grid for an FFT, or weighed by the kernels of a few offsets."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from porowave.kernel._jit import entry_point, helper
from porowave.kernel._lanes import WIDTH, repeat
from porowave.kernel._storage import as_lanes
from porowave.kernel.sources._panels import product
from porowave.kernel.sources._response import MOTION_X, QUANTITIES
from porowave.kernel.sources._vectors import scaled


class Tables(NamedTuple):
    """What each node of an entry gives to the points of the grid, by its kind."""

    margin: int  # how many points they reach beyond either end of the entry
    blocks: np.ndarray  # Lanes [0, table, node], of WIDTH points
    block_tables: np.ndarray  # [kind, the entry's start within a block]: its first table, and how many it has
    points: np.ndarray  # Lanes [0, 0, point], of the nodes
    first_points: np.ndarray  # [kind], and the end of the last
    ends: np.ndarray  # Lanes [is_right, halvings, node]: from a panel to its end


@helper
def _values(
    entry: np.recarray, values: np.ndarray, depth: int, tables: Tables, spare: np.ndarray
) -> tuple[np.ndarray, int, int]:
    """Where to read an entry's values: their storage, pack and depth."""
    if not entry.halvings:
        return values, entry.pack, depth
    for quantity in range(QUANTITIES):
        end = product(values, entry.pack, depth, quantity, as_lanes(tables.ends), entry.is_right, entry.halvings)
        as_lanes(spare)[0, 0, quantity] = end
    return spare, 0, 0


@entry_point
def spread_entries(fingerprint: int) -> Callable[..., int]:
    def spread(
        entries: np.ndarray,
        values: np.ndarray,
        tables: Tables,
        first: float,  # the start of an entry whose tables begin at the grid's first point
        first_row: int,  # rows count the depths of each frequency
        spare: np.ndarray,  # [0, 0, quantity]
        out: np.ndarray,  # [quantity, row from `first_row` on, block of points]
    ) -> int:
        matrices, grid, depths = as_lanes(tables.blocks), as_lanes(out), values.shape[1]
        for entry in entries:
            top, (start, shift) = entry.column * depths - first_row, divmod(int(entry.start - first), WIDTH)
            table, count = tables.block_tables[entry.kind, shift, 0], tables.block_tables[entry.kind, shift, 1]
            for row in range(max(top, 0), min(top + depths, out.shape[1])):
                own, pack, depth = _values(entry, values, row - top, tables, spare)
                for block in range(count):
                    for quantity in range(QUANTITIES):
                        added = product(own, pack, depth, quantity, matrices, 0, table + block)
                        grid[quantity, row, start + block] = grid[quantity, row, start + block] + added
        return fingerprint

    return spread


@entry_point
def weigh_entries(fingerprint: int) -> Callable[..., int]:
    def weigh(
        entries: np.ndarray,  # those of one kind and start follow each other, as they have the same weights
        values: np.ndarray,
        tables: Tables,
        first: float,  # the start of an entry whose table begins at the first point
        first_column: int,
        kernels: np.ndarray,  # [offset, point]: the even one + i × the odd one
        spare: np.ndarray,  # [0, 0, quantity]
        weights: np.ndarray,  # room for Lanes [even | odd, block of offsets, node]
        out: np.ndarray,  # [column from the first on, depth, quantity and block]
    ) -> int:
        points, total, blocks = as_lanes(tables.points), as_lanes(out), weights.shape[1]
        for number, entry in enumerate(entries):
            if not number or entry.kind != entries[number - 1].kind or entry.start != entries[number - 1].start:
                begin, end = tables.first_points[entry.kind], tables.first_points[entry.kind + 1]
                for offset in range(len(kernels)):
                    both, window = repeat(0.0), kernels[offset, int(entry.start - first) :]
                    for point in range(end - begin):
                        both = both + scaled(points[0, 0, begin + point], window[point])
                    as_lanes(spare)[0, 0, 0] = both
                    for parity in range(2):
                        for n in range(WIDTH):
                            weights[parity, offset // WIDTH, n, 0, offset % WIDTH] = spare[0, 0, 0, parity, n]
            for row in range(values.shape[1]):
                own, pack, depth = _values(entry, values, row, tables, spare)
                for block in range(blocks):
                    for quantity in range(QUANTITIES):
                        added = product(own, pack, depth, quantity, as_lanes(weights), int(quantity == MOTION_X), block)
                        column, place = entry.column - first_column, quantity * blocks + block
                        total[column, row, place] = total[column, row, place] + added
        return fingerprint

    return weigh
