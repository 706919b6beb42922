"""From an even grid of wavenumber to many offsets: Σ gⱼ·Jₙ(j·x) for a point, and with cos or sin for a line.

x is the offset times the grid's step. The even kernels (J₀, cos) serve pressure and u_z, and the odd ones uₓ. The sum
is one non-uniform FFT, at y = ±x, by Hankel's expansion (DLMF 10.17.5):

    Jₙ(jx) = Σ± exp(∓i(nπ/2 + π/4))/√(2πx) · Σₘ aₘ(n)·j^(−m − ½)·(i/y)ᵐ·exp(ijy)

Times i·sin³y, each (i/y)ᵐ is a short Fourier series over the band, so all the terms become a filter along the grid. At
its first points jx is too small for the expansion, and their exact Fourier series stand in.

A path that is lifted off the real axis, j + i·lift, carries only the half of the kernel that decays there.
"""

import functools
import math
from typing import NamedTuple

import numpy as np
from scipy import fft, special

from porowave.applications.traces._grid import fade
from porowave.applications.traces._uneven_fft import UnevenFFT
from porowave.kernel import WIDTH, allocate
from porowave.kernel.sources import QUANTITIES, Series, Terms, filter_grid

FARTHEST = math.pi / 2  # of x
BAND = 4  # the farthest x over the nearest
AT_ONCE = 2**20  # numbers in a batch: 8 MB

_HANKEL = np.cumprod([[(4 * n**2 - (2 * m - 1) ** 2) / (8 * m) if m else 1 for m in range(14)] for n in (0, 1)], axis=1)
_FILTERED_TERMS = 7
_TAPS = range(7, 16, 2)  # the farther from j = 0, the fewer will do
_FIRST_ASYMPTOTIC = 128  # jx ≥ 50 from this point on
_LOW_BLOCKS, _LEAD = 39, 18  # of modes, in the series of the points before it: in all, and before the filter's first
_NO_SERIES = Series(allocate(0, 0, 0), 0, 0, 0)
_ASYMPTOTIC = 25.0  # |jx| from which the whole of _HANKEL is right to rounding


