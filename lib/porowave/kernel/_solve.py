"""The compiled entry point: for each pack of points, the waves, the recursion up, the pass down and the output."""

import math
from collections.abc import Callable

import numpy as np

from porowave.kernel._arrays import (
    BELOW,
    FIRST_ROW,
    FORCE,
    MATERIAL,
    MATERIAL_P_WAVES,
    MATERIAL_WAVES,
    MOTION,
    P_WAVES,
    SHEAR,
    SQUARED,
    SYSTEM,
    VERTICAL,
    WAVES,
    Model,
    Output,
    Points,
    Workspace,
)
from porowave.kernel._energy import report, set_scales
from porowave.kernel._jit import entry_point, helper
from porowave.kernel._lanes import WIDTH, Lanes, dot, norm, phase_factor, reciprocal, repeat, sqrt, where_positive
from porowave.kernel._recursion import (
    Point,
    cross_interface,
    descend,
    fold,
    look_down,
    mix_shear,
    set_slownesses,
    set_waves,
)
from porowave.kernel._storage import LanesArray, as_lanes, only_plane, prefetch
from porowave.kernel._waves import set_plane_waves

# Exactly at grazing the incident and reflected waves are one and the same; q/s is kept this far from 0.
_GRAZING = 1e-20
# Single lanes can be reached only in memory, so values pass through these places in scratch[SYSTEM, 0].
_FREQUENCY, _DIRECTION = 0, 1
_DETERMINANT, _EXPONENT, _IS_DUE = 0, 1, 2


@helper
def _next_listed_points(model: Model, points: Points, start: int, columns: np.ndarray, scratch: LanesArray) -> bool:
    changed = start == points.start
    for n in range(WIDTH):
        place = min(start + n, points.stop - 1)
        column = int(points.directions[2, place])
        changed |= columns[n] != column
        columns[n] = column
        scratch[SYSTEM, 0, _FREQUENCY, n] = model.frequency[column]
        scratch[SYSTEM, 0, _DIRECTION, n] = complex(points.directions[0, place], points.directions[1, place])
    return changed


@helper
def _next_points(model: Model, points: Points, start: int, columns: np.ndarray, scratch: LanesArray) -> bool:
    """Put the lanes' frequencies and directions in scratch. Returns whether a frequency has changed."""
    count = points.directions.shape[1]
    if len(points.directions) == 3:
        return _next_listed_points(model, points, start, columns, scratch)
    column, place = divmod(start, count)
    changed = start == points.start
    if not changed and columns[0] == column and place + WIDTH <= count and len(points.directions) == 1:
        scratch[SYSTEM, 0, _FREQUENCY] = repeat(
            model.frequency[column]
        )  # the usual case: the next angles at the same frequency
        for n in range(WIDTH):
            scratch[SYSTEM, 0, _DIRECTION, n] = complex(points.directions[0, np.uintp(place + n)])
        return False
    for n in range(WIDTH):
        changed |= columns[n] != column
        columns[n] = column
        imaginary = points.directions[1, place] if len(points.directions) > 1 else 0.0
        scratch[SYSTEM, 0, _FREQUENCY, n], scratch[SYSTEM, 0, _DIRECTION, n] = (
            model.frequency[column],
            complex(points.directions[0, place], imaginary),
        )
        if start + n + 1 < points.stop:  # spare lanes repeat the last point
            place += 1
            if place == count:
                column, place = column + 1, 0
    return changed


@helper
def _incident_slowness(model: Model, squared: Lanes, direction: Lanes, is_angle: bool) -> tuple[Lanes, Lanes]:
    """p and q of the incident wave."""
    if not is_angle:
        q = sqrt(squared - direction * direction)
        q = where_positive(dot(q, -model.branch), -1.0 * q, q)
        return direction, where_positive(norm(q), q, _GRAZING * sqrt(squared))
    degrees = dot(direction, 1.0)
    sin = dot(phase_factor(degrees * (1 / 360)), 1j)
    cos = dot(phase_factor(dot(90.0 - where_positive(degrees, degrees, -1.0 * degrees), 1 / 360)), 1j) + _GRAZING
    # Borcherdt's propagation and attenuation vectors per unit ω, as |P| + i|A|: Im s² = 2|P||A|·cos γ.
    cos_gamma, sin_gamma = math.cos(model.attenuation_angle), math.sin(model.attenuation_angle)
    vectors = sqrt(dot(squared, 1.0) + dot(squared, 1j) * (1j / cos_gamma))
    along, across = dot(vectors, 1.0) + dot(vectors, 1j) * (1j * cos_gamma), dot(vectors, 1j) * (1j * sin_gamma)
    return along * sin - across * cos, along * cos + across * sin


