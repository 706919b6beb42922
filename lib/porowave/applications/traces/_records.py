"""Traces against time, and the field at single frequencies, each with its error estimate."""

import math
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from porowave import __version__
from porowave.applications.traces._source import Source
from porowave.errors import InputError, PorowaveWarning, brief
from porowave.kernel import SQUARED
from porowave.media import Quantity, checked_axis, checked_frequency, plane_waves
from porowave.solver import FORMAT, Stack, free_memory

if TYPE_CHECKING:
    import xarray

    from porowave.applications.traces._survey import Survey

_UNITS = {"pressure": "Pa", "displacement_x": "m", "displacement_z": "m"}
_POSITIVE = Quantity("s", above=0)
_BYTES_A_RECEIVER = 200  # beside its samples


def shot_gather(
    stack: Stack,
    source: Source,
    depth: ArrayLike,
    offset: ArrayLike,
    *,
    duration: float,
    step: float,
    start: float = 0.0,
    threads: int | None = None,
    progress: bool = True,
) -> "xarray.Dataset":
    """`pressure` (Pa), `displacement_x` and `displacement_z` (m, down) over (time, depth, offset).

    Each is (1/2π)·∬W(f)·g(k, f, z)·Jₙ(kr)·exp(−2πift)·k dk df for a point, with g the stack's plane-wave response to
    the source. Pressure is a fluid's, a porous medium's first pore fluid's, or an elastic solid's mean stress. `error`
    estimates each receiver's largest error over its peak; above 10⁻³ there is a warning.

    Parameters
    ----------
    stack, source : a stack may begin or end with vacuum, and end with rigid
    depth : m below the top interface. On an interface a receiver is in the medium below, unless that is rigid or vacuum
    offset : m from the source, along x. At the source itself the field is infinite, and the trace NaN
    duration, step, start : s; the record runs from `start` to `start + duration`. Skipping the silence before the first
        arrival saves work
    threads : defaults to NUMBA_NUM_THREADS, or else every core
    progress : whether a long request shows a progress bar

    In open water the pulse arrives after r/c, with the peak 1/4πr:

    >>> water = Fluid(density=1000, p_velocity=1500)
    >>> shot = Source(depth=0, wavelet=50, delay=0.04)
    >>> trace = shot_gather(Stack([water, water]), shot, 0, 150, duration=0.2, step=0.001).pressure.squeeze()
    >>> round(trace.idxmax().item(), 3), round(trace.max().item() * 4 * np.pi * 150, 4)
    (0.14, 1.0)
    """
    from porowave.applications.traces._survey import Survey
    from porowave.applications.traces._synthesis import Synthesis, read_pulse

    depth, offset = _checked(stack, source, depth, offset)
    if np.ndim(source.wavelet) and np.size(source.wavelet) == 1 and np.ravel(source.wavelet)[0] != 1:
        raise InputError("is one sample; for a spike give [1], for a Ricker give its frequency alone", "source.wavelet")
    duration, step = _POSITIVE.check(duration, "time.duration"), _POSITIVE.check(step, "time.step")
    start, pulse = Quantity("s").check(start, "time.start"), read_pulse(source, step)
    band = np.minimum(pulse.dominant * np.array([0.5, 2]), pulse.highest)
    require_room(len(depth) * len(offset), math.ceil(min(duration / step, 2**52)))
    survey = Survey(stack, source, depth, offset, band, threads, progress)
    synthesis = Synthesis(source, start, duration, step, survey.travel(pulse.highest))
    require_room(len(depth) * len(offset), synthesis.samples, synthesis.lines, synthesis.count)
    values, error = survey.traces(synthesis)
    time = ("time", start + step * np.arange(synthesis.samples), {"units": "s"})
    about = {"delay": synthesis.delay, "wavelet": source.wavelet if isinstance(source.wavelet, float) else "samples"}
    return _labelled(values, error, time, survey, about | {"has_arrivals": int(not survey.is_empty)})


