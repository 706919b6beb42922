"""The recursion on reflection matrices from the bottom up, and the pass back down for the amplitudes.

Only decaying phase factors are formed, so no layer is too thick, and the cost is linear in the layers.
Scalars here are Lanes: each statement acts on several points at once.

A wave's state is (uₓ, τ_xz, u_z, τ_zz, w₁, −p₁, w₂, −p₂), with the stresses divided by iω·IMPEDANCE. Turning a wave
upwards changes only the sign of the components that are odd in z, so only the downgoing states are formed.
"""

import math
from typing import Any

import numpy as np

from porowave._jit import helper
from porowave._lanes import any_positive, dot, norm, phase_factor, reciprocal, repeat, sqrt, where_positive
from porowave.media._waves import FORCE, MOTION, SHEAR, SQUARED

VERTICAL, PHASE, DOWN, UP, MIXED = range(5)  # rows of Workspace.waves
MATERIAL, P_WAVES, WAVES, FIRST_TERM, END_TERM = range(5)  # columns of Model.layout


@helper
def parity(component: int) -> float:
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
def set_waves(model: Any, m: int, point: Any, material: Any, state: Any, waves: Any) -> None:
    """The downgoing states of medium m, polarised (p, q) for P and (q, −p) for S."""
    k, size, thickness = model.layout[m, MATERIAL], model.layout[m, P_WAVES], model.thickness[m]
    frequency, p = point[0], point[1]
    shear_p = material[k, 0, SHEAR] * p * 2.0
    for j in range(model.layout[m, WAVES]):
        q = _vertical_slowness(material[k, j, SQUARED], point, model.branch, thickness, model.reach[m])
        waves[m, VERTICAL, j] = q
    for j in range(model.layout[m, WAVES]):  # a loop of its own, so that the roots above overlap in time
        q = waves[m, VERTICAL, j]
        waves[m, PHASE, j] = phase_factor(q * frequency * thickness) if thickness > 0 else repeat(1.0)
        solid = material[k, j, MOTION]
        direct = material[k, j, FORCE] - shear_p * p * solid
        along, down = (p, q) if j < size else (q, -1.0 * p)
        state[m, 0, j] = along * solid
        state[m, 1, j] = shear_p * q * solid if j < size else direct
        state[m, 2, j] = down * solid
        state[m, 3, j] = direct if j < size else shear_p * q * -1.0
        for fluid in range(1, size):
            state[m, 2 + 2 * fluid, j] = down * material[k, j, MOTION + fluid]
            state[m, 3 + 2 * fluid, j] = material[k, j, FORCE + fluid]


@helper
def mix_shear(model: Any, m: int, point: Any, material: Any, state: Any, waves: Any) -> bool:
    """Far beyond their critical slownesses P1 and S tend to one static field, and any sum of them loses its digits.

    There S gives way to S − c·P1, whose state has closed forms that do not cancel. Crossing the layer then turns
    c(E_S − E_P1) of it into P1. Both numbers go in waves[m, MIXED]; in other lanes they are 0.
    Returns whether any lane is mixed.
    """
    k, s = model.layout[m, MATERIAL], model.layout[m, P_WAVES]
    if model.layout[m, WAVES] == s or (m == 0 and model.incident == s):
        return False
    frequency, p = point[0], point[1]
    q_p, q_s, solid = waves[m, VERTICAL, 0], waves[m, VERTICAL, s], material[k, 0, MOTION]
    is_static = where_positive(norm(solid) - 0.25, 0.05 * norm(p * p) - norm(p * p + q_p * q_s), 0.0)
    if not any_positive(is_static):
        return False
    fast, shear, per_p = material[k, 0, SQUARED], material[k, s, SQUARED], reciprocal(p)
    gap = (p * p * (fast + shear) - fast * shear) * reciprocal(p * p - q_p * q_s)  # p² + q_P·q_S
    c = where_positive(is_static, q_s * per_p * reciprocal(solid), 0.0)
    for fluid in range(s):  # 0 is the solid
        fast_motion = material[k, 0, MOTION + fluid] * reciprocal(solid)
        motion = p * (fast_motion - material[k, s, MOTION + fluid]) - gap * per_p * fast_motion
        state[m, 2 + 2 * fluid, s] = where_positive(is_static, motion, state[m, 2 + 2 * fluid, s])
        force = -1.0 * c * material[k, 0, FORCE + fluid]
        state[m, 3 + 2 * fluid, s] = where_positive(is_static, force, state[m, 3 + 2 * fluid, s])
    state[m, 0, s] = where_positive(is_static, 0.0, state[m, 0, s])
    state[m, 1, s] = where_positive(
        is_static, material[k, s, FORCE] - 2.0 * material[k, 0, SHEAR] * gap, state[m, 1, s]
    )

    x, series = (shear - fast) * reciprocal(q_s + q_p) * frequency * (1j * math.tau * model.thickness[m]), repeat(0.0)
    for n in range(12, 0, -1):  # exp(x) − 1
        series = (series + 1.0) * x * (1 / n)
    phases = where_positive(0.04 - norm(x), waves[m, PHASE, 0] * series, waves[m, PHASE, s] - waves[m, PHASE, 0])
    waves[m, MIXED, 0], waves[m, MIXED, 1] = c, c * phases
    return True


@helper
def _reduced(scratch: Any, row: int, column: int, start: int, stop: int) -> Any:
    entry = scratch[0, row, column]
    for n in range(start, stop):
        entry = entry - scratch[0, row, n] * scratch[0, n, column]
    return entry