class Path(NamedTuple):
    is_point: bool
    lift: float  # in steps of the grid
    nearest: float  # a lifted path's sums are divided by exp(−|lift|·this x), lest they underflow

    def kernels(self, points: np.ndarray, x: np.ndarray, nearest: np.ndarray | float) -> list[np.ndarray]:
        """The even and the odd one, as [point, offset]."""
        if not self.lift:
            z = np.outer(points, x)
            return [special.j0(z), special.j1(z)] if self.is_point else [np.cos(z), np.sin(z)]
        z = np.outer(points + 1j * abs(self.lift), x)
        wave = np.exp(1j * z + abs(self.lift) * nearest) / 2
        halves = [wave * _scaled_hankel(0, z), wave * _scaled_hankel(1, z)] if self.is_point else [wave, -1j * wave]
        return halves if self.lift > 0 else [half.conj() for half in halves]

    def factors(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What the Fourier sum at ±x is multiplied by, but for a lifted path's decay: [offset], [even | odd, + | −]."""
        kept = np.array([self.lift >= 0, self.lift <= 0])
        if not self.is_point:
            return np.full(len(x), 0.5), np.array([[1, 1], [-1j, 1j]]) * kept
        sine = np.sin(x)
        phases = np.array([[-1 - 1j, -1 + 1j], [-1 + 1j, -1 - 1j]])  # √2·exp(∓i(nπ/2 + π/4)) over ±i
        return 1 / (sine * sine * sine * np.sqrt(2 * math.tau * x)), phases * kept


class Fourier:
    """For `rows` grids in all, of which it takes its own `rows` at a time.

    They have so many `blocks` of points, which begin `margin` before `start`, a multiple of WIDTH.
    """

    def __init__(
        self, path: Path, start: int, margin: int, blocks: int, x: np.ndarray, rows: int, scale: float, precision: float
    ) -> None:
        first = start - margin
        terms, series = Terms(0j, 0, np.array([blocks]), np.ones((2, 1, 1))), _NO_SERIES  # a line's change nothing
        if path.is_point:
            terms = _hankel_terms(complex(first, path.lift), blocks, x[0], precision)
        if path.is_point and first < _FIRST_ASYMPTOTIC:
            used = min(_FIRST_ASYMPTOTIC - first, blocks * WIDTH)
            series = Series(_low_series(path.lift, margin), start, used, _LEAD + start // WIDTH)
        lowest = first - terms.taps.shape[2] // 2 - series.lead * WIDTH
        modes = max(series.lead + blocks + 1, series.modes.shape[1]) * WIDTH
        sizes, phases = path.factors(x)
        sizes *= scale * np.exp(-abs(path.lift) * (x - path.nearest)) if path.lift else scale
        self._fft = UnevenFFT(lowest, modes, x, sizes, phases, precision)
        self._filter = terms, series, self._fft.taper, self._fft.first

        most = max(1, AT_ONCE // (6 * QUANTITIES * self._fft.size))
        self.rows = math.ceil(rows / math.ceil(rows / most))

    def add(self, grid: np.ndarray, total: np.ndarray) -> None:
        """From the Lanes grid[quantity, row, block] to total[row, quantity, offset]."""
        modes = np.empty((*grid.shape[:2], self._fft.size), complex)
        filter_grid(grid, *self._filter, allocate(1, _FILTERED_TERMS + 1, 2), allocate(1, 2, _TAPS[-1]), modes)
        self._fft.add(modes, total)


def _scaled_hankel(order: int, z: np.ndarray) -> np.ndarray:
    """H⁽¹⁾(z)·exp(−iz) in the upper half-plane. The expansion is ten times as fast as SciPy."""
    series = np.polynomial.polynomial.polyval(1j / z, _HANKEL[order])
    out, is_near = series * np.sqrt(2 / math.pi / z) * 1j ** (-order - 0.5), abs(z) < _ASYMPTOTIC
    out[is_near] = special.hankel1e(order, z[is_near])
    return out


def _hankel_terms(first: complex, blocks: int, nearest: float, precision: float) -> Terms:
    """As many, as far along the grid and with as many taps as the precision takes."""
    counts = [blocks]
    for m, size in enumerate(_HANKEL[1, 1:_FILTERED_TERMS].tolist(), 1):
        if (last := (abs(size) / precision) ** (1 / m) / nearest) <= max(first.real, _FIRST_ASYMPTOTIC):
            break
        counts.append(min(counts[-1], math.ceil((last - first.real) / WIDTH)))
    for count in _TAPS if first.real >= _FIRST_ASYMPTOTIC else _TAPS[-1:]:
        taps, error = _taps(count)
        if error < 0.1 * precision * first.real:
            break
    return Terms(first, _FIRST_ASYMPTOTIC, np.array(counts), taps)


@functools.cache
def _taps(count: int) -> tuple[np.ndarray, float]:
    """[even | odd, m, tap]: the real Fourier series of aₘ·i·sin³y·(i/y)ᵐ over the band, by least squares.

    And j times the share of the kernel that they get wrong, which is that of m = 1.
    """
    y = np.linspace(FARTHEST / BAND, FARTHEST, 100)[:, None]
    waves = np.exp(1j * y * (np.arange(count) - count // 2))
    wanted = 1j * np.sin(y) ** 3 * (1j / y) ** np.arange(_FILTERED_TERMS)
    system, sides = (np.vstack([array.real, array.imag]) for array in (waves, wanted))
    taps = np.linalg.lstsq(system, sides, rcond=1e-8)[0].T
    taps[0] = np.pad([-1, 0, 3, 0, -3, 0, 1], count // 2 - 3) / -8  # the first is exact
    error = abs(_HANKEL[1, 1] * (waves @ taps[1] - wanted[:, 1]) / wanted[:, 0]).max()
    return np.ascontiguousarray(_HANKEL[:, :_FILTERED_TERMS, None] * taps), error


@functools.lru_cache(4)
def _low_series(lift: float, margin: int) -> np.ndarray:
    """Lanes [even | odd, block, point]: the kernels over `factors`, faded out beside the band, as Fourier series."""
    count, edge, path = 640, FARTHEST / BAND, Path(True, lift, 0.0)
    samples = np.arange(1, round(count * (FARTHEST + edge) / math.tau))
    x = samples * math.tau / count
    kernels, (sizes, phases) = np.array(path.kernels(np.arange(-margin, _FIRST_ASYMPTOTIC), x, x)), path.factors(x)
    kernels *= fade(np.maximum(edge - x, x - FARTHEST) / edge) / (1 if lift else 2) / sizes
    period = np.zeros((*kernels.shape[:2], count), complex)
    for sign, phase in zip((1, -1), phases.T, strict=True):
        if phase.any():
            period[..., sign * samples] = kernels / phase[:, None, None]
    modes = np.arange(_LOW_BLOCKS * WIDTH).reshape(-1, WIDTH) - _LEAD * WIDTH - _TAPS[-1] // 2 - margin  # over ±300
    series = fft.fft(period, norm="forward")[..., modes]
    lanes = allocate(2, _LOW_BLOCKS, series.shape[1])
    lanes[..., 0, :], lanes[..., 1, :] = series.real.swapaxes(1, 2), series.imag.swapaxes(1, 2)
    return lanes
