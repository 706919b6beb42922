"""The compiled steps on either side of the FFT that takes a grid of wavenumber to many offsets."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from porowave.kernel._jit import entry_point, helper
from porowave.kernel._lanes import WIDTH, Lanes, reciprocal, repeat, sqrt, where_positive
from porowave.kernel._storage import as_lanes, scatter
from porowave.kernel.sources._response import MOTION_X, QUANTITIES
from porowave.kernel.sources._vectors import imaginary_parts, real_parts, reals, scaled, weighed


class Terms(NamedTuple):
    """A filter along a grid of points j: Σ taps[m] ∗ (j^(−m − ½) × grid)."""

    first: complex  # the grid's first j
    least: int  # the j from which they count; 0 for a lone term with no power of j
    counts: np.ndarray  # [m]: in how many blocks it matters, falling
    taps: np.ndarray  # [even | odd, m, tap], at most WIDTH


class Series(NamedTuple):
    """What stands in for the terms at a grid's first points."""

    modes: np.ndarray  # Lanes [even | odd, block of modes, point]
    skipped: int  # of its points, which lie before the grid
    used: int  # of its points in the grid
    lead: int  # blocks of modes before the filter's first


@helper
def _lay_out(before: Lanes, block: Lanes, spare: np.ndarray, slot: int) -> None:
    """Side by side, with real and imaginary parts apart, so that they can be read at any shift."""
    lanes = as_lanes(spare)
    lanes[0, slot, 0], lanes[0, slot, 1] = real_parts(before, block), imaginary_parts(before, block)


@helper
def _shifted(spare: np.ndarray, slot: int, part: int, shift: int) -> Lanes:
    """The real or the imaginary part of the block that was laid out, that many points earlier."""
    return reals(spare, (4 * slot + 2 * part + 1) * WIDTH - shift)


@helper
def _block(spare: np.ndarray, slot: int, shift: int) -> Lanes:
    return real_parts(_shifted(spare, slot, 0, shift), _shifted(spare, slot, 1, shift))


@helper
def _merge_terms(terms: Terms, block: int, parts: int, spare: np.ndarray, merged: np.ndarray) -> None:
    """Into one set of taps for each point of a block, which all rows share. The blocks must come in order."""
    for n in range(WIDTH):
        as_lanes(merged)[0, 0, 0, n] = terms.first + (block * WIDTH + n)
    j, power, per_j, count = as_lanes(merged)[0, 0, 0], repeat(1.0), repeat(1.0), 0
    if terms.least:
        power, per_j = where_positive(j - (terms.least - 0.5), sqrt(j), 0.0), reciprocal(j)
    while count < len(terms.counts) and block <= terms.counts[count]:
        power = power * per_j if block < terms.counts[count] else repeat(0.0)
        _lay_out(_block(spare, count, 0) if block else repeat(0.0), power, spare, count)
        count += 1
    for part in range(parts):
        for n in range(terms.taps.shape[2]):
            even, odd = repeat(0.0), repeat(0.0)
            for m in range(count):
                powers = _shifted(spare, m, part, n)
                even, odd = even + powers * terms.taps[0, m, n], odd + powers * terms.taps[1, m, n]
            as_lanes(merged)[0, part, n] = real_parts(even, odd)


@entry_point
def filter_grid(fingerprint: int) -> Callable[..., int]:
    def convolve(
        grid: np.ndarray,  # Lanes [quantity, row, block of points]
        terms: Terms,
        series: Series,
        taper: np.ndarray,  # [mode]: a factor for each
        first: int,  # the place of the first mode
        spare: np.ndarray,  # Lanes [0, each term and the grid, 2]
        merged: np.ndarray,  # [0, real | imaginary, tap, even | odd, lane]
        modes: np.ndarray,  # [quantity, row, place]
    ) -> int:
        points, slot, parts = as_lanes(grid), len(terms.counts), 1 + (terms.first.imag != 0)
        modes[:, :, :first], modes[:, :, first + len(taper) :] = 0.0, 0.0
        for block in range(len(taper) // WIDTH):
            at = block - series.lead
            taps = terms.taps.shape[2] if 0 <= at <= grid.shape[2] else 0
            if taps:
                _merge_terms(terms, at, parts, spare, merged)
            for quantity in range(QUANTITIES):
                for row in range(grid.shape[1]):
                    if taps:
                        before = points[quantity, row, at - 1] if at else repeat(0.0)
                        _lay_out(before, points[quantity, row, at] if at < grid.shape[2] else repeat(0.0), spare, slot)
                    total, parity = repeat(0.0), int(quantity == MOTION_X)
                    for part in range(parts - 1, -1, -1):  # with real factors only, the sum stays in registers
                        for n in range(taps):
                            total = total + scaled(reals(merged[0, part, n, parity], 0), _block(spare, slot, n))
                        for n in range(series.used if block < series.modes.shape[1] else 0):
                            own = reals(series.modes[parity, block, series.skipped + n, part], 0)
                            total = total + scaled(own, points[quantity, row, n // WIDTH, n % WIDTH])
                        total = total * 1j if part else total
                    tapered = scaled(reals(taper, block * WIDTH), total)
                    scatter(modes[quantity, row], first + block * WIDTH, 1, WIDTH, tapered)
        return fingerprint

    return convolve


@entry_point
def sample_spectra(fingerprint: int) -> Callable[..., int]:
    def sample(
        spectra: np.ndarray,  # [quantity, row, line]
        places: np.ndarray,  # [offset], in lines
        window: np.ndarray,  # Lanes [0, 0, falling power of the place between two lines]: + i × the same, reversed
        turns: np.ndarray,  # [offset]: a factor there, and its conjugate at the mirror image
        phases: np.ndarray,  # [even | odd, there | at the mirror image]: another
        total: np.ndarray,  # [row, quantity, offset]
    ) -> int:
        """The lines alternate in sign, as the modes lie about the FFT's middle."""
        rows, lines = spectra.shape[1:]
        for offset, place in enumerate(places):
            first, between, weights = int(place) + 1 - WIDTH // 2, 2 * (place - int(place)) - 1, repeat(0.0)
            for power in range(WIDTH):
                weights = weights * between + as_lanes(window)[0, 0, power]
            turn = turns[offset] * (1 - 2 * (first & 1))
            for side in range(2):
                for quantity in range(QUANTITIES):
                    factor = phases[int(quantity == MOTION_X), side] * turn
                    for row in range(len(total)):
                        found = weighed(spectra, (quantity * rows + row) * lines + first, weights)
                        total[row, quantity, offset] += factor * found
                first, turn, weights = lines - first - (WIDTH - 1), turn.conjugate(), imaginary_parts(weights, weights)
        return fingerprint

    return sample
