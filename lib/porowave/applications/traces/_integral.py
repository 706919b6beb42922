"""The integral over wavenumber at a block of frequencies, along the real axis or beside it.

Above the real frequency axis no pole or branch point lies on that path. It starts as octaves, and a panel is halved
until a polynomial fits the response, so the nodes gather at the poles wherever they are. Beyond the last pole the
response is smooth. There it has either died away with the receiver's height above the source, or its tail is faded
out, which is what makes the source's own depth an ordinary case.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from porowave.applications.traces import _panels
from porowave.applications.traces._grid import FADE
from porowave.applications.traces._response import Response
from porowave.applications.traces._sum import OF_PRECISION, Sum, Variance, bands, normalising
from porowave.applications.traces._transform import AT_ONCE, FARTHEST
from porowave.kernel import WIDTH, allocate
from porowave.kernel.sources import ALLOWED, KEEP, MEASURES, MISFIT, MOTION_X, QUANTITIES, SIZE, Demands, judge_panels

_FIRST_PHASE = 8.0  # k × the farthest distance, at the end of the first panel
_DIED_AWAY = 50.0  # k × height
_MOST_PANELS = 2**20  # per frequency
_NOISE_MARGIN = 4.0  # pure noise must pass at every depth at once, or its panels would multiply
_PRECISION = 1e-13, 1e-9  # the transforms', at best and at worst


class Damping(NamedTuple):
    """At a frequency that is all but real, it moves each pole off the path, to the side that it belongs on.

    It is taken out again by extrapolating from twice as much. So the panels that take it join the others, but for a
    term of second order.
    """

    share: np.ndarray  # of each frequency
    width: float  # only narrower panels take it


class Field(NamedTuple):
    """Over (frequency, depth, ·, offset). The third axis of `variance` and `level` is pressure, then displacement."""

    values: np.ndarray
    variance: np.ndarray  # the squared error estimate
    level: np.ndarray  # what the plane waves would sum to if none cancelled
    change: np.ndarray  # of the values at the farthest offset, under the damping that was taken out


def _packs(count: int, depths: int) -> tuple[np.ndarray, np.ndarray]:
    """Room for the values of so many panels, and for their measures."""
    return allocate(count, depths, QUANTITIES, make=np.empty), np.empty((count, MEASURES, depths, 2))


class _Store:
    """The panels that fit and have not yet been summed, and a pack for the values of each that is being solved."""

    def __init__(self, room: int, depths: int) -> None:
        self.values, self.measures = _packs(room, depths)
        self.count, self._packs = 0, np.arange(room)  # so many are lent, and the rest of these are free
        self._kept: list[np.ndarray] = []

    def lend(self, panels: np.ndarray) -> None:
        start, self.count = self.count, self.count + len(panels)
        if self.count > len(self._packs):
            held, values, measures = len(self._packs), self.values, self.measures
            self.values, self.measures = _packs(self.count + held // 2, values.shape[1])
            self.values[:held], self.measures[:held] = values, measures
            self._packs = np.r_[self._packs, held : len(self.values)]
        panels["pack"] = self._packs[start : self.count]

    def release(self, packs: np.ndarray) -> None:
        self.count -= len(packs)
        self._packs[self.count : self.count + len(packs)] = packs

    def keep(self, panels: np.ndarray) -> None:
        self._kept.append(panels)

    def emptied(self) -> np.ndarray:
        """In order of frequency and wavenumber. They hold their packs."""
        panels, self._kept = _panels.joined(self._kept), []
        return panels.take(np.lexsort((panels["left"], panels["column"])))


class Integral:
    """`offset` rises from 0 or more. `tolerance` is, by frequency, a panel's allowed error over the field's level.

    A path with a `lift`, by frequency, runs that far above the real axis, or below. It gives the half of the field
    whose kernel decays there, over exp(−|lift|·offset[0]).
    """

    def __init__(
        self,
        response: Response,
        frequency: np.ndarray,
        offset: np.ndarray,
        tolerance: np.ndarray,
        lift: np.ndarray,
        damping: Damping,
    ) -> None:
        self._response, self._offset, self._lift, self._narrow = response, offset, lift, damping.width
        dampings = np.outer(range(3 if damping.width else 1), damping.share)  # none, once and twice
        self._model = response.model((frequency * (1 + 1j * dampings)).ravel())
        self._is_point = response.source.geometry == "point"
        self._batch = max(1, AT_ONCE // 4 // (len(response.heights) * QUANTITIES * 2 * WIDTH))

        body, beyond_poles = response.wavenumbers(frequency)
        farthest = max(offset[-1], response.heights.max(), 1e-3 / beyond_poles.max())
        # Every edge is this step times a binary fraction. It has few digits, so that all of them are exact.
        digits, exponent = math.frexp(FARTHEST / (offset[-1] or farthest))
        self._unit = math.ldexp(math.floor(16 * digits) / 16, exponent)
        clear = self._octave(np.maximum(beyond_poles, 1 / farthest))
        self._bands = bands(offset, self._unit, clear, bool(lift.any()))
        with np.errstate(divide="ignore"):
            died_away = self._octave(_DIED_AWAY / response.heights)
        ends = np.minimum([[band.cut.min()] for band in self._bands], died_away)
        self._ends = np.maximum(clear, ends[np.isfinite(ends)].max(initial=0))
        self._precision = float(np.clip(tolerance.min(), *_PRECISION))
        self._demands = Demands(
            tolerance,
            level=np.zeros((len(frequency), len(response.heights), 2)),
            travelling=np.maximum(2 * body, 1 / farthest),
            damping=frequency.imag / abs(frequency) + damping.share,
            constants=response.constants(frequency),
            first=float(min(self._octave(_FIRST_PHASE / farthest), clear.min())),
        )

    def solve(self, advance: Callable[[float], object]) -> Field:
        """`advance` is told of each part of a frequency that is done."""
        depths, layout = len(self._response.heights), (self._offset, self._is_point, self._bands)
        path = self._ends, self._lift, self._response.threads
        sums, variance = Sum(depths, *layout, *path), Variance(len(self._ends), depths, *layout)
        band = self._bands[0]._replace(start=0, stop=1)
        changes = Sum(depths, self._offset[-1:], self._is_point, [band], *path)
        # Each stretch costs a pass over the offsets, so with many of them it is longer.
        room = max(8 * self._batch, len(self._offset) // 4)
        store = _Store(room + 2 * self._batch, depths)
        for panels in self._stretches(store, room, advance):
            variance.add(panels, store.measures)
            narrow = panels.compress(panels["width"] < self._narrow)
            for start in range(0, len(narrow), 4 * self._batch):
                self._extrapolate(narrow[start : start + 4 * self._batch], store.values, changes)
            store.release(panels["pack"])
            sums.add(panels, store.values, self._precision)

        sums.total[:, :, MOTION_X] *= 1j
        squares = variance.total(OF_PRECISION * self._precision * self._level(variance.ends))
        if self._lift.any():
            squares *= np.exp(-2 * np.outer(abs(self._lift), self._offset - self._offset[0]))[:, None, None]
        return Field(sums.total, squares, self._level(self._offset), changes.total)

    def _level(self, offset: np.ndarray) -> np.ndarray:
        spreading = 1 + self._is_point * math.pi / 4 * np.outer(self._demands.travelling, offset)
        return self._demands.level[..., None] * (normalising(self._is_point) / np.sqrt(spreading))[:, None, None]

    def _extrapolate(self, narrow: np.ndarray, values: np.ndarray, changes: Sum) -> None:
        """Take from the values what twice the damping would add, and sum that change."""
        packs = narrow["pack"].copy()
        damped, change = values.take(packs, axis=0), self._apart(narrow, dampings=2)[0]
        change -= damped
        damped -= change
        values[packs] = damped
        changes.add(narrow, change, self._precision)

    def _stretches(self, store: _Store, room: int, advance: Callable[[float], object]) -> Iterator[np.ndarray]:
        """The path is refined from its far end, and what is done is handed on each time that `room` more panels fit."""
        frequencies, first = len(self._ends), self._demands.first
        edges = np.append(0.0, first * 2.0 ** np.arange(round(math.log2(self._ends.max() / first)) + 1))
        step = max(1, self._batch // len(edges))
        pending: list[np.ndarray] = []
        for start in range(0, frequencies, step):
            columns = np.arange(start, min(frequencies, start + step))
            self._add_tails(columns, store)
            pending += self._refine(self._octaves(columns, edges), store, advance, is_first=True)

        budget, full = _MOST_PANELS * frequencies, store.count + room
        while pending:
            panels = pending.pop()
            while pending and len(panels) + len(pending[-1]) <= self._batch:
                panels = _panels.joined([pending.pop(), panels])
            budget -= len(panels)
            pending += self._refine(panels, store, advance, may_halve=budget > 0)
            if pending and store.count > full:
                kept, column, left = store.emptied(), pending[-1][-1]["column"], pending[-1][-1]["left"]
                is_done = (kept["column"] > column) | (kept["column"] == column) & (kept["left"] > left)
                store.keep(kept.compress(~is_done))
                yield kept.compress(is_done)
                full = store.count + room
        yield store.emptied()

    def _octave(self, wavenumber: np.ndarray | float) -> np.ndarray:
        """The next edge of an octave."""
        return self._unit * 2.0 ** np.ceil(np.log2(wavenumber / self._unit))

    def _octaves(self, columns: np.ndarray, edges: np.ndarray) -> np.ndarray:
        rows, n = np.nonzero(edges < self._ends[columns, None])
        busy = self._demands.travelling[columns[rows]] / 2  # most of the work lies among the travelling waves, evenly
        share = (np.minimum(edges[n + 1], busy) - np.minimum(edges[n], busy)) / busy
        return _panels.new(columns[rows], edges[n], edges[n + 1] - edges[n], share=share, excess=math.inf)

    def _add_tails(self, columns: np.ndarray, store: _Store) -> None:
        """One more panel for each band, unless the response has died away before it."""
        cuts = np.array([band.cut[columns] for band in self._bands])
        tail, rows = np.nonzero(cuts <= self._ends[columns])
        if len(rows):
            width = FADE * np.array([band.step for band in self._bands])[tail]
            panels = _panels.new(columns[rows], cuts[tail, rows], width, tail=tail, is_smooth=True)
            self._solve(panels, store)
            store.keep(panels)

    def _evaluate(self, panels: np.ndarray, out: np.ndarray, dampings: int = 1) -> None:
        columns = panels["column"] + (panels["width"] < self._narrow) * (dampings * len(self._ends))
        self._response(self._model, columns, panels, self._lift, out)

    def _apart(self, panels: np.ndarray, dampings: int = 1) -> tuple[np.ndarray, np.ndarray]:
        """Solve the panels into packs of their own, which they take the numbers of."""
        panels["pack"], packs = np.arange(len(panels)), _packs(len(panels), len(self._response.heights))
        self._evaluate(panels, packs[0], dampings)
        return packs

    def _solve(self, panels: np.ndarray, store: _Store) -> None:
        store.lend(panels)
        self._evaluate(panels, store.values)
        _panels.measure(panels, store.values, self._response.is_heard, store.measures)

    def _refine(
        self,
        panels: np.ndarray,
        store: _Store,
        advance: Callable[[float], object],
        is_first: bool = False,
        may_halve: bool = True,
    ) -> list[np.ndarray]:
        """Keep the panels that fit, and return the others' parts in batches."""
        self._solve(panels, store)
        judge_panels(panels, store.values, store.measures, self._demands, is_first)
        if not may_halve:
            panels["cut"] = KEEP
        elif len(stalled := panels["may_be_noise"].nonzero()[0]):
            panels["cut"][stalled[self._is_noise(panels.take(stalled), store)]] = KEEP
            panels["is_smooth"][stalled] = True
        fits = panels["cut"] == KEEP
        kept, parts = panels.compress(fits), _panels.parts(panels)
        store.keep(kept)
        store.release(panels["pack"][~fits])
        advance(kept["share"].sum())
        return [parts[start : start + self._batch] for start in range(0, len(parts), self._batch)]

    def _is_noise(self, panels: np.ndarray, store: _Store) -> np.ndarray:
        """Halving does not mend rounding noise, which shows as a jump when the nodes are moved by a hair."""
        values, measures = store.values.take(panels["pack"], axis=0), store.measures.take(panels["pack"], axis=0)
        panels["left"] += 2.0**-51 * panels["left"] + _panels.NUDGE * panels["width"]  # by the last bits at least
        jumps, noise = self._apart(panels)
        jumps -= (values.reshape(-1, WIDTH) @ _panels.TO_NUDGED.T).reshape(jumps.shape)
        _panels.measure(panels, jumps, self._response.is_heard, noise)
        allowed = np.maximum(measures[:, ALLOWED], _NOISE_MARGIN * noise[:, SIZE])
        return (measures[:, MISFIT] <= allowed).all(axis=(1, 2))
