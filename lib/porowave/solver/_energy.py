"""Coefficients and energy shares from the amplitudes. Each share comes from the fields; none is a remainder."""

import math
from typing import Any

import numpy as np

from porowave._jit import helper
from porowave._lanes import dot, norm, reciprocal, repeat, sqrt, where_positive
from porowave.media._waves import MOTION, SQUARED
from porowave.solver._recursion import DOWN, MATERIAL, P_WAVES, PHASE, UP, WAVES, parity


@helper
def _flux(state: Any, waves: Any, m: int, components: int, count: int, at_top: bool) -> Any:
    """The downward energy flux of the whole field at the top or bottom of medium m."""
    flux = repeat(0.0)
    for pair in range(0, components, 2):
        motion, force = repeat(0.0), repeat(0.0)
        sign = parity(pair)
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
def _coefficient_scale(model: Any, material: Any, m: int, j: int) -> Any:
    """The solid's potential or displacement in wave j of medium m, per unit amplitude."""
    k = model.layout[m, MATERIAL]
    return material[k, j, MOTION] if model.as_potential else material[k, j, MOTION] * sqrt(material[k, j, SQUARED])


@helper
def report(model: Any, out: Any, start: int, filled: int, material: Any, state: Any, waves: Any, scratch: Any) -> None:
    """Write `filled` points from `start` on."""
    layout, incident, top, last = model.layout, model.incident, np.intp(0), len(model.layout) - 1
    components = 2 + 2 * layout[top, P_WAVES]
    incoming = _own_flux(state, top, components, incident)
    motion, force = repeat(0.0), repeat(0.0)
    for pair in range(0, components, 2):
        motion, force = motion + norm(state[top, pair, incident]), force + norm(state[top, pair + 1, incident])
    per_incoming = where_positive(norm(incoming) - 1e-30 * motion * force, reciprocal(incoming), math.nan)
    per_amplitude = reciprocal(_coefficient_scale(model, material, top, incident))

    cross_terms = incoming
    for side in range(2):
        m = side * last
        components, count = 2 + 2 * layout[m, P_WAVES], layout[m, WAVES]
        coefficients = out.transmission if side else out.reflection
        shares = out.transmitted_energy if side else out.reflected_energy
        cross_terms = cross_terms + (2 * side - 1) * _flux(state, waves, m, components, count, side == 1)
        for label in range(shares.shape[1]):
            scratch[0, 0, label], scratch[0, 1, label] = repeat(0.0), 0.0 * per_incoming
        for j in range(count):
            amplitude = waves[m, DOWN if side else UP, j]
            flux = norm(amplitude) * _own_flux(state, m, components, j)
            cross_terms = cross_terms - flux
            scratch[0, 0, out.slot[side, j]] = amplitude * _coefficient_scale(model, material, m, j) * per_amplitude
            scratch[0, 1, out.slot[side, j]] = flux * per_incoming
        for n in range(filled):
            for label in range(shares.shape[1]):
                coefficients[np.uintp(start + n), label] = scratch[0, 0, label, n]
                shares[np.uintp(start + n), label] = scratch[0, 1, label, n].real

    lost = repeat(0.0)
    for m in range(1, last):
        for face in range(2):
            lost = lost + (1 - 2 * face) * _flux(
                state, waves, m, 2 + 2 * layout[m, P_WAVES], layout[m, WAVES], face == 0
            )
    scratch[0, 0, 0], scratch[0, 1, 0] = lost * per_incoming, cross_terms * per_incoming
    for n in range(filled):
        out.absorbed_energy[np.uintp(start + n)] = scratch[0, 0, 0, n].real
        out.interference_energy[np.uintp(start + n)] = scratch[0, 1, 0, n].real
