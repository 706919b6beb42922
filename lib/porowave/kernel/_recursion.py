"""The recursion on reflection matrices from the bottom up, and the pass back down for the amplitudes.

A state is (uₓ, τ_xz, u_z, τ_zz, w₁, −p₁, w₂, −p₂), with the stresses divided by iω·IMPEDANCE. In medium m, the columns
of D are the states of its downgoing waves, and those of U = Π·D of its upgoing ones: Π only turns the sign of the
components that are odd in z. E = diag exp(iωqh) carries a wave across the layer. The conditions at the interface below
m are A·(state above) = B·(state below).

    (1)  A·(D + U·R) = B·Y[m+1]·T               cross_interface: solved for R and T of all that lies below m
    (2)  Y[m] = D + U·E·R·E                     look_down: the state at the top of m; Y = D in the lower half-space
    (3)  u[m] = R·E·d[m],  d[m+1] = T·E·d[m]    descend: d[0] is the incident wave, and E = 1 in a half-space

A downgoing amplitude d is referred to the top of its layer, and an upgoing one u to the bottom. So only decaying phase
factors are formed, no layer is too thick, and the cost is linear in the layers.

Eq. 3 needs every R and T, which in a deep stack outgrow the processor's cache. Where only the half-spaces' waves are
wanted, the deeper layers are multiplied out on the way up, and forgotten:

    (4)  F[m] = F[m+1]·T·E,  d[last] = F[m]·d[m]    fold: F = 1 in the lower half-space
"""

import math

import numpy as np

from porowave.kernel._arrays import (
    ADDS,
    BELOW,
    COMPONENT,
    DOWN,
    END_TERM,
    EQUATION,
    FIRST_TERM,
    FORCE,
    IS_BELOW,
    MATERIAL,
    MIXED,
    MIXED_SHARE,
    MIXED_TURNED,
    MOTION,
    P_WAVES,
    PHASE,
    RETURNING,
    SHEAR,
    SQUARED,
    SYSTEM,
    TAU_XZ,
    TAU_ZZ,
    THROUGH,
    U_X,
    U_Z,
    UP,
    VERTICAL,
    WAVES,
    Model,
)
from porowave.kernel._jit import helper
from porowave.kernel._lanes import (
    Lanes,
    any_positive,
    dot,
    norm,
    phase_factor,
    reciprocal,
    repeat,
    sqrt,
    where_positive,
)
from porowave.kernel._storage import LanesArray

Point = tuple[Lanes, Lanes, Lanes, Lanes]  # the frequency, and the incident wave's p, q and s²


@helper
def parity(component: int) -> float:
    """The diagonal of Π."""
    return 1.0 if (component & 1) == (component > 1) else -1.0


@helper
def _vertical_slowness(squared: Lanes, point: Point, branch: complex, thickness: float, reach: float) -> Lanes:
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
def set_slownesses(model: Model, m: int, point: Point, material: LanesArray, waves: LanesArray) -> None:
    """q of each wave in medium m. In a loop of their own, the roots overlap in time."""
    for j in range(model.layout[m, WAVES]):
        squared = material[model.layout[m, MATERIAL], j, SQUARED]
        waves[m, VERTICAL, j] = _vertical_slowness(squared, point, model.branch, model.thickness[m], model.reach[m])


@helper
def set_waves(
    model: Model, m: int, frequency: Lanes, p: Lanes, material: LanesArray, state: LanesArray, waves: LanesArray
) -> None:
    """E and D of medium m from its q, polarised (p, q) for P and (q, −p) for S."""
    k, size, thickness = model.layout[m, MATERIAL], model.layout[m, P_WAVES], model.thickness[m]
    shear_p = material[k, 0, SHEAR] * p * 2.0
    for j in range(model.layout[m, WAVES]):
        q = waves[m, VERTICAL, j]
        waves[m, PHASE, j] = phase_factor(q * frequency * thickness) if thickness > 0 else repeat(1.0)
        solid = material[k, j, MOTION]
        direct = material[k, j, FORCE] - shear_p * p * solid
        along, down = (p, q) if j < size else (q, -1.0 * p)
        state[m, U_X, j] = along * solid
        state[m, TAU_XZ, j] = shear_p * q * solid if j < size else direct
        state[m, U_Z, j] = down * solid
        state[m, TAU_ZZ, j] = direct if j < size else shear_p * q * -1.0
        for fluid in range(1, size):
            state[m, U_Z + 2 * fluid, j] = down * material[k, j, MOTION + fluid]
            state[m, TAU_ZZ + 2 * fluid, j] = material[k, j, FORCE + fluid]


