"""The solver's core: a recursion on reflection matrices from the bottom up, then one pass down for the fields.

Only decaying phase factors are formed, so no layer is too thick, and the cost is linear in the layers.
Scalars here are Lanes: each statement acts on several points at once.

A wave's state is (uₓ, τ_xz, u_z, τ_zz, w₁, −p₁, w₂, −p₂), with the stresses divided by iω·IMPEDANCE. Turning a wave
upwards changes only the sign of the components that are odd in z, so only the downgoing states are formed.
"""

import math
import threading
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from porowave.solver import _jit, _lanes
from porowave.solver._jit import helper
from porowave.solver._lanes import (
    WIDTH,
    any_positive,
    as_lanes,
    dot,
    gather,
    lane,
    norm,
    phase_factor,
    reciprocal,
    repeat,
    sqrt,
    where_positive,
)

IMPEDANCE = 1e6  # Pa·s/m: brings stresses to the size of displacements, for the pivoting
VERTICAL, PHASE, DOWN, UP = range(4)  # rows of Workspace.waves


class Model(NamedTuple):
    """A stack over a block of frequencies."""

    table: np.ndarray  # [entry, frequency]: per medium G, then per wave s², v and ρ·v
    layout: np.ndarray  # [medium]: first entry, P waves, all waves, and the range of terms of the interface below
    thickness: np.ndarray  # [medium], 0 for a half-space
    reach: np.ndarray  # [medium]: a wave that would grow e-fold over this distance is counted as going the other way
    terms: np.ndarray  # [term]: equation, 0 above or 1 below, component of the state
    weights: np.ndarray  # [term]
    branch: complex  # q is taken with Re(q·conj(branch)) ≥ 0
    incident: int  # index of the incident wave, or −1 to get the determinant instead


class Points(NamedTuple):
    column: np.ndarray  # [point]: its frequency's column in the table, rising; padded to a multiple of WIDTH
    values: np.ndarray  # [frequency, p, incident q, incident s²; point]


class Workspace(NamedTuple):
    """Arrays of Lanes, one set per thread. Upgoing amplitudes are referred to a layer's bottom, downgoing to its top."""

    state: np.ndarray  # [medium, component, wave]
    reflection: np.ndarray  # [medium, up, down] at the interface below
    transmission: np.ndarray  # [medium, down below, down] at the interface below
    waves: np.ndarray  # [medium, VERTICAL | PHASE | DOWN | UP, wave]
    scratch: np.ndarray  # [system | state below | reflection below, row, column]
    index: np.ndarray  # WIDTH integers, twice: the current points and their columns


class Output(NamedTuple):
    slot: np.ndarray  # [top | bottom, wave]: the wave's place among the labels
    gain: np.ndarray  # [top's waves then bottom's, frequency]: coefficient per unit amplitude
    reflection: np.ndarray  # [point, label]; its first column takes the log-determinant
    transmission: np.ndarray
    reflected_energy: np.ndarray
    transmitted_energy: np.ndarray
    absorbed_energy: np.ndarray  # [point]
    interference_energy: np.ndarray


@helper
def _parity(component: int) -> float:
    return 1.0 if (component & 1) == (component > 1) else -1.0


@helper
def _vertical_slowness(squared: Any, point: Any, branch: complex, thickness: float, reach: float) -> Any:
    frequency, p, incident_q, incident_squared = point
    # Near grazing s² − p² cancels, while the incident q is known to every digit.
    q_squared = where_positive(
        norm(p) - norm(incident_q), (squared - incident_squared) + incident_q * incident_q, squared - p * p
    )
    differs = norm(squared - incident_squared)
    if thickness > 0 and any_positive(1e-20 * norm(squared) - norm(q_squared)):
        # At q = 0 a layer's up and down waves coincide. The answer is smooth in q², so step aside, by as much as
        # makes the error of the step equal that of rounding: about 1e-10.
        omega_h = frequency * (math.tau * thickness)
        floor = 1e-10 * squared * reciprocal(1.0 + omega_h * omega_h * sqrt(norm(squared)))
        q_squared = where_positive(norm(floor) - norm(q_squared), floor, q_squared)
    q = sqrt(q_squared)
    q = where_positive(differs, where_positive(dot(q, -branch), -1.0 * q, q), incident_q)
    return where_positive(dot(q * frequency, -1j * math.tau * reach) - 1.0, -1.0 * q, q)