@helper
def _eliminate(scratch: Any, size: int, width: int) -> Any:
    """Solve scratch[0, :size, :size] in place for the columns up to `width`, and return its determinant."""
    determinant = repeat(1.0)
    for k in range(size):  # Crout's order: each entry is summed in registers and stored once
        largest, best_row = repeat(0.0), repeat(k)
        for row in range(k, size):
            entry = _reduced(scratch, row, k, 0, k)
            scratch[0, row, k] = entry
            candidate = norm(entry) * (4.0 if row == k else 1.0)  # half the best pivot is as stable, and saves a swap
            best_row = where_positive(candidate - largest, row, best_row)
            largest = where_positive(candidate - largest, candidate, largest)
        for row in range(size - 1, k if any_positive(best_row - k) else size, -1):
            swap = best_row - (row - 0.5)
            if any_positive(swap):
                best_row = where_positive(swap, k, best_row)
                determinant = where_positive(swap, -1.0 * determinant, determinant)
                for column in range(width):
                    upper, lower = scratch[0, k, column], scratch[0, row, column]
                    scratch[0, k, column] = where_positive(swap, lower, upper)
                    scratch[0, row, column] = where_positive(swap, upper, lower)
        determinant = determinant * scratch[0, k, k]
        inverse = reciprocal(scratch[0, k, k])
        for column in range(k + 1, width):
            scratch[0, k, column] = _reduced(scratch, k, column, 0, k) * inverse
    for row in range(size - 2, -1, -1):
        for column in range(size, width):
            scratch[0, row, column] = _reduced(scratch, row, column, row + 1, size)
    return determinant


@helper
def look_down(
    scratch: Any, state: Any, reflection: Any, waves: Any, m: int, components: int, count: int, is_mixed: bool
) -> None:
    """Put in scratch[1] the state at the top of layer m per downgoing wave, with all that returns from below."""
    for i in range(count):
        for j in range(count):
            scratch[2, i, j] = waves[m, PHASE, i] * reflection[m, i, j] * waves[m, PHASE, j]
    if is_mixed:
        s, turned = count - 1, waves[m, MIXED, 1]
        for i in range(count):
            scratch[2, i, s] = scratch[2, i, s] + waves[m, PHASE, i] * reflection[m, i, 0] * turned
            scratch[2, 0, i] = scratch[2, 0, i] + turned * reflection[m, s, i] * waves[m, PHASE, i]
        scratch[2, 0, s] = scratch[2, 0, s] + turned * reflection[m, s, 0] * turned
    for component in range(components):
        sign = parity(component)
        for j in range(count):
            returned = repeat(0.0)
            for i in range(count):
                returned = returned + state[m, component, i] * scratch[2, i, j]
            scratch[1, component, j] = state[m, component, j] + sign * returned


@helper
def _put(scratch: Any, row: int, column: int, value: Any, adds: int) -> None:
    scratch[0, row, column] = scratch[0, row, column] + value if adds else value


@helper
def cross_interface(model: Any, m: int, scratch: Any, state: Any, reflection: Any, transmission: Any) -> Any:
    """The reflection and transmission matrices of everything below medium m, and their system's determinant."""
    above, below = model.layout[m, WAVES], model.layout[m + 1, WAVES]
    size = above + below
    first, sources = (0, above) if m else (max(model.incident, 0), int(model.incident >= 0))
    for term in range(model.layout[m, FIRST_TERM], model.layout[m, END_TERM]):
        row, component, adds = model.terms[term, 0], model.terms[term, 2], model.terms[term, 3]
        weight = model.weights[term]
        if model.terms[term, 1]:
            for j in range(below):
                _put(scratch, row, above + j, -weight * scratch[1, component, j], adds)
        else:
            upward = weight * parity(component)
            for j in range(above):
                _put(scratch, row, j, upward * state[m, component, j], adds)
            for j in range(sources):
                _put(scratch, row, size + j, -weight * state[m, component, first + j], adds)
    determinant = _eliminate(scratch, size, size + sources)
    for j in range(sources):
        for i in range(above):
            reflection[m, i, first + j] = scratch[0, i, size + j]
        for i in range(below):
            transmission[m, i, first + j] = scratch[0, above + i, size + j]
    return determinant


@helper
def descend(
    layout: np.ndarray, is_mixed: np.ndarray, incident: int, state: Any, reflection: Any, transmission: Any, waves: Any
) -> None:
    """Every wave's amplitude in every medium, with S unmixed again."""
    last = len(layout) - 1
    for j in range(layout[0, WAVES]):
        waves[0, DOWN, j] = repeat(1.0 if j == incident else 0.0)
    for m in range(last):
        count, below = layout[m, WAVES], layout[m + 1, WAVES]
        for i in range(count):
            waves[m, UP, i] = repeat(0.0)
        for i in range(below):
            waves[m + 1, DOWN, i] = waves[m + 1, UP, i] = repeat(0.0)
        for j in range(0 if m else incident, count if m else incident + 1):
            arriving = waves[m, DOWN, j] * waves[m, PHASE, j]
            if j == 0 and is_mixed[m]:
                arriving = arriving + waves[m, DOWN, count - 1] * waves[m, MIXED, 1]
            for i in range(count):
                waves[m, UP, i] = waves[m, UP, i] + reflection[m, i, j] * arriving
            for i in range(below):
                waves[m + 1, DOWN, i] = waves[m + 1, DOWN, i] + transmission[m, i, j] * arriving
    for m in range(last + 1):
        if is_mixed[m]:
            s, c = layout[m, P_WAVES], waves[m, MIXED, 0]
            for direction in (DOWN, UP):
                waves[m, direction, 0] = waves[m, direction, 0] - c * waves[m, direction, s]
            for component in range(2 + 2 * s):
                state[m, component, s] = state[m, component, s] + c * state[m, component, 0]
