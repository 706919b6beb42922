"""Panels of wavenumber, on which the response is a polynomial of WIDTH nodes: how well it fits, and what is to be done.

A panel's values lie in storage for Lanes: [pack, depth, quantity, real | imaginary, node].
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from porowave.kernel._jit import entry_point, helper
from porowave.kernel._lanes import WIDTH, Lanes, repeat
from porowave.kernel._storage import LanesArray, as_lanes
from porowave.kernel.sources._response import MOTION_X, PRESSURE, QUANTITIES
from porowave.kernel.sources._vectors import scaled

PANEL = np.dtype(
    [
        ("column", np.intp),  # its frequency
        ("left", float),
        ("width", float),
        ("tail", np.intp),  # the band of offsets that it ends the integral for; −1 if it serves all
        ("pack", np.intp),  # the place of its values
        ("share", float),  # of one frequency's work
        ("excess", float),  # its misfit over the allowed one; until it is judged, that of the panel it was cut from
        ("cut", np.intp),  # how to go on: towards the node of this number, or as named below
        ("is_smooth", bool),  # then its misfit oscillates away with offset
        ("may_be_noise", bool),
    ],
    align=True,
)
HALVE, KEEP = WIDTH, WIDTH + 1
SIZE, MISFIT, ALLOWED, MEASURES = range(4)  # each is a root mean square over the panel

_RESOLVED = 1e-7  # a misfit this small beside the response is smooth
_UNRESOLVED = 1e-2  # one this large takes several halvings to mend
_FINEST = 2.0**-44  # width / wavenumber
_NODAL = 1e-2


class Demands(NamedTuple):
    """On the panels of a block of frequencies. The arrays are by frequency."""

    tolerance: np.ndarray  # for the error of a panel's integral, over the level
    level: np.ndarray  # [·, depth, pressure | displacement]: the integral of the size over the travelling waves
    travelling: np.ndarray  # the wavenumber that those lie below
    damping: np.ndarray  # the frequency's imaginary share
    constants: np.ndarray  # [·, depth]: for `floored`
    first: float  # the width of the first panel


def floored(pressure: Any, motion: Any, variation: Any, constants: Any) -> tuple[Any, Any]:
    """The sizes of a field that varies over 1/`variation` metres, or faster. `constants` are ρω², G and the fast k.

    Pressure or displacement may vanish, as on a plane of symmetry, and its error then has no size to be set against.
    So each counts as at least a small part of what the other implies.
    """
    wavenumber = np.maximum(constants[2], variation)
    stiffness = constants[0] / wavenumber + constants[1] * wavenumber
    return np.maximum(pressure, _NODAL * motion * stiffness), np.maximum(motion, _NODAL * pressure / stiffness)


_floored = helper(floored)


@helper
def product(values: np.ndarray, pack: int, depth: int, quantity: int, matrices: LanesArray, i: int, j: int) -> Lanes:
    """A panel's values times the real matrices[i, j], which is [node, lane]."""
    total, nodes = repeat(0.0), as_lanes(values)  # a second sum would not fit in AVX2's registers
    for n in range(WIDTH):
        total = total + scaled(matrices[i, j, n], nodes[pack, depth, quantity, n])
    return total


@entry_point
def measure_panels(fingerprint: int) -> Callable[..., int]:
    def measure(
        panels: np.ndarray,
        values: np.ndarray,
        last_degrees: np.ndarray,  # [degree, node]: to the last two Legendre coefficients
        is_heard: np.ndarray,  # [depth, pressure | displacement]
        out: np.ndarray,  # [pack, measure, depth, pressure | displacement]
    ) -> int:
        """SIZE and MISFIT. The last two coefficients stand for all that the polynomial misses."""
        for panel in panels:
            for depth in range(values.shape[1]):
                for kind in range(2):
                    size = misfit = 0.0
                    for quantity in range(MOTION_X if kind else PRESSURE, QUANTITIES if kind else MOTION_X):
                        for part in range(2):
                            squares = one = other = 0.0
                            for n in range(WIDTH):
                                value = values[np.uintp(panel.pack), depth, quantity, part, n]
                                squares += value * value
                                one, other = one + value * last_degrees[0, n], other + value * last_degrees[1, n]
                            size, misfit = size + squares, misfit + one * one + other * other
                    out[panel.pack, SIZE, depth, kind] = math.sqrt(size / WIDTH) * is_heard[depth, kind]
                    out[panel.pack, MISFIT, depth, kind] = math.sqrt(misfit / 2) * is_heard[depth, kind]
        return fingerprint

    return measure