@helper
def _set_waves(model: Model, m: int, point: Any, columns: np.ndarray, state: Any, waves: Any) -> None:
    """The downgoing states of medium m, polarised (p, q) for P and (q, −p) for S."""
    table, entry, size, count = model.table, model.layout[m, 0], model.layout[m, 1], model.layout[m, 2]
    frequency, p = point[0], point[1]
    thickness = model.thickness[m]
    shear_p = gather(table, entry, columns) * p * 2.0
    for j in range(count):
        first = entry + 1 + j * (1 + 2 * size)
        q = _vertical_slowness(gather(table, first, columns), point, model.branch, thickness, model.reach[m])
        waves[m, VERTICAL, j] = q
        waves[m, PHASE, j] = phase_factor(q * frequency * thickness) if thickness > 0 else repeat(1.0)
        solid = gather(table, first + 1, columns)
        direct = gather(table, first + 1 + size, columns) - shear_p * p * solid
        along, down = (p, q) if j < size else (q, -1.0 * p)
        state[m, 0, j] = along * solid
        state[m, 1, j] = shear_p * q * solid if j < size else direct
        state[m, 2, j] = down * solid
        state[m, 3, j] = direct if j < size else shear_p * q * -1.0
        for fluid in range(1, size):
            state[m, 2 + 2 * fluid, j] = down * gather(table, first + 1 + fluid, columns)
            state[m, 3 + 2 * fluid, j] = gather(table, first + 1 + size + fluid, columns)


@helper
def _eliminate(scratch: Any, size: int, width: int) -> Any:
    """Solve scratch[0, :size, :size] in place for the columns up to `width`, and return its determinant."""
    determinant = repeat(1.0)
    for k in range(size):
        largest = norm(scratch[0, k, k])
        for row in range(k + 1, size):
            candidate = norm(scratch[0, row, k])
            swap = candidate - 4.0 * largest  # a pivot within half of the best is as stable, and saves swaps
            if any_positive(swap):
                largest = where_positive(swap, candidate, largest)
                determinant = where_positive(swap, -1.0 * determinant, determinant)
                for column in range(k, width):
                    upper, lower = scratch[0, k, column], scratch[0, row, column]
                    scratch[0, k, column] = where_positive(swap, lower, upper)
                    scratch[0, row, column] = where_positive(swap, upper, lower)
        determinant = determinant * scratch[0, k, k]
        inverse = reciprocal(scratch[0, k, k])
        for column in range(k + 1, width):
            scaled = scratch[0, k, column] * inverse
            scratch[0, k, column] = scaled
            for row in range(k + 1, size):
                scratch[0, row, column] = scratch[0, row, column] - scratch[0, row, k] * scaled
    for k in range(size - 1, 0, -1):
        for column in range(size, width):
            known = scratch[0, k, column]
            for row in range(k):
                scratch[0, row, column] = scratch[0, row, column] - scratch[0, row, k] * known
    return determinant


@helper
def _look_down(scratch: Any, state: Any, reflection: Any, waves: Any, m: int, components: int, count: int) -> None:
    """Put in scratch[1] the state at the top of layer m per downgoing wave, with all that returns from below."""
    for i in range(count):
        for j in range(count):
            scratch[2, i, j] = waves[m, PHASE, i] * reflection[m, i, j] * waves[m, PHASE, j]
    for component in range(components):
        sign = _parity(component)
        for j in range(count):
            returned = repeat(0.0)
            for i in range(count):
                returned = returned + state[m, component, i] * scratch[2, i, j]
            scratch[1, component, j] = state[m, component, j] + sign * returned


