"""One source and its receivers: the frequencies in blocks, refined until the error estimate is small."""

import itertools
import math
import warnings
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numba
import numpy as np

from porowave.applications.traces._integral import Damping, Field, Integral
from porowave.applications.traces._progress import progress_bar
from porowave.applications.traces._response import Response
from porowave.applications.traces._source import Source
from porowave.applications.traces._synthesis import WRAP, Synthesis
from porowave.errors import InputError, PorowaveWarning
from porowave.kernel.sources import MOTION_X, MOTION_Z, PRESSURE, QUANTITIES, floored
from porowave.solver import Stack, Steps, present

DOUBTFUL = 1e-3  # an error estimate above this is warned of
_SECOND_ORDER = 1 / 3  # of the last change: what steps of that order still lack. Some converge faster
_AIM = 2e-4  # for the error estimate
_NULLS = 1e-3  # of the receivers may miss it a little: a map has its deep nulls, and a second try doubles the work
_TOLERANCE = 3e-8  # the first try's, for a panel
_FOR_NULLS = 0.03  # a single frequency's is tighter: its field has nulls, where a trace has a peak
_TRIES = 3
_BLOCK = 2**21  # numbers in a block of frequencies, of the field or of the media's table
_CACHED = 2**15  # numbers of the field whose errors are worked out at a time
_DRIFT = 4e-6  # the most amplitude that the slowest wave may lose to the damping that stands for "no loss"
_NARROW = 2.0  # width × the farthest distance, of the panels round a pole
_SPECK = 1e-13  # of damping, at every wavenumber: it tells a lossless half-space which wave leaves
_QUIET = 1e-3  # of the level: what a trace with no arrival is measured against
_AUDIBLE = 10  # times its own error: what a trace must reach to hold an arrival
_KIND = [0, 1, 1]  # of each quantity: pressure or displacement
_SLOWEST = 0.98  # of the least slowness: a lifted path must pass below that wave's branch point

Result = tuple[np.ndarray, np.ndarray]  # [quantity, time or frequency, depth, offset], and the receivers' errors


class _Attempt(NamedTuple):
    values: np.ndarray
    error: np.ndarray
    scale: np.ndarray  # what errors are relative to: [frequency if single, depth, pressure | displacement, offset]