def harmonic_field(
    stack: Stack,
    source: Source,
    depth: ArrayLike,
    offset: ArrayLike,
    *,
    frequency: ArrayLike,
    threads: int | None = None,
    progress: bool = True,
) -> "xarray.Dataset":
    """The complex fields of `shot_gather` for w = exp(−2πift), and their loss, over (frequency, depth, offset).

    `transmission_loss` is −20·log₁₀|p/p₁| in dB. p₁ is the pressure 1 m below the same source in an unbounded,
    lossless fluid with the P velocity of the source's medium: 1/4π for a point explosion.

    Parameters
    ----------
    stack, source : the source's wavelet and delay play no part
    depth, offset : m, as for `shot_gather`
    frequency : Hz
    threads, progress : as for `shot_gather`

    >>> water = Fluid(density=1000, p_velocity=1500)
    >>> field = harmonic_field(Stack([water, water]), Source(depth=0), 0, [10, 1000], frequency=100)
    >>> field.transmission_loss.values.round(2).ravel().tolist()
    [20.0, 60.0]
    """
    from porowave.applications.traces._survey import Survey

    depth, offset = _checked(stack, source, depth, offset)
    hertz = checked_frequency(frequency)
    require_room(len(depth) * len(offset), 4 * len(hertz))
    survey = Survey(stack, source, depth, offset, hertz, threads, progress)
    values, error = survey.harmonics(hertz)
    slowness = np.sqrt(plane_waves(survey.medium, math.tau * hertz)[1][:, 0, SQUARED]).real
    reference = _pressure_at_one_metre(source, math.tau * hertz * slowness)
    loss = abs(values[0])
    loss /= reference[:, None, None]
    with np.errstate(divide="ignore"):
        np.log10(loss, out=loss)
    loss *= -20
    labelled_loss = ("frequency", "depth", "offset"), loss, {"units": "dB"}
    return _labelled(values, error, ("frequency", hertz, {"units": "Hz"}), survey, {}, transmission_loss=labelled_loss)


def require_room(receivers: int, samples: int, frequencies: int = 0, period: int = 0) -> None:
    """Refuse a request whose record, spectra and FFT, of these lengths, would not fit in memory."""
    needed = receivers * (24 * samples + 48 * frequencies + _BYTES_A_RECEIVER) + 200 * period
    if needed > 1e8 and needed > 0.9 * (free := free_memory()):
        raise InputError(
            f"this record needs {needed / 1e9:.3g} GB, and {free / 1e9:.1f} GB of memory is free; "
            "ask for fewer depths, offsets, time samples or frequencies, or a record that ends sooner"
        )


def _checked(stack: Stack, source: Source, depth: ArrayLike, offset: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    for given, kind in ((stack, Stack), (source, Source)):
        if not isinstance(given, kind):
            raise InputError(f"expected a {kind.__name__}, not {brief(given)}", kind.__name__.lower())
    axes = {"receivers.depth": depth, "receivers.offset": offset}
    depth, offset = (checked_axis(values, key) for key, values in axes.items())
    for key, values in zip(axes, (depth, offset), strict=True):
        if abs(values).max() > 1e12:
            raise InputError(f"{abs(values).max():g} m is beyond the limit of 1e12 m; check its exponent", key)
    # A range that passes through 0 may miss it by rounding, and so land in the wrong medium.
    rounding = 8 * np.finfo(float).eps * -min(depth.min(), 0)
    return np.where(abs(depth) <= rounding, 0.0, depth), offset


def _pressure_at_one_metre(source: Source, wavenumber: np.ndarray) -> np.ndarray:
    from scipy.special import hankel1

    is_force = source.kind == "vertical_force"
    if source.geometry == "line":
        return abs(wavenumber * hankel1(1, wavenumber) if is_force else hankel1(0, wavenumber)) / 4
    return np.hypot(1, wavenumber * is_force) / (4 * math.pi)


def _labelled(
    values: np.ndarray, error: np.ndarray, axis: tuple[Any, ...], survey: "Survey", about: dict[str, Any], **more: Any
) -> "xarray.Dataset":
    import xarray

    from porowave.applications.traces._survey import DOUBTFUL

    dims, source = (axis[0], "depth", "offset"), survey.source
    variables: dict[str, Any] = {
        name: (dims, array, {"units": unit}) for (name, unit), array in zip(_UNITS.items(), values, strict=True)
    }
    variables["error"] = (dims[-error.ndim :], error)
    coordinates = {
        axis[0]: axis,
        "depth": ("depth", survey.depth, {"units": "m"}),
        "offset": ("offset", survey.offset, {"units": "m"}),
    }
    worst = float(np.fmax.reduce(error, axis=None, initial=0.0))
    if worst > DOUBTFUL:
        *_, row, column = np.unravel_index(np.nanargmax(error), error.shape)
        warnings.warn(
            f"the estimated error reaches {worst:.1e}, at depth {survey.depth[row]:g} m and offset "
            f"{survey.offset[column]:g} m; the result's `error` has it for each receiver (docs/traces.md, Accuracy)",
            PorowaveWarning,
            stacklevel=3,
        )
    attributes = {
        "format": FORMAT,
        "porowave": __version__,
        "convention": "exp(-i omega t), z down",
        "source": str(source),
        "source_kind": source.kind,
        "source_geometry": source.geometry,
        "source_depth": source.depth,
        "interfaces": survey.interfaces[:1000],
        "quantity": survey.quantity,  # what a plot or a SEG-Y file shows
        "error_estimate": worst,
    }
    return xarray.Dataset(variables | more, coordinates, attributes | about)