@helper
def _cross_interface(model: Model, m: int, scratch: Any, state: Any, reflection: Any, transmission: Any) -> Any:
    """The reflection and transmission matrices of everything below medium m, and their system's determinant."""
    above, below = model.layout[m, 2], model.layout[m + 1, 2]
    size = above + below
    first, sources = (0, above) if m else (max(model.incident, 0), int(model.incident >= 0))
    for row in range(size):
        for column in range(size + sources):
            scratch[0, row, column] = repeat(0.0)
    for term in range(model.layout[m, 3], model.layout[m, 4]):
        row, component, weight = model.terms[term, 0], model.terms[term, 2], model.weights[term]
        if model.terms[term, 1]:
            for j in range(below):
                scratch[0, row, above + j] = scratch[0, row, above + j] - weight * scratch[1, component, j]
        else:
            for j in range(above):
                scratch[0, row, j] = scratch[0, row, j] + weight * _parity(component) * state[m, component, j]
            for j in range(sources):
                scratch[0, row, size + j] = scratch[0, row, size + j] - weight * state[m, component, first + j]
    determinant = _eliminate(scratch, size, size + sources)
    for j in range(sources):
        for i in range(above):
            reflection[m, i, first + j] = scratch[0, i, size + j]
        for i in range(below):
            transmission[m, i, first + j] = scratch[0, above + i, size + j]
    return determinant


@helper
def _flux(state: Any, waves: Any, m: int, components: int, count: int, at_top: bool) -> Any:
    """The downward energy flux of the whole field at the top or bottom of medium m."""
    flux = repeat(0.0)
    for pair in range(0, components, 2):
        motion, force = repeat(0.0), repeat(0.0)
        sign = _parity(pair)
        for j in range(count):
            down, up, phase = waves[m, DOWN, j], sign * waves[m, UP, j], waves[m, PHASE, j]
            down, up = (down, up * phase) if at_top else (down * phase, up)
            motion = motion + state[m, pair, j] * (down + up)
            force = force + state[m, pair + 1, j] * (down - up)
        flux = flux + dot(force, motion)
    return flux


@helper
def _own_flux(state: Any, m: int, components: int, j: int) -> Any:
    flux = repeat(0.0)
    for pair in range(0, components, 2):
        flux = flux + dot(state[m, pair + 1, j], state[m, pair, j])
    return flux


@helper
def _descend(layout: np.ndarray, incident: int, state: Any, reflection: Any, transmission: Any, waves: Any) -> Any:
    """Every wave's amplitude in every medium. Returns the flux lost inside the layers."""
    last = len(layout) - 1
    for j in range(layout[0, 2]):
        waves[0, DOWN, j] = repeat(1.0 if j == incident else 0.0)
    lost = repeat(0.0)
    for m in range(last):
        components, count, below = 2 + 2 * layout[m, 1], layout[m, 2], layout[m + 1, 2]
        for i in range(count):
            waves[m, UP, i] = repeat(0.0)
        for i in range(below):
            waves[m + 1, DOWN, i] = waves[m + 1, UP, i] = repeat(0.0)
        for j in range(0 if m else incident, count if m else incident + 1):
            arriving = waves[m, DOWN, j] * waves[m, PHASE, j]
            for i in range(count):
                waves[m, UP, i] = waves[m, UP, i] + reflection[m, i, j] * arriving
            for i in range(below):
                waves[m + 1, DOWN, i] = waves[m + 1, DOWN, i] + transmission[m, i, j] * arriving
        for face in range(2 if m else 0):
            lost = lost + (1 - 2 * face) * _flux(state, waves, m, components, count, face == 0)
    return lost