@helper
def mix_shear(
    model: Model, m: int, frequency: Lanes, p: Lanes, material: LanesArray, state: LanesArray, waves: LanesArray
) -> bool:
    """Far beyond their critical slownesses P1 and S tend to one static field, and any sum of them loses its digits.

    There S gives way to S − c·P1, whose state has closed forms that do not cancel. Crossing the layer then turns
    c(E_S − E_P1) of it into P1. Both numbers go in waves[m, MIXED]; in other lanes they are 0.
    Returns whether any lane is mixed.
    """
    k, s = model.layout[m, MATERIAL], model.layout[m, P_WAVES]
    if model.layout[m, WAVES] == s or (m == 0 and model.incident == s):
        return False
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
        state[m, U_Z + 2 * fluid, s] = where_positive(is_static, motion, state[m, U_Z + 2 * fluid, s])
        force = -1.0 * c * material[k, 0, FORCE + fluid]
        state[m, TAU_ZZ + 2 * fluid, s] = where_positive(is_static, force, state[m, TAU_ZZ + 2 * fluid, s])
    state[m, U_X, s] = where_positive(is_static, 0.0, state[m, U_X, s])
    state[m, TAU_XZ, s] = where_positive(
        is_static, material[k, s, FORCE] - 2.0 * material[k, 0, SHEAR] * gap, state[m, TAU_XZ, s]
    )

    x, series = (shear - fast) * reciprocal(q_s + q_p) * frequency * (1j * math.tau * model.thickness[m]), repeat(0.0)
    for n in range(12, 0, -1):  # exp(x) − 1
        series = (series + 1.0) * x * (1 / n)
    phases = where_positive(0.04 - norm(x), waves[m, PHASE, 0] * series, waves[m, PHASE, s] - waves[m, PHASE, 0])
    waves[m, MIXED, MIXED_SHARE], waves[m, MIXED, MIXED_TURNED] = c, c * phases
    return True


@helper
def _reduced(scratch: LanesArray, row: int, column: int, start: int, stop: int) -> Lanes:
    entry = scratch[SYSTEM, row, column]
    for n in range(start, stop):
        entry = entry - scratch[SYSTEM, row, n] * scratch[SYSTEM, n, column]
    return entry


@helper
def _eliminate(scratch: LanesArray, size: int, width: int) -> Lanes:
    """Solve scratch[SYSTEM] in place for its right sides, the columns from `size` to `width`; give its determinant."""
    determinant = repeat(1.0)
    for k in range(size):  # Crout's order: each entry is summed in registers and stored once
        largest, best_row = repeat(0.0), repeat(k)
        for row in range(k, size):
            entry = _reduced(scratch, row, k, 0, k)
            scratch[SYSTEM, row, k] = entry
            candidate = norm(entry) * (4.0 if row == k else 1.0)  # half the best pivot is as stable, and saves a swap
            best_row = where_positive(candidate - largest, row, best_row)
            largest = where_positive(candidate - largest, candidate, largest)
        for row in range(size - 1, k if any_positive(best_row - k) else size, -1):
            swap = best_row - (row - 0.5)
            if any_positive(swap):
                best_row = where_positive(swap, k, best_row)
                determinant = where_positive(swap, -1.0 * determinant, determinant)
                for column in range(width):
                    upper, lower = scratch[SYSTEM, k, column], scratch[SYSTEM, row, column]
                    scratch[SYSTEM, k, column] = where_positive(swap, lower, upper)
                    scratch[SYSTEM, row, column] = where_positive(swap, upper, lower)
        determinant = determinant * scratch[SYSTEM, k, k]
        inverse = reciprocal(scratch[SYSTEM, k, k])
        for column in range(k + 1, width):
            scratch[SYSTEM, k, column] = _reduced(scratch, k, column, 0, k) * inverse
    for row in range(size - 2, -1, -1):
        for column in range(size, width):
            scratch[SYSTEM, row, column] = _reduced(scratch, row, column, row + 1, size)
    return determinant


@helper
def look_down(
    scratch: LanesArray,
    state: LanesArray,
    reflection: LanesArray,
    waves: LanesArray,
    m: int,
    components: int,
    count: int,
    is_mixed: bool,
) -> None:
    """Eq. 2, into scratch[BELOW]: the state at the top of layer m per downgoing wave, with all that returns."""
    for i in range(count):
        for j in range(count):
            scratch[RETURNING, i, j] = waves[m, PHASE, i] * reflection[m, i, j] * waves[m, PHASE, j]
    if is_mixed:
        s, turned = count - 1, waves[m, MIXED, MIXED_TURNED]
        for i in range(count):
            scratch[RETURNING, i, s] = scratch[RETURNING, i, s] + waves[m, PHASE, i] * reflection[m, i, 0] * turned
            scratch[RETURNING, 0, i] = scratch[RETURNING, 0, i] + turned * reflection[m, s, i] * waves[m, PHASE, i]
        scratch[RETURNING, 0, s] = scratch[RETURNING, 0, s] + turned * reflection[m, s, 0] * turned
    for component in range(components):
        sign = parity(component)
        for j in range(count):
            returned = repeat(0.0)
            for i in range(count):
                returned = returned + state[m, component, i] * scratch[RETURNING, i, j]
            scratch[BELOW, component, j] = state[m, component, j] + sign * returned


