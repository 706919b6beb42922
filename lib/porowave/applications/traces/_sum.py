"""The running sum of panels at each frequency, depth and offset, with its squared error.

    point:  (1/2π)·∫f(k)·Jₙ(kr)dk        line:  (1/π)·∫f(k)·cos kr dk, or sin kr

The offsets are taken in bands, each with its own even grid of wavenumber (_grid.py) and its own transform. Wherever
the response is smooth on a band's scale it cancels, and the grid leaves it out. So the cost follows the number of
panels, and the number of offsets, but not their product, nor the distance.

A few offsets are not worth an FFT. Their kernels are taken from the grid to the panels instead, as weights that all
depths and frequencies share.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from porowave.applications.traces import _grid, _panels
from porowave.applications.traces._grid import CELL, FADE, KINDS, SMOOTH
from porowave.applications.traces._threads import run_each
from porowave.applications.traces._transform import AT_ONCE, BAND, FARTHEST, Fourier, Path
from porowave.kernel import WIDTH, allocate
from porowave.kernel.sources import (
    ENTRY,
    QUANTITIES,
    Band,
    Tables,
    add_doubts,
    find_entries,
    spread_entries,
    weigh_entries,
)

OF_PRECISION = 0.01  # times the level: what a sum of some precision then gets wrong

_LONGEST_GRID = 2**16
_MOST_OFFSETS = 2**14  # in one transform


class _Tile(NamedTuple):
    """Entries that share a grid."""

    entries: np.ndarray
    values: np.ndarray  # that their packs lie in
    tables: Tables
    columns: slice
    start: float  # in steps
    stop: float


def bands(offset: np.ndarray, finest: float, clear: np.ndarray, is_lifted: bool) -> list[Band]:
    """From far to near, for rising offsets. The farthest allows the step `finest`; no pole lies beyond `clear`.

    A lifted path's kernel is not strictly band-limited, so its offsets keep to the nearer half of what a step allows.
    """
    found: list[Band] = []
    stop, step = len(offset), finest / (1 + is_lifted)
    while stop and offset[stop - 1]:
        start = int(np.searchsorted(offset, FARTHEST / (BAND * step)))
        if start < stop:
            found.append(Band(len(found), start, stop, step, np.maximum(clear, FADE / 2 * step)))
        stop, step = start, step * BAND / (1 + is_lifted)
    return found + [Band(len(found), 0, 1, math.inf, clear + math.inf)] * stop


def normalising(is_point: bool) -> float:
    """The factor before the integral."""
    return 1 / (math.tau if is_point else math.pi)


class Sum:
    """By frequency, the panels stop at `ends`, and lie `lift` above the real axis."""

    def __init__(
        self,
        depths: int,
        offset: np.ndarray,
        is_point: bool,
        bands: list[Band],
        ends: np.ndarray,
        lift: np.ndarray,
        threads: int,
    ) -> None:
        self._offset, self._is_point, self._bands, self._ends, self._lift = offset, is_point, bands, ends, lift
        self._depths, self._threads = depths, threads
        # With a gap after each row, a band of all the offsets has the layout of any other, and is not compiled anew.
        self.total = np.zeros((len(ends), depths, QUANTITIES, len(offset) + 1), complex)[..., :-1]

    def add(self, panels: np.ndarray, values: np.ndarray, precision: float) -> None:
        """They come in order of frequency and wavenumber. It spoils them and their values."""
        tables = _grid.tables(OF_PRECISION * precision)
        serving, room = np.empty_like(panels), np.empty(2 * len(panels), ENTRY)
        for band in self._bands:
            if band.step == math.inf:  # at offset 0 nothing oscillates, and one cell holds it all
                band = band._replace(step=float(max([self._ends.max(), *(other.step for other in self._bands[:-1])])))
            panels = _panels.pooled(panels, values, CELL * band.step)
            entries = room[: find_entries(panels, band, self._ends, SMOOTH, FADE, KINDS, serving, room)[0]]
            for start in range(band.start, band.stop if len(entries) else 0, _MOST_OFFSETS):
                offsets = slice(start, min(start + _MOST_OFFSETS, band.stop))
                x, scale = self._offset[offsets] * band.step, band.step * normalising(self._is_point)
                for tile, is_direct in self._tiles(entries, values, tables, len(x)):
                    path = Path(self._is_point, self._lift[tile.columns.start] / band.step, self._offset[0] * band.step)
                    total = self.total[tile.columns, ..., offsets]
                    if is_direct or not x[0]:
                        _add_directly(tile, path, x, scale, total)
                    else:
                        _add_by_fft(tile, path, x, scale, total, precision, self._threads)

    def _tiles(
        self, entries: np.ndarray, values: np.ndarray, tables: Tables, offsets: int
    ) -> Iterator[tuple[_Tile, bool]]:
        """And whether to sum each directly. One is cut in two if that saves work."""
        column, start, length = entries["column"], entries["start"], entries["length"]
        span = float(start.min()), float((start + length).max())
        tile = _Tile(entries, values, tables, slice(int(column[0]), int(column[-1]) + 1), *span)
        columns, extent = tile.columns.stop - tile.columns.start, tile.stop - tile.start
        rows, work, parts = columns * self._depths, len(column) * self._depths, max(columns, 2)
        direct, by_fft = _costs(extent, offsets, rows, work, min(len(column), extent))
        if columns > 1:  # apart they would still have gaps
            middle, needed, caution = column.searchsorted(column[0] + columns // 2), float(length.sum()), 1.5
        else:
            gaps = np.append(0.0, start[1:] - (start + length)[:-1])
            gap = float(gaps.max())
            middle, needed, caution = gaps.argmax() if gap > extent / 16 else len(column) // 2, extent - gap, 1.0
        each = needed / parts, offsets, self._depths, work / parts, len(column) / parts
        is_worth_sharing = extent <= _LONGEST_GRID and min(direct, by_fft) <= caution * parts * min(_costs(*each))
        if len(entries) == 1 or (is_worth_sharing and (columns == 1 or np.ptp(self._lift[tile.columns]) == 0)):
            yield tile, direct < by_fft
            return
        for part in (entries[:middle], entries[middle:]):
            yield from self._tiles(part, values, tables, offsets)


def _costs(points: float, offsets: int, rows: int, work: float, distinct: float) -> tuple[float, float]:
    """Of the direct sum and of the FFT, in nanoseconds as measured. Only their ratios matter.

    `work` counts the panels at each depth, and `distinct` those that differ.
    """
    lanes = -(-offsets // WIDTH) * WIDTH
    direct = 4e5 + 80 * points * offsets + (60 * distinct + 6 * work) * lanes
    by_fft = 7e5 + 40 * points + 400 * work + rows * (100 * (points + 300) + 40 * offsets)
    return direct if points * offsets < AT_ONCE else math.inf, by_fft


def _add_directly(tile: _Tile, path: Path, x: np.ndarray, scale: float, total: np.ndarray) -> None:
    entries, values, tables, columns, start, stop = tile
    points = start + np.arange(-tables.margin, stop - start + tables.margin + 1)
    even, odd = (kernel.view(float).T for kernel in path.kernels(points, x, path.nearest))  # complex: two lanes
    kernels, blocks = np.empty(even.shape, complex), -(-len(even) // WIDTH)
    kernels.real, kernels.imag = even, odd
    entries = entries.take(np.lexsort((entries["start"], entries["kind"])))
    spare, weights = allocate(1, 1, QUANTITIES), allocate(2, blocks, WIDTH)
    out = allocate(*total.shape[:2], QUANTITIES * blocks)
    weigh_entries(entries, values, tables, start, columns.start, kernels, spare, weights, out)
    sums = scale * (out[..., 0, :] + 1j * out[..., 1, :]).reshape(*total.shape[:3], -1)[..., : len(kernels)]
    total += sums[..., ::2] + 1j * sums[..., 1::2] if path.lift else sums


def _add_by_fft(
    tile: _Tile, path: Path, x: np.ndarray, scale: float, total: np.ndarray, precision: float, threads: int
) -> None:
    entries, values, tables, columns, start, stop = tile
    start, depths = start // WIDTH * WIDTH, total.shape[1]
    blocks, tops = math.ceil((stop - start + 2 * tables.margin + 1) / WIDTH), entries["column"] * depths
    total = total.reshape(-1, QUANTITIES, len(x))  # a view, as only the last axis is cut
    fourier = Fourier(path, int(start), tables.margin, blocks, x, len(total), scale, precision)

    def add(done: int) -> None:
        some, row = total[done : done + fourier.rows], columns.start * depths + done
        grid, (low, high) = (
            allocate(QUANTITIES, len(some), blocks),
            tops.searchsorted([row - depths + 1, row + len(some)]),
        )
        spread_entries(entries[low:high], values, tables, start, row, allocate(1, 1, QUANTITIES), grid)
        fourier.add(grid, some)

    run_each(add, range(0, len(total), fourier.rows), threads)


class Variance:
    """The panels' squared errors, as they reach the two `ends` of each band."""

    def __init__(self, frequencies: int, depths: int, offset: np.ndarray, is_point: bool, bands: list[Band]) -> None:
        self._offset, self._is_point, self._bands = offset, is_point, bands
        self.ends = offset.take([end for band in bands for end in (band.start, band.stop - 1)])
        self._at_ends = np.zeros((len(bands), frequencies, 2, depths * 2))

    def add(self, panels: np.ndarray, measures: np.ndarray) -> None:
        for band, ends, at_ends in zip(self._bands, self.ends.reshape(-1, 2), self._at_ends, strict=True):
            add_doubts(panels, measures.reshape(*measures.shape[:2], -1), band, ends, self._is_point, at_ends)

    def total(self, other: np.ndarray) -> np.ndarray:
        """As [frequency, depth, pressure | displacement, offset], with an `other` error that is given at the ends.

        Within a band it is taken as a power of r.
        """
        own = self._at_ends.transpose(1, 3, 0, 2).reshape(other.shape) * normalising(self._is_point) ** 2
        shares = np.zeros((len(self._bands), 2, len(self._offset)))
        for band, (near, far) in zip(self._bands, shares, strict=True):
            part, r = slice(band.start, band.stop), self._offset[band.start : band.stop]
            far[part] = np.log(r / r[0]) / math.log(r[-1] / r[0]) if len(r) > 1 else 1.0
            near[part] = 1 - far[part]
        out = np.log(own + other**2 + 1e-300).reshape(-1, len(self.ends)) @ shares.reshape(len(self.ends), -1)
        return np.exp(out, out=out).reshape(*other.shape[:3], -1)