@helper
def _report(model: Model, out: Output, start: int, columns: np.ndarray, lost: Any, state: Any, waves: Any) -> None:
    """Write the coefficients, and each share of the incident flux."""
    layout, incident, filled = model.layout, model.incident, min(WIDTH, len(out.absorbed_energy) - start)
    components = 2 + 2 * layout[0, 1]
    incoming = _own_flux(state, np.intp(0), components, incident)
    motion, force = repeat(0.0), repeat(0.0)
    for pair in range(0, components, 2):
        motion, force = motion + norm(state[0, pair, incident]), force + norm(state[0, pair + 1, incident])
    per_incoming = where_positive(norm(incoming) - 1e-30 * motion * force, reciprocal(incoming), math.nan)
    cross_terms = incoming
    for side in range(2):
        m = side * (len(layout) - 1)
        components, count = 2 + 2 * layout[m, 1], layout[m, 2]
        coefficients = out.transmission if side else out.reflection
        shares = out.transmitted_energy if side else out.reflected_energy
        cross_terms = cross_terms + (2 * side - 1) * _flux(state, waves, m, components, count, side == 1)
        for j in range(count):
            amplitude = waves[m, DOWN if side else UP, j]
            flux = norm(amplitude) * _own_flux(state, m, components, j)
            cross_terms = cross_terms - flux
            coefficient, share = amplitude * gather(out.gain, side * layout[0, 2] + j, columns), flux * per_incoming
            for n in range(filled):
                coefficients[start + n, out.slot[side, j]] = lane(coefficient, n)
                shares[start + n, out.slot[side, j]] = lane(share, n).real
    lost, cross_terms = lost * per_incoming, cross_terms * per_incoming
    for n in range(filled):
        out.absorbed_energy[start + n] = lane(lost, n).real
        out.interference_energy[start + n] = lane(cross_terms, n).real


@helper
def _add_logarithm(total: np.ndarray, start: int, factor: Any, exponent: Any) -> None:
    for n in range(min(WIDTH, len(total) - start)):
        z = lane(factor, n)
        total[start + n, 0] += complex(math.log(abs(z)), math.atan2(z.imag, z.real)) + lane(exponent, n)


def _entry_point() -> Any:
    # numba's cache watches only this file, but its key includes what a function closes over.
    sources = zlib.crc32(b"".join(Path(str(module.__file__)).read_bytes() for module in (_lanes, _jit)))

    def solve_points(model: Model, points: Points, work: Workspace, out: Output) -> int:
        state, waves, scratch = as_lanes(work.state), as_lanes(work.waves), as_lanes(work.scratch)
        reflection, transmission = as_lanes(work.reflection), as_lanes(work.transmission)
        layout, last, here, columns = model.layout, len(model.layout) - 1, work.index[0], work.index[1]
        for start in range(0, len(points.column), WIDTH):
            for n in range(WIDTH):
                here[n], columns[n] = start + n, points.column[start + n]
            values = points.values
            point = gather(values, 0, here), gather(values, 1, here), gather(values, 2, here), gather(values, 3, here)
            for m in range(last, -1, -1):
                components, count = 2 + 2 * layout[m, 1], layout[m, 2]
                _set_waves(model, m, point, columns, state, waves)
                if m == last:
                    for component in range(components):
                        for j in range(count):
                            scratch[1, component, j] = state[m, component, j]
                    continue
                determinant = _cross_interface(model, m, scratch, state, reflection, transmission)
                if m:
                    _look_down(scratch, state, reflection, waves, m, components, count)
                if model.incident < 0:
                    # With exp(−iωqh)/q for each wave of a layer, the sign of that q drops out.
                    exponent = repeat(0.0)
                    for j in range(count if m else 0):
                        determinant = determinant * reciprocal(waves[m, VERTICAL, j])
                        exponent = exponent - waves[m, VERTICAL, j] * point[0] * (1j * math.tau * model.thickness[m])
                    _add_logarithm(out.reflection, start, determinant, exponent)
            if model.incident >= 0:
                lost = _descend(layout, model.incident, state, reflection, transmission, waves)
                _report(model, out, start, columns, lost, state, waves)
        return sources

    return solve_points


_compiled: list[Any] = []
_compiling = threading.Lock()


def solve_points(model: Model, points: Points, work: Workspace, out: Output) -> None:
    """Fill `out`. The workspace is left holding the last WIDTH points."""
    with _compiling:
        if not _compiled:
            _compiled.append(_jit.compile_entry(_entry_point(), (model, points, work, out)))
    _compiled[0](model, points, work, out)
