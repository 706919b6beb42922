"""What the panels are to one band of offsets: entries in its even grid of wavenumber, and a share of its error.

Panels come in order of frequency and wavenumber. Lengths on the grid are in its steps.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from porowave.kernel._jit import entry_point, helper
from porowave.kernel._lanes import WIDTH, repeat
from porowave.kernel._storage import as_lanes
from porowave.kernel.sources._panels import MISFIT, product
from porowave.kernel.sources._response import QUANTITIES
from porowave.kernel.sources._vectors import over, scaled

ENTRY = np.dtype(
    [
        ("column", np.intp),
        ("start", float),
        ("length", float),
        ("pack", np.intp),
        ("kind", np.intp),  # of its table
        ("halvings", np.intp),  # from the panel to this end of it
        ("is_right", np.intp),
    ]
)
MOST_HALVINGS = 53  # more would change no digit


class Band(NamedTuple):
    number: int  # from far to near
    start: int  # of its offsets
    stop: int
    step: float  # of its grid
    cut: np.ndarray  # by frequency: where its tail starts


@helper
def _serves(panel: np.recarray, band: Band) -> bool:
    return panel.left < band.cut[panel.column] if panel.tail < 0 else panel.tail == band.number


@helper
def _set_moments(start: float, share: float, rule: np.ndarray, matrices: np.ndarray, slot: int) -> None:
    """A cell's Lagrange polynomials at the nodes of a share of it, in barycentric form. The speck keeps 0/0 away."""
    places, weights, factors = as_lanes(rule)[0, 0, 0], as_lanes(rule)[0, 0, 1], as_lanes(rule)[0, 0, 2]
    x, mass = (places + 1.0) * share + (2 * start - 1), weights * share
    for m in range(WIDTH):
        mass = scaled(x - rule[0, 0, 0, 0, m] + 1e-100, mass)
    as_lanes(matrices)[0, 1, 0], as_lanes(matrices)[0, 1, 1] = x, mass  # no share has this slot
    for n in range(WIDTH):
        distance = matrices[0, 1, 0, 0, n] - as_lanes(rule)[0, 0, 0] + 1e-100
        as_lanes(matrices)[0, slot, n] = over(distance, factors * matrices[0, 1, 1, 0, n])


@entry_point
def pool_panels(fingerprint: int) -> Callable[..., tuple[int, int]]:
    def pool(
        panels: np.ndarray,
        values: np.ndarray,
        cell: float,
        rule: np.ndarray,  # Lanes [0, 0, place | weight | barycentric weight over that weight]
        matrices: np.ndarray,  # room for Lanes [0, slot, node]. The cell's halves have slots 2 and 3, and so on
    ) -> tuple[int, int]:
        """The dozens of slivers round a pole become one panel `cell` wide, with their moments. Counts what is left."""
        pooled, count, last, filled = as_lanes(values), 0, -1, 0
        for panel in panels:
            if panel.width >= cell or panel.tail >= 0:
                panels[count], count = panel, count + 1
                continue
            left, pack = np.floor(panel.left / cell) * cell, panel.pack
            place = (cell + (panel.left - left)) / panel.width
            slot = int(place) if place < matrices.shape[1] else 0
            if not (slot and filled >> slot & 1):
                _set_moments((panel.left - left) / cell, panel.width / cell, rule, matrices, slot)
                filled |= 1 << slot
            is_first = last < 0 or panels[last].left != left or panels[last].column != panel.column
            if is_first:
                panel.left, panel.width = left, cell
                panels[count], last, count = panel, count, count + 1
            for depth in range(values.shape[1]):
                for quantity in range(QUANTITIES):
                    held = repeat(0.0) if is_first else pooled[panels[last].pack, depth, quantity]
                    moved = product(values, pack, depth, quantity, as_lanes(matrices), 0, slot)
                    pooled[panels[last].pack, depth, quantity] = held + moved
        return count, fingerprint

    return pool


@entry_point
def find_entries(fingerprint: int) -> Callable[..., tuple[int, int]]:
    def find(
        given: np.ndarray,
        band: Band,
        ends: np.ndarray,  # by frequency: where the panels stop
        smooth: int,  # the length from which panels cancel
        fade: int,  # that over which the ends of their run fade out
        kinds: np.ndarray,  # [1 + log₂ of the length, 1 + how far inside the run's end or 0 if whole, is_right]
        panels: np.ndarray,  # room for those that serve
        entries: np.ndarray,  # room for two each
    ) -> tuple[int, int]:
        """Of a run of smooth panels only the ends are left. The last end is left out too: that sums the tail."""
        serving = 0
        for panel in given:
            if _serves(panel, band):
                panels[serving] = panel
                panels[serving].left, panels[serving].width = panel.left / band.step, panel.width / band.step
                serving += 1
        count = stop = 0
        while stop < serving:
            start, stop = stop, stop + 1
            begin, end = panels[start].left, panels[start].left + panels[start].width
            while stop < serving and panels[stop].left == end:
                if min(panels[start].width, panels[stop].width) < smooth:
                    break
                end, stop = end + panels[stop].width, stop + 1
            is_endless = panels[stop - 1].tail >= 0 or end >= ends[panels[start].column] / band.step
            cancels = end - begin >= (fade if is_endless else 2 * fade)
            for panel in panels[start:stop]:
                right, length = panel.left + panel.width, min(panel.width, fade)
                for is_right in range(1 + (cancels and not is_endless)):
                    inside = (end - right if is_right else panel.left - begin) if cancels else -1.0
                    if inside < fade:
                        entry, count = entries[count], count + 1
                        entry.column, entry.pack, entry.is_right = panel.column, panel.pack, is_right
                        entry.start, entry.length = right - length if is_right else panel.left, length
                        entry.kind = kinds[math.frexp(length)[1], int(inside) + 1, is_right]
                        entry.halvings = min(math.frexp(panel.width / length)[1] - 1, MOST_HALVINGS)
        return count, fingerprint

    return find


@entry_point
def add_doubts(fingerprint: int) -> Callable[..., int]:
    def add(
        panels: np.ndarray,
        measures: np.ndarray,  # [pack, measure, depth and kind]
        band: Band,
        offsets: np.ndarray,
        is_point: bool,
        out: np.ndarray,  # [column, offset, depth and kind]
    ) -> int:
        """The panels' squared errors at these offsets of the band, but for the factor before the integral."""
        for panel in panels:
            for n in range(len(offsets) * _serves(panel, band)):
                turns = (panel.width * panel.is_smooth / WIDTH * offsets[n]) ** 2
                # A tail counts only by its start, where its value is exact and its slope is not.
                fading = 1 + turns / 4 if panel.tail < 0 else (1 + turns) ** 2
                reaching = panel.width**2 / (fading * (1 + is_point * math.pi / 2 * panel.left * offsets[n]))
                total, misfits = out[panel.column, n], measures[panel.pack, MISFIT]
                for each in range(len(total)):
                    total[each] += reaching * misfits[each] ** 2
        return fingerprint

    return add