@helper
def _add_logarithm(
    model: Model,
    m: int,
    product: Lanes,
    frequency: Lanes,
    waves: LanesArray,
    scratch: LanesArray,
    total: np.ndarray,
) -> Lanes:
    """Interface m's part of the stack's determinant. With exp(−iωqh)/q per wave, the sign of a layer's q drops out.

    A logarithm costs more than an interface, so the product is handed on until the top, or until it might overflow.
    """
    exponent = repeat(0.0)
    for j in range(model.layout[m, WAVES] if m else 0):
        product = product * reciprocal(waves[m, VERTICAL, j])
        exponent = exponent - waves[m, VERTICAL, j] * frequency * (1j * math.tau * model.thickness[m])
    is_due = where_positive(norm(product) - 1e100, 1.0, 1e-100 - norm(product)) if m else repeat(1.0)
    scratch[SYSTEM, 0, _DETERMINANT], scratch[SYSTEM, 0, _EXPONENT] = product, exponent
    scratch[SYSTEM, 0, _IS_DUE] = where_positive(is_due, 1.0, 0.0)
    for n in range(len(total)):
        total[n, 0] += scratch[SYSTEM, 0, _EXPONENT, n]
        if scratch[SYSTEM, 0, _IS_DUE, n].real:
            z = scratch[SYSTEM, 0, _DETERMINANT, n]
            total[n, 0] += complex(math.log(abs(z)), math.atan2(z.imag, z.real))
    return where_positive(is_due, 1.0, product)


@helper
def _prefetch_waves(layout: np.ndarray, m: int, material: LanesArray) -> None:
    """Thousands of media do not fit in the cache, so the next one is fetched while this one is solved."""
    k = layout[m, MATERIAL]
    prefetch(material, (k, 0, SHEAR))
    for j in range(layout[m, WAVES]):
        prefetch(material, (k, j, SQUARED))
        for n in range(layout[m, P_WAVES]):
            prefetch(material, (k, j, MOTION + n))
            prefetch(material, (k, j, FORCE + n))


@helper
def _ascend(model: Model, point: Point, work: Workspace, out: Output, start: int, filled: int) -> None:
    """Eqs. 1, 2 and 4 of the recursion, from the lower half-space up; or, with no incident wave, the determinant."""
    material, scratch = as_lanes(work.material), as_lanes(work.scratch)
    frequency, p = point[0], point[1]
    layout, last, deepest_kept = model.layout, len(model.layout) - 1, len(work.layout) - 2
    product = repeat(1.0)
    for m in range(last, -1, -1):
        plane = m if m <= deepest_kept else deepest_kept + (1 if m == last else 2)
        state, waves = only_plane(as_lanes(work.state), plane), only_plane(as_lanes(work.waves), plane)
        reflection = only_plane(as_lanes(work.reflection), plane)
        transmission = only_plane(as_lanes(work.transmission), plane)
        components, count = 2 + 2 * layout[m, P_WAVES], layout[m, WAVES]
        set_slownesses(model, m, point, material, waves)
        set_waves(model, m, point[0], point[1], material, state, waves)
        work.is_mixed[plane] = is_mixed = mix_shear(model, m, frequency, p, material, state, waves)
        if m > deepest_kept + 1:
            _prefetch_waves(layout, m - 1, material)
        if m == last:
            for component in range(components):
                for j in range(count):
                    scratch[BELOW, component, j] = state[m, component, j]
            continue
        determinant = cross_interface(model, m, scratch, state, reflection, transmission)
        if m:
            look_down(scratch, state, reflection, waves, m, components, count, is_mixed)
        if model.incident < 0:
            total = out.reflection[start : start + filled]
            product = _add_logarithm(model, m, product * determinant, frequency, waves, scratch, total)
        elif m >= deepest_kept and len(work.layout) < len(layout):
            fold(layout, m, m == deepest_kept, is_mixed, transmission, waves, scratch)


@entry_point
def solve_points(fingerprint: int) -> Callable[..., int]:
    def solve(model: Model, points: Points, work: Workspace, out: Output) -> int:
        """Fill `out`, which holds the whole grid. The workspace is left holding the last WIDTH points."""
        material, scratch = as_lanes(work.material), as_lanes(work.scratch)
        state, waves = as_lanes(work.state), as_lanes(work.waves)
        reflection, transmission = as_lanes(work.reflection), as_lanes(work.transmission)
        for start in range(points.start, points.stop, WIDTH):
            filled = min(WIDTH, points.stop - start)
            changed = _next_points(model, points, start, work.columns, scratch)
            frequency, direction = scratch[SYSTEM, 0, _FREQUENCY], scratch[SYSTEM, 0, _DIRECTION]
            for k in range(len(model.materials) if changed else 0):
                size, count = model.materials[k, MATERIAL_P_WAVES], model.materials[k, MATERIAL_WAVES]
                first_row = model.materials[k, FIRST_ROW]
                set_plane_waves(model.table, first_row, size, count, work.columns, scratch, material, k)
            if changed:
                set_scales(model, material)
            top = model.layout[0, MATERIAL]
            squared = material[top, model.incident, SQUARED] if model.incident >= 0 else repeat(0.0)
            p, q = _incident_slowness(model, squared, direction, points.are_angles)
            _ascend(model, (frequency, p, q, squared), work, out, start, filled)
            if model.incident >= 0:
                descend(work.layout, work.is_mixed, model.incident, state, reflection, transmission, waves)
                report(model, work.layout, out, start, filled, material, state, waves, scratch)
        return fingerprint

    return solve
