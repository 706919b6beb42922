"""The compiled entry point, and the flat arrays that it reads and writes."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from porowave._jit import entry_point, helper
from porowave._lanes import WIDTH, as_lanes, dot, norm, phase_factor, reciprocal, repeat, sqrt, where_positive
from porowave.media._waves import SQUARED, set_plane_waves
from porowave.solver._energy import report, set_scales
from porowave.solver._recursion import (
    MATERIAL,
    P_WAVES,
    VERTICAL,
    WAVES,
    cross_interface,
    descend,
    look_down,
    mix_shear,
    set_waves,
)

# Exactly at grazing the incident and reflected waves are one and the same; q/s is kept this far from 0.
_GRAZING = 1e-20


class Model(NamedTuple):
    """A stack over a block of frequencies."""

    frequency: np.ndarray  # complex
    table: np.ndarray  # [row, frequency]: G, K and ρ of each distinct medium
    materials: np.ndarray  # [distinct medium]: first row, P waves, all waves
    layout: np.ndarray  # [medium]: MATERIAL, P_WAVES, WAVES, and the range of terms of the interface below
    thickness: np.ndarray  # [medium], 0 for a half-space
    reach: np.ndarray  # [medium]: a wave that would grow e-fold over this distance is counted as going the other way
    terms: np.ndarray  # [term]: equation, 0 above or 1 below, component of the state, whether it adds to the last
    weights: np.ndarray  # [term]
    branch: complex  # q is taken with Re(q·conj(branch)) ≥ 0
    incident: int  # index of the incident wave, or −1 to get the determinant instead
    attenuation_angle: float  # radians
    as_potential: bool  # whether coefficients are ratios of potentials, not of displacements


class Points(NamedTuple):
    """The points from `start` to `stop` of the grid (frequency, direction)."""

    directions: np.ndarray  # [real and perhaps imaginary part, direction]: degrees, or slownesses
    are_angles: bool
    start: int
    stop: int


class Workspace(NamedTuple):
    """Arrays of Lanes, one set per thread. An amplitude is referred to the face of the layer that its wave leaves."""

    material: np.ndarray  # [distinct medium, wave, property]
    state: np.ndarray  # [medium, component, wave]
    reflection: np.ndarray  # [medium, up, down] at the interface below
    transmission: np.ndarray  # [medium, down below, down] at the interface below
    waves: np.ndarray  # [medium, VERTICAL | PHASE | DOWN | UP | MIXED, wave]
    scratch: np.ndarray  # [system | state below | reflection below, row, column]
    is_mixed: np.ndarray  # [medium]
    columns: np.ndarray  # [lane]: the index of its frequency


class Output(NamedTuple):
    slot: np.ndarray  # [top | bottom, wave]: the wave's place among the labels
    reflection: np.ndarray  # [point, label]; its first column takes the log-determinant
    transmission: np.ndarray
    reflected_energy: np.ndarray
    transmitted_energy: np.ndarray
    absorbed_energy: np.ndarray  # [point]
    interference_energy: np.ndarray


@helper
def _next_points(model: Model, points: Points, start: int, columns: np.ndarray, scratch: Any) -> bool:
    """Put the lanes' frequencies and directions in scratch[0, 0]. Returns whether a frequency has changed."""
    count = points.directions.shape[1]
    column, place = divmod(start, count)
    changed = start == points.start
    if not changed and columns[0] == column and place + WIDTH <= count and len(points.directions) == 1:
        scratch[0, 0, 0] = repeat(model.frequency[column])  # the usual case: the next angles at the same frequency
        for n in range(WIDTH):
            scratch[0, 0, 1, n] = complex(points.directions[0, np.uintp(place + n)])
        return False
    for n in range(WIDTH):
        changed |= columns[n] != column
        columns[n] = column
        imaginary = points.directions[1, place] if len(points.directions) > 1 else 0.0
        scratch[0, 0, 0, n], scratch[0, 0, 1, n] = (
            model.frequency[column],
            complex(points.directions[0, place], imaginary),
        )
        if start + n + 1 < points.stop:  # spare lanes repeat the last point
            place += 1
            if place == count:
                column, place = column + 1, 0
    return changed


@helper
def _incident_slowness(model: Model, squared: Any, direction: Any, is_angle: bool) -> Any:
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
    model: Model, m: int, determinant: Any, frequency: Any, waves: Any, scratch: Any, total: Any
) -> None:
    """Interface m's part of the stack's determinant. With exp(−iωqh)/q per wave, the sign of a layer's q drops out."""
    exponent = repeat(0.0)
    for j in range(model.layout[m, WAVES] if m else 0):
        determinant = determinant * reciprocal(waves[m, VERTICAL, j])
        exponent = exponent - waves[m, VERTICAL, j] * frequency * (1j * math.tau * model.thickness[m])
    scratch[0, 0, 0], scratch[0, 0, 1] = determinant, exponent
    for n in range(len(total)):
        z = scratch[0, 0, 0, n]
        total[n, 0] += complex(math.log(abs(z)), math.atan2(z.imag, z.real)) + scratch[0, 0, 1, n]


@entry_point
def solve_points(fingerprint: int) -> Callable[..., int]:
    def solve(model: Model, points: Points, work: Workspace, out: Output) -> int:
        """Fill `out`, which holds the whole grid. The workspace is left holding the last WIDTH points."""
        material, state, waves = as_lanes(work.material), as_lanes(work.state), as_lanes(work.waves)
        reflection, transmission, scratch = (
            as_lanes(work.reflection),
            as_lanes(work.transmission),
            as_lanes(work.scratch),
        )
        layout, last = model.layout, len(model.layout) - 1
        for start in range(points.start, points.stop, WIDTH):
            filled = min(WIDTH, points.stop - start)
            changed = _next_points(model, points, start, work.columns, scratch)
            frequency, direction = scratch[0, 0, 0], scratch[0, 0, 1]
            for k in range(len(model.materials) if changed else 0):
                first, size, count = model.materials[k, 0], model.materials[k, 1], model.materials[k, 2]
                set_plane_waves(model.table, first, size, count, work.columns, scratch, material, k)
            if changed:
                set_scales(model, material)
            squared = material[layout[0, MATERIAL], model.incident, SQUARED] if model.incident >= 0 else repeat(0.0)
            p, q = _incident_slowness(model, squared, direction, points.are_angles)
            for m in range(last, -1, -1):
                components, count = 2 + 2 * layout[m, P_WAVES], layout[m, WAVES]
                set_waves(model, m, (frequency, p, q, squared), material, state, waves)
                work.is_mixed[m] = mix_shear(model, m, (frequency, p), material, state, waves)
                if m == last:
                    for component in range(components):
                        for j in range(count):
                            scratch[1, component, j] = state[m, component, j]
                    continue
                determinant = cross_interface(model, m, scratch, state, reflection, transmission)
                if m:
                    look_down(scratch, state, reflection, waves, m, components, count, work.is_mixed[m])
                if model.incident < 0:
                    _add_logarithm(
                        model, m, determinant, frequency, waves, scratch, out.reflection[start : start + filled]
                    )
            if model.incident >= 0:
                descend(layout, work.is_mixed, model.incident, state, reflection, transmission, waves)
                report(model, out, start, filled, material, state, waves, scratch)
        return fingerprint

    return solve