@helper
def _put(scratch: LanesArray, row: int, column: int, value: Lanes, adds: int) -> None:
    scratch[SYSTEM, row, column] = scratch[SYSTEM, row, column] + value if adds else value


@helper
def cross_interface(
    model: Model, m: int, scratch: LanesArray, state: LanesArray, reflection: LanesArray, transmission: LanesArray
) -> Lanes:
    """Eq. 1: the reflection and transmission matrices of everything below medium m, and their system's determinant."""
    above, below = model.layout[m, WAVES], model.layout[m + 1, WAVES]
    size = above + below
    first, sources = (0, above) if m else (max(model.incident, 0), int(model.incident >= 0))
    for term in range(model.layout[m, FIRST_TERM], model.layout[m, END_TERM]):
        row, component, adds = model.terms[term, EQUATION], model.terms[term, COMPONENT], model.terms[term, ADDS]
        weight = model.weights[term]
        if model.terms[term, IS_BELOW]:
            for j in range(below):
                _put(scratch, row, above + j, -weight * scratch[BELOW, component, j], adds)
        else:
            upward = weight * parity(component)
            for j in range(above):
                _put(scratch, row, j, upward * state[m, component, j], adds)
            for j in range(sources):
                _put(scratch, row, size + j, -weight * state[m, component, first + j], adds)
    determinant = _eliminate(scratch, size, size + sources)
    for j in range(sources):
        for i in range(above):
            reflection[m, i, first + j] = scratch[SYSTEM, i, size + j]
        for i in range(below):
            transmission[m, i, first + j] = scratch[SYSTEM, above + i, size + j]
    return determinant


@helper
def fold(
    layout: np.ndarray,
    m: int,
    is_kept: bool,
    is_mixed: bool,
    transmission: LanesArray,
    waves: LanesArray,
    scratch: LanesArray,
) -> None:
    """Eq. 4. The deepest medium that is kept takes F·T for its T, as if it lay on the lower half-space."""
    count, below, leaving = layout[m, WAVES], layout[m + 1, WAVES], layout[len(layout) - 1, WAVES]
    is_first = m == len(layout) - 2
    for i in range(leaving):
        for j in range(count):
            total = transmission[m, i, j] if is_first else repeat(0.0)
            for n in range(0 if is_first else below):
                total = total + scratch[THROUGH, i, n] * transmission[m, n, j]
            scratch[SYSTEM, i, j] = total
    for i in range(leaving):
        for j in range(count):
            if is_kept:
                transmission[m, i, j] = scratch[SYSTEM, i, j]
            else:
                scratch[THROUGH, i, j] = scratch[SYSTEM, i, j] * waves[m, PHASE, j]
        if is_mixed and not is_kept:
            turned = scratch[SYSTEM, i, 0] * waves[m, MIXED, MIXED_TURNED]
            scratch[THROUGH, i, count - 1] = scratch[THROUGH, i, count - 1] + turned


@helper
def descend(
    layout: np.ndarray,
    is_mixed: np.ndarray,
    incident: int,
    state: LanesArray,
    reflection: LanesArray,
    transmission: LanesArray,
    waves: LanesArray,
) -> None:
    """Eq. 3: every wave's amplitude in every medium, with S unmixed again."""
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
                arriving = arriving + waves[m, DOWN, count - 1] * waves[m, MIXED, MIXED_TURNED]
            for i in range(count):
                waves[m, UP, i] = waves[m, UP, i] + reflection[m, i, j] * arriving
            for i in range(below):
                waves[m + 1, DOWN, i] = waves[m + 1, DOWN, i] + transmission[m, i, j] * arriving
    for m in range(last + 1):
        if is_mixed[m]:
            s, c = layout[m, P_WAVES], waves[m, MIXED, MIXED_SHARE]
            for direction in (DOWN, UP):
                waves[m, direction, 0] = waves[m, direction, 0] - c * waves[m, direction, s]
            for component in range(2 + 2 * s):
                state[m, component, s] = state[m, component, s] + c * state[m, component, 0]
