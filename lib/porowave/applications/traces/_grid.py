"""A panel's stand-in on an even grid of wavenumber.

For offsets up to r, the kernels Jₙ(kr), cos kr and sin kr are band-limited in k. So a windowed sinc φ interpolates them
from points π/2r apart, and ∫f(k)·J(kr)dk = Σ J(kⱼr)·∫f(k)·φ(k − kⱼ)dk, however sharp f is. Lengths here are in steps
of that grid.
"""

import functools

import numpy as np
from numpy.polynomial import Chebyshev

from porowave.applications.traces._panels import NODES, WEIGHTS, lagrange, real_lanes
from porowave.kernel import WIDTH
from porowave.kernel.sources import MOST_HALVINGS, Tables

CELL = 2  # over this many steps the kernels are polynomials, to rounding
# A panel this wide cannot follow the kernel of a band's nearest offset, so a response that it fits sends nothing there.
# A run of such panels cancels, and only its two ends count, each faded out over the length FADE.
SMOOTH, FADE = 64, 256

_SHARPNESS = 1.55  # of a window, for each step of its reach: it leaks exp(−this × reach)
_SHORT_REACH, _LONG_REACH = 16, 20  # of φ, to either side. With the shorter, a narrow panel touches three blocks only
_SHORT_ERROR = 5e-12  # twice its root mean square over the offsets

# Each kind of entry has its length, how far it lies inside the end of a run (−1 if it counts in full), and its side.
_LENGTHS = [CELL * 2**power for power in range((FADE // CELL).bit_length())]
_SHAPES = [(length, -1, 0) for length in _LENGTHS]
_SHAPES += [(n, at, side) for n in _LENGTHS if n >= SMOOTH for at in range(0, FADE, SMOOTH) for side in (0, 1)]
KINDS = np.zeros((FADE.bit_length() + 1, FADE + 1, 2), np.int8)
for _kind, (_length, _inside, _side) in enumerate(_SHAPES):
    KINDS[_length.bit_length(), _inside + 1, _side] = _kind


def tables(error: float) -> Tables:
    """The cheaper ones if they may get this share wrong, or else the best."""
    return _tables(_SHORT_REACH if error >= _SHORT_ERROR else _LONG_REACH)


@functools.cache
def _tables(reach: int) -> Tables:
    kinds: list[np.ndarray] = []
    for length, inside, is_right in _SHAPES:
        kinds.append(kinds[-1][::-1, ::-1] if is_right else _table(length, inside, reach))
    found: list[np.ndarray] = []
    block_tables = np.zeros((len(kinds), WIDTH, 2), np.intp)
    for kind, table in enumerate(kinds):
        for shift in range(0, WIDTH, _SHAPES[kind][0]):
            count = -(-(shift + table.shape[1]) // WIDTH)
            padded, block_tables[kind, shift] = np.zeros((WIDTH, count * WIDTH)), (len(found), count)
            padded[:, shift : shift + table.shape[1]] = table
            found += list(padded.reshape(WIDTH, -1, WIDTH).swapaxes(0, 1))
    first_points = np.cumsum([0, *(table.shape[1] for table in kinds)])
    left_ends = lagrange(np.outer(0.5 ** np.arange(MOST_HALVINGS + 1), NODES + 1) - 1).swapaxes(1, 2)
    ends = real_lanes([left_ends, left_ends[:, ::-1, ::-1]])
    points = real_lanes([[np.hstack(kinds).T]])
    return Tables(reach - 1, real_lanes([found]), block_tables, points, first_points, ends)


def _table(width: int, inside: int, reach: int) -> np.ndarray:
    """[node, point]. One `inside` a run's left end fades out."""
    places = np.arange(0, width, CELL)[:, None] + CELL * (NODES + 1) / 2
    weights = WEIGHTS * CELL / 2 * (1.0 if inside < 0 else fade((inside + places) / FADE))
    masses = lagrange(2 * places / width - 1) * weights[..., None]
    distance = np.arange(1 - reach, reach + CELL) - places[0, :, None]
    each = masses.transpose(0, 2, 1) @ (np.sinc(distance) * _window(distance, reach))  # [cell, node, point]
    out = np.zeros((WIDTH, width + 2 * reach - 1))
    for point in range(each.shape[-1]):
        out[:, point : point + width : CELL] += each[:, :, point].T
    return out


def _window(distance: np.ndarray, reach: int) -> np.ndarray:
    """The exponential of a semicircle (Barnett, Magland and af Klinteberg 2019)."""
    return np.exp(_SHARPNESS * (np.sqrt(np.maximum(reach**2 - distance**2, 0)) - reach))


def fade(share: np.ndarray) -> np.ndarray:
    """From 1 at 0 and before, to 0 at 1, along the window's integral."""
    return _WINDOW_INTEGRAL(np.clip(2 * share - 1, -1, 1)) / _WINDOW_INTEGRAL(-1)


_WINDOW_INTEGRAL = Chebyshev.interpolate(lambda x: _window(_LONG_REACH * x, _LONG_REACH), 63).integ(lbnd=1)