class Survey:
    """`band` holds the frequencies that matter most, for a first cut of graded layers."""

    def __init__(
        self,
        stack: Stack,
        source: Source,
        depth: np.ndarray,
        offset: np.ndarray,
        band: np.ndarray,
        threads: int | None,
        progress: bool,
    ) -> None:
        if threads is not None and (not isinstance(threads, int) or threads < 1):
            raise InputError(f"must be a whole number from 1 up, not {threads!r}", "threads")
        self.source, self.depth, self.offset, self._progress = source, depth, offset, progress
        self._layers, self._threads = stack.layers, threads or numba.config.NUMBA_NUM_THREADS
        self._steps = Steps.choose(stack.layers, band, np.r_[source.depth, depth])
        self._response = Response(stack.layers, self._steps, source, depth, self._threads)
        self.medium = self._response.medium
        self.interfaces = np.cumsum([0.0, *(layer.thickness or 0.0 for _, layer in present(stack.layers)[1:-1])])
        self.quantity = "pressure" if self._response.has_hydrophone else "displacement_z"
        # A range that passes through 0 may miss it by rounding.
        distance = np.where(abs(offset) > 1e-12 * abs(offset).max(), abs(offset), 0.0)
        self._distances, self._places = np.unique(distance, return_inverse=True)
        self._is_in_order = np.array_equal(self._distances, offset)
        self._is_at_source = np.outer(self._response.heights == 0, distance == 0)
        self._is_counted = np.repeat(~self._is_at_source[:, None], 2, axis=1)
        self.is_empty = False
        if self._response.is_silent:
            where = "on a fluid's free surface" if source.kind == "explosion" else "on a rigid floor"
            _warn(f"a source of this kind {where} radiates nothing, so every value is 0; move it into the medium")
        if self._is_at_source.any():
            _warn("one receiver is at the source itself, where the field is infinite; its values are NaN")

    def travel(self, hertz: float) -> float:
        """The seconds that pass at least before anything of this frequency or below reaches a receiver."""
        return _SLOWEST * self._response.least_slowness(hertz) * self._distances[0]

    def traces(self, synthesis: Synthesis) -> Result:
        frequency, weight, decay = synthesis.rule(self._is_causal(synthesis.pulse.dominant))
        importance = abs(weight) * synthesis.gain(frequency)
        lift = decay / self._distances[0] if decay.any() else decay
        spectra = np.empty((len(frequency), len(self.depth), QUANTITIES, len(self.offset)), complex)
        record = np.empty((QUANTITIES, synthesis.samples, len(self.depth), len(self.offset)))
        width = max(1, _BLOCK // 8 // synthesis.count)

        def attempt(tolerance: float) -> _Attempt:
            variance, level = np.zeros((2, len(self.depth), 2, len(self.offset)))
            tolerance /= 4 if lift.any() else 1  # two paths, and fewer frequencies for their errors to average over
            relaxed = np.minimum(tolerance * importance[: synthesis.lines].max() / (importance + 1e-300), 1e-2)
            for rows, field in self._blocks(frequency, relaxed, lift, Damping(0 * lift, 0.0)):
                np.multiply(field.values, weight[rows, None, None, None], out=spectra[rows])
                variance += np.tensordot(importance[rows] ** 2, field.variance, 1)
                level += np.tensordot(abs(weight[rows]), field.level, 1)
            peak, error = np.empty((2, *spectra.shape[1:]))
            for depth, quantity in np.ndindex(len(self.depth), QUANTITIES):
                for start in range(0, len(self.offset), width):
                    part = np.s_[start : start + width]
                    done = synthesis.traces(frequency, spectra[:, depth, quantity, part])
                    record[quantity, :, depth, part], peak[depth, quantity, part], error[depth, quantity, part] = done
            peak, error = _by_kind(peak), _by_kind(error) + np.sqrt(variance) + WRAP * level
            self.is_empty = (
                bool(level[self._is_counted].any()) and not (peak > _AUDIBLE * error)[self._is_counted].any()
            )
            peak = self._floored(peak[None], self._response.constants(np.array([synthesis.pulse.dominant])))[0]
            scale = np.maximum(peak, _QUIET * level)
            return _Attempt(record, _ratio(error, scale), scale)

        result = self._refined(attempt)
        if self.is_empty:
            mend = "lengthen time.duration" + ", or move time.start" * (synthesis.start != 0)
            _warn(f"nothing arrives at any receiver within the record; {mend}")
        return result

    def harmonics(self, hertz: np.ndarray) -> Result:
        """A trace of damping moves a lossless stack's poles off the real axis, each to the side that it belongs on."""
        farthest = math.hypot(self._distances[-1], self._response.heights.max())
        phase = np.maximum(self._response.wavenumbers(hertz)[1] * farthest, 100.0)
        values = np.empty((QUANTITIES, len(hertz), len(self.depth), len(self.offset)), complex)
        sizes, resonance = np.empty((len(hertz), len(self.depth), 2, len(self.offset))), np.zeros(values.shape[1:])
        is_far = abs(self.offset) >= 0.9 * self._distances[-1]

        def attempt(tolerance: float) -> _Attempt:
            # Rounding moves a pole too. So keep 10⁻⁹ from it where that costs little, and farther at a later try.
            drift = np.clip(1e-9 * phase, _DRIFT, 10 * _DRIFT) * _TOLERANCE / tolerance
            share = np.maximum(np.minimum(drift, _AIM / 2) / phase, 1e-11)
            # A later try is for a shadow, in which the edges of the damped panels would show. So it damps them all.
            damping = Damping(share, _NARROW / farthest if farthest and tolerance == _TOLERANCE else math.inf)
            error, tolerances = np.empty(values.shape[1:]), np.full(len(hertz), tolerance * _FOR_NULLS)
            for rows, field in self._blocks(hertz * (1 + 1j * _SPECK), tolerances, 0 * hertz, damping):
                constants, step = self._response.constants(hertz[rows]), max(1, _CACHED // field.values[:, 0].size)
                for depths in (slice(start, start + step) for start in range(0, len(self.depth), step)):
                    values[:, rows, depths] = np.moveaxis(field.values[:, depths], 2, 0)
                    size = sizes[rows, depths] = self._floored(_by_kind(field.values[:, depths]), constants, depths)
                    error[rows, depths] = _ratio(np.sqrt(field.variance[:, depths]), size)
                    # Near a layer's resonance a mode all but stands still, and damping costs far more than the drift.
                    usual = np.sqrt(np.mean(size[..., is_far] ** 2, axis=-1, keepdims=True))
                    resonance[rows, depths] = _ratio(_by_kind(field.change[:, depths]), np.maximum(size, usual))
            error += (share * phase)[:, None, None]
            return _Attempt(values, error, sizes)

        return values, np.maximum(self._refined(attempt)[1], resonance)

    def _floored(self, sizes: np.ndarray, constants: np.ndarray, depths: slice = slice(None)) -> np.ndarray:
        """Of [frequency, these depths, pressure | displacement, offset]."""
        distance = np.sqrt(self._response.heights[depths, None] ** 2 + self.offset**2) + self._is_at_source[depths]
        own = constants[:, depths].transpose(2, 0, 1)[..., None]
        return np.stack(floored(sizes[:, :, 0], sizes[:, :, 1], 1 / distance, own), axis=2)

    def _is_causal(self, hertz: float) -> bool:
        """Whether the media are real at imaginary frequency. A constant loss factor is not, and has precursors."""
        for medium in self._response.media:
            shear, stiffness, mass = medium.matrices(np.array([1j * math.tau * hertz]))
            for entry in (shear, *(entry for row in (*stiffness, *mass) for entry in row)):
                if np.any(abs(np.imag(entry)) > 1e-12 * abs(entry)):
                    return False
        return True

    def _refined(self, attempt: Callable[[float], _Attempt]) -> Result:
        """First the steps of graded layers are halved, and then the panels' tolerance is tightened."""
        last, of_steps = self._with_finer_steps(attempt)
        tolerance, before = _TOLERANCE, math.inf
        for _ in range(_TRIES - 1):
            worst = self._worst(last.error)
            misses = np.count_nonzero((last.error > _AIM) & ~self._is_at_source)
            if (worst <= DOUBTFUL / 2 and misses <= _NULLS * last.error.size) or worst > before / 2:
                break
            tolerance, before = tolerance * max(_AIM / worst / 10, 1e-4), worst
            last = attempt(tolerance)
        values, error = last.values, np.minimum(last.error + of_steps, np.maximum(last.error, 1))
        values[..., self._is_at_source] = error[..., self._is_at_source] = np.nan
        return values, error

    def _with_finer_steps(self, attempt: Callable[[float], _Attempt]) -> tuple[_Attempt, np.ndarray | float]:
        """And the error of its steps: their last change, or less once the changes are seen to shrink."""
        last, before = attempt(_TOLERANCE), 0.0
        if not self._steps.count:
            return last, 0.0
        for steps in itertools.islice(self._steps.refinements(), 1, None):
            self._response = Response(self._layers, steps, self.source, self.depth, self._threads)
            change, noise = last.values.copy(), last.error
            last = attempt(_TOLERANCE)
            change -= last.values
            sizes = change if last.error.ndim == 3 else np.maximum(change.max(axis=1), -change.min(axis=1))
            error = _ratio(_by_kind(np.moveaxis(sizes, 0, -2)), last.scale)
            # No finer step mends what the sum itself has lost, as in a shadow.
            worst = self._worst(np.where(error > noise + last.error, error, 0.0))
            share = np.clip(2 * worst / before, _SECOND_ORDER, 1) if 0 < before < 0.5 else 1.0
            before = worst
            if share * worst <= DOUBTFUL / 2:  # each halving doubles the work
                break
        steps.warn("field", share * worst, DOUBTFUL)
        return last, share * error

    def _worst(self, error: np.ndarray) -> float:
        return error.max(where=~self._is_at_source, initial=0.0)

    def _blocks(
        self, frequency: np.ndarray, tolerance: np.ndarray, lift: np.ndarray, damping: Damping
    ) -> Iterator[tuple[slice, Field]]:
        """The field of the source with w = 1, at the receivers as they were given. `Integral` has the arguments."""
        each = len(self.depth) * len(self.offset) * QUANTITIES * 4
        size = max(1, min(512, _BLOCK // max(each, self._response.table_rows)))
        is_heard = self._response.is_heard & (not self._response.is_silent)
        if self._response.is_silent:  # its field is rounding noise, and not worth refining
            tolerance = tolerance + math.inf
        signs = np.ones((QUANTITIES, len(self.offset)))
        signs[MOTION_X] = np.sign(self.offset)

        def integral(rows: slice | np.ndarray, lift: np.ndarray) -> Integral:
            own = damping._replace(share=damping.share[rows])
            return Integral(self._response, frequency[rows], self._distances, tolerance[rows], lift[rows], own)

        with progress_bar(len(frequency) + len(lift[lift != 0]), "summing plane waves", self._progress) as bar:
            for start in range(0, len(frequency), size):
                rows = slice(start, start + size)
                field = integral(rows, lift).solve(bar.update)
                if len(both := start + np.flatnonzero(lift[rows])):
                    below = integral(both, -lift).solve(bar.update)
                    field.values[both - start] += below.values
                    field.variance[both - start] += below.variance
                places = slice(None) if self._is_in_order else self._places
                values, variance, level = (array[..., places] for array in field[:3])
                strength = self._strength(frequency[rows])[:, None, None, None] * is_heard[:, :, None]
                values *= strength[:, :, _KIND]
                if not self._is_in_order or not self.offset[0]:
                    values *= signs
                variance *= abs(strength) ** 2
                level *= abs(strength)
                yield rows, Field(values, variance, level, field.change * strength[:, :, _KIND])

    def _strength(self, frequency: np.ndarray) -> np.ndarray:
        """The force, or the volume V of ρ·V̈ = w."""
        if self.source.kind == "vertical_force":
            return np.ones(len(frequency))
        omega = math.tau * frequency
        return -1 / (self.medium.matrices(omega).mass[0][0] * omega**2)


def _by_kind(values: np.ndarray) -> np.ndarray:
    """The magnitudes of […, quantity, offset], as […, pressure | displacement, offset]."""
    squares = values.real**2 + values.imag**2 if np.iscomplexobj(values) else values**2
    squares[..., MOTION_X, :] += squares[..., MOTION_Z, :]
    return np.sqrt(squares[..., PRESSURE : MOTION_X + 1, :])


def _ratio(error: np.ndarray, scale: np.ndarray) -> np.ndarray:
    """The larger of the pressure's and the displacement's. 1 says that no digit is right; what is exactly 0 gives 0."""
    ratio = np.fmin(error / (scale + 1e-300), 1.0)
    return np.maximum(ratio[..., 0, :], ratio[..., 1, :])


def _warn(message: str) -> None:
    warnings.warn(message, PorowaveWarning, stacklevel=4)