@helper
def _peak(values: np.ndarray, pack: int) -> int:
    """The node at which the middle depth's response is largest."""
    peak, largest = 0, 0.0
    for n in range(WIDTH):
        square = 0.0
        for quantity in range(QUANTITIES):
            value = as_lanes(values)[pack, values.shape[1] // 2, quantity, n]
            square += value.real**2 + value.imag**2
        if square > largest:
            peak, largest = n, square
    return peak


@entry_point
def judge_panels(fingerprint: int) -> Callable[..., int]:
    def judge(panels: np.ndarray, values: np.ndarray, measures: np.ndarray, demands: Demands, is_first: bool) -> int:
        """Fill in ALLOWED and the panels' verdicts. The first panels of a frequency span it, and give its level."""
        for panel in panels:
            for depth in range(values.shape[1]):
                sizes, constants = measures[panel.pack, SIZE, depth], demands.constants[panel.column, depth]
                sizes[0], sizes[1] = _floored(sizes[0], sizes[1], panel.left, constants)
                for kind in range(2 * (is_first and panel.left < demands.travelling[panel.column])):
                    demands.level[panel.column, depth, kind] += sizes[kind] * panel.width

        for panel in panels:
            column, left, width = panel.column, panel.left, panel.width
            excess, is_smooth, is_faint, is_unresolved = 0.0, True, True, False
            for depth in range(values.shape[1]):
                for kind in range(2):
                    size, misfit = measures[panel.pack, SIZE, depth, kind], measures[panel.pack, MISFIT, depth, kind]
                    scale = max(demands.level[column, depth, kind] / width, 1e-2 * size)
                    allowed = max(demands.tolerance[column] * scale, 1e-13 * size) + 1e-300
                    measures[panel.pack, ALLOWED, depth, kind], excess = allowed, max(excess, misfit / allowed)
                    is_smooth &= misfit <= _RESOLVED * size
                    is_faint &= misfit < max(1e-4 * size, allowed)
                    is_unresolved |= misfit > _UNRESOLVED * size
            fails = excess > 1 and width > _FINEST * max(left, demands.first)
            is_stalled = excess > panel.excess / 4 and (is_faint or width < 1e-4 * left)
            may_be_sharp = is_unresolved and width > 64 * demands.damping[column] * (left + width)
            panel.cut = KEEP if not fails else _peak(values, panel.pack) if may_be_sharp else HALVE
            panel.excess, panel.is_smooth = excess, is_smooth
            panel.may_be_noise = fails and (is_stalled or left >= demands.travelling[column])
        return fingerprint

    return judge


@entry_point
def cut_panels(fingerprint: int) -> Callable[..., tuple[int, int]]:
    def cut(panels: np.ndarray, shares: np.ndarray, parts: np.ndarray) -> tuple[int, int]:
        """shares[a panel's `cut`, place] is that of the part which starts there, or 0. Counts the parts."""
        count = 0
        for panel in panels:
            for place, share in enumerate(shares[panel.cut]):
                if share:
                    parts[count] = panel
                    part, count = parts[count], count + 1
                    part.left += panel.width * place / shares.shape[1]
                    part.width, part.share = share * panel.width, share * panel.share
        return count, fingerprint

    return cut
