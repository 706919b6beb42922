"""The field at the receivers' depths of a source that varies as exp(ikx) on its plane.

The stack is cut at the source into two chains that lead away from it: the media below, and the mirror image of those
above. The solver's recursion (_recursion.py, eqs. 1 and 2) gives each chain's state Y per wave that leaves the source.

    (4)  Y_below·d − Π·Y_above·a = jump of the state across the source           _launch: solved for d and a
    (5)  state(ζ) = D·E(ζ)·d + Π·D·E(h − ζ)·u,  at ζ from a layer's near face    _record, with d and u from eq. 3

A unit force makes τ_zz jump by −1. A unit of added volume makes u_z jump by 1, and τ_xz by 2ikG.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from porowave.kernel._arrays import (
    BELOW,
    DOWN,
    FIRST_ROW,
    IMPEDANCE,
    MATERIAL,
    MATERIAL_P_WAVES,
    MATERIAL_WAVES,
    MIXED,
    MIXED_SHARE,
    MIXED_TURNED,
    P_WAVES,
    PHASE,
    SHEAR,
    SQUARED,
    SYSTEM,
    TAU_XZ,
    TAU_ZZ,
    U_X,
    U_Z,
    UP,
    VERTICAL,
    WAVES,
    Model,
    Workspace,
)
from porowave.kernel._jit import entry_point, helper
from porowave.kernel._lanes import Lanes, dot, norm, phase_factor, reciprocal, repeat, sqrt, where_positive
from porowave.kernel._recursion import _eliminate, cross_interface, look_down, mix_shear, parity, set_waves
from porowave.kernel._storage import LanesArray, as_lanes, only_plane
from porowave.kernel._waves import set_plane_waves

PRESSURE, MOTION_X, MOTION_Z, QUANTITIES = range(4)
_LOWER, _UPPER = range(2)  # the chains
_SOURCE = 1  # the first medium of the lower one


class Layout(NamedTuple):
    """Where the source and the receivers lie among a Model's media."""

    is_force: bool
    is_point: bool  # its response is multiplied by k, for the Hankel transform
    chains: np.ndarray  # [lower | upper]: its first medium, its last, and the farthest that holds a receiver
    media: np.ndarray  # [receiver]
    distances: np.ndarray  # [receiver]: from the face of its medium that is nearer the source


@helper
def _recurse(model: Model, chain: np.ndarray, frequency: complex, p: Lanes, work: Workspace) -> None:
    """Eqs. 1 and 2 along a chain, towards the source. Leaves its Y in scratch[BELOW]."""
    material, scratch, first, last = as_lanes(work.material), as_lanes(work.scratch), chain[0], chain[1]
    for m in range(last, first - 1, -1):
        plane = min(m, max(first, chain[2]) + 1)  # the media beyond the receivers share one, which stays in the cache
        state, waves = only_plane(as_lanes(work.state), plane), only_plane(as_lanes(work.waves), plane)
        reflection = only_plane(as_lanes(work.reflection), plane)
        transmission = only_plane(as_lanes(work.transmission), plane)
        components, count = 2 + 2 * model.layout[m, P_WAVES], model.layout[m, WAVES]
        for j in range(count):
            if m == first > _SOURCE:  # the same medium begins both chains
                waves[m, VERTICAL, j] = as_lanes(work.waves)[_SOURCE, VERTICAL, j]
            else:  # above the real frequency axis every wave decays, and no q is 0
                q = sqrt(material[model.layout[m, MATERIAL], j, SQUARED] - p * p)
                waves[m, VERTICAL, j] = where_positive(dot(q, 1j * frequency.conjugate()), q, -1.0 * q)
        set_waves(model, m, repeat(frequency), p, material, state, waves)
        work.is_mixed[m] = mix_shear(model, m, repeat(frequency), p, material, state, waves)
        if m == last:
            for component in range(components):
                for j in range(count):
                    scratch[BELOW, component, j] = state[m, component, j]
        elif count == model.layout[m + 1, WAVES] == 1:  # two fluids, as in a sea's many steps: the closed forms
            motion, stress = state[m, U_Z, 0], state[m, TAU_ZZ, 0]
            own, other = motion * scratch[BELOW, TAU_ZZ, 0], stress * scratch[BELOW, U_Z, 0]
            share, phase = reciprocal(own + other), waves[m, PHASE, 0]
            reflection[m, 0, 0], transmission[m, 0, 0] = (own - other) * share, 2.0 * motion * stress * share
            echo = phase * phase * reflection[m, 0, 0]
            scratch[BELOW, U_Z, 0], scratch[BELOW, TAU_ZZ, 0] = motion * (1.0 - echo), stress * (1.0 + echo)
        else:
            cross_interface(model, m, scratch, state, reflection, transmission)
            look_down(scratch, state, reflection, waves, m, components, count, work.is_mixed[m])


@helper
def _launch(model: Model, layout: Layout, frequency: complex, p: Lanes, faces: LanesArray, work: Workspace) -> None:
    """Eq. 4: the amplitudes that leave the source, from the two chains' Y in `faces`."""
    material, waves, scratch = as_lanes(work.material), as_lanes(work.waves), as_lanes(work.scratch)
    lower, upper = layout.chains[_LOWER, 0], layout.chains[_UPPER, 0]
    count = model.layout[lower, WAVES]
    size, force = 2 * count, 1j / (math.tau * IMPEDANCE * frequency)
    if count == 1:  # a fluid may slip, which leaves two equations
        below, above = (
            faces[_LOWER, U_Z, 0] * faces[_UPPER, TAU_ZZ, 0],
            faces[_UPPER, U_Z, 0] * faces[_LOWER, TAU_ZZ, 0],
        )
        share, other = reciprocal(below + above), U_Z if layout.is_force else TAU_ZZ
        waves[lower, DOWN, 0] = faces[_UPPER, other, 0] * share * (force if layout.is_force else 1.0)
        waves[upper, DOWN, 0] = faces[_LOWER, other, 0] * share * (-force if layout.is_force else 1.0)
        return
    for row in range(size):
        for j in range(count):
            scratch[SYSTEM, row, j] = faces[_LOWER, row, j]
            scratch[SYSTEM, row, count + j] = -parity(row) * faces[_UPPER, row, j]
        scratch[SYSTEM, row, size] = repeat(0.0)
    if layout.is_force:
        scratch[SYSTEM, TAU_ZZ, size] = repeat(force)
    else:
        scratch[SYSTEM, U_Z, size] = repeat(1.0)
        scratch[SYSTEM, TAU_XZ, size] = 2.0 * material[model.layout[lower, MATERIAL], 0, SHEAR] * p
    _eliminate(scratch, size, size + 1)
    for j in range(count):
        waves[lower, DOWN, j], waves[upper, DOWN, j] = scratch[SYSTEM, j, size], scratch[SYSTEM, count + j, size]


@helper
def _pass_on(model: Model, m: int, work: Workspace) -> None:
    """Eq. 3 for all of medium m's waves. S stays mixed, so that the near field keeps its digits."""
    waves, reflection, transmission = as_lanes(work.waves), as_lanes(work.reflection), as_lanes(work.transmission)
    count, beyond = model.layout[m, WAVES], model.layout[m + 1, WAVES]
    for i in range(count):
        waves[m, UP, i] = repeat(0.0)
    for i in range(beyond):
        waves[m + 1, DOWN, i] = repeat(0.0)
    for j in range(count):
        arriving = waves[m, DOWN, j] * waves[m, PHASE, j]
        if j == 0 and work.is_mixed[m]:
            arriving = arriving + waves[m, DOWN, count - 1] * waves[m, MIXED, MIXED_TURNED]
        for i in range(count):
            waves[m, UP, i] = waves[m, UP, i] + reflection[m, i, j] * arriving
        for i in range(beyond):
            waves[m + 1, DOWN, i] = waves[m + 1, DOWN, i] + transmission[m, i, j] * arriving


@helper
def _carry(model: Model, m: int, direction: int, cycles: complex, work: Workspace) -> None:
    """E(ζ) times the amplitudes in `direction`, into scratch[SYSTEM, 0]. `cycles` is ζ times the frequency."""
    material, waves, scratch = as_lanes(work.material), as_lanes(work.waves), as_lanes(work.scratch)
    k, s = model.layout[m, MATERIAL], model.layout[m, WAVES] - 1
    for j in range(s + 1):
        scratch[SYSTEM, 1, j] = phase_factor(waves[m, VERTICAL, j] * cycles)
        scratch[SYSTEM, 0, j] = scratch[SYSTEM, 1, j] * waves[m, direction, j]
    if work.is_mixed[m]:  # as in mix_shear, c(E_S − E_P1) of the mixed wave turns into P1
        apart = material[k, s, SQUARED] - material[k, 0, SQUARED]
        x = apart * reciprocal(waves[m, VERTICAL, s] + waves[m, VERTICAL, 0]) * cycles * (1j * math.tau)
        growth = repeat(0.0)
        for n in range(12, 0, -1):  # exp(x) − 1
            growth = (growth + 1.0) * x * (1 / n)
        fast, shear = scratch[SYSTEM, 1, 0], scratch[SYSTEM, 1, s]
        turned = waves[m, MIXED, MIXED_SHARE] * where_positive(0.04 - norm(x), fast * growth, shear - fast)
        scratch[SYSTEM, 0, 0] = scratch[SYSTEM, 0, 0] + turned * waves[m, direction, s]


@helper
def _record(
    model: Model, m: int, distance: float, has_echo: bool, frequency: complex, p: Lanes, work: Workspace
) -> tuple[Lanes, Lanes, Lanes]:
    """Eq. 5, as pressure, uₓ and the displacement away from the source."""
    material, state, scratch = as_lanes(work.material), as_lanes(work.state), as_lanes(work.scratch)
    k, size, count = model.layout[m, MATERIAL], model.layout[m, P_WAVES], model.layout[m, WAVES]
    carrier = TAU_ZZ if size == 1 else TAU_ZZ + 2
    tension, along, away = repeat(0.0), repeat(0.0), repeat(0.0)
    for back in range(1 + has_echo):
        _carry(model, m, UP if back else DOWN, frequency * (model.thickness[m] - distance if back else distance), work)
        for j in range(count):
            amplitude = scratch[SYSTEM, 0, j]
            tension = tension + state[m, carrier, j] * amplitude
            along = along + state[m, U_X, j] * amplitude
            away = away + state[m, U_Z, j] * amplitude * (1.0 - 2 * back)
    if size == 1 and count == 2:  # an elastic solid's mean stress is (τ_zz + 2G·∂uₓ/∂x)·K/H
        bulk_share = 1.0 - material[k, 0, SQUARED] * reciprocal(material[k, 1, SQUARED]) * (4 / 3)
        tension = (tension + 2.0 * material[k, 0, SHEAR] * p * along) * bulk_share
    return tension * (frequency * -1j * math.tau * IMPEDANCE), along, away


@entry_point
def respond(fingerprint: int) -> Callable[..., int]:
    def solve(
        model: Model,
        layout: Layout,
        panels: np.ndarray,
        columns: np.ndarray,  # [panel]: its frequency among the model's
        order: np.ndarray,  # the panels to solve; a change of frequency costs time
        nodes: np.ndarray,  # Lanes [0, 0, 0], from 0 to 1
        lift: np.ndarray,  # by the panels' own column: the wavenumbers' imaginary part
        work: Workspace,
        spare: np.ndarray,  # Lanes [chain, component, wave]
        out: np.ndarray,  # Lanes [pack, receiver, quantity]
    ) -> int:
        material, scratch = as_lanes(work.material), as_lanes(work.scratch)
        faces, field, chains, media, column = as_lanes(spare), as_lanes(out), layout.chains, model.layout, -1
        for number in order:
            panel, pack = panels[number], panels[number].pack
            if columns[number] != column:
                column = columns[number]
                for n in range(len(work.columns)):
                    work.columns[n] = column
                for k in range(len(model.materials)):
                    size, count = model.materials[k, MATERIAL_P_WAVES], model.materials[k, MATERIAL_WAVES]
                    row = model.materials[k, FIRST_ROW]
                    set_plane_waves(model.table, row, size, count, work.columns, scratch, material, k)
            frequency = model.frequency[column]
            wavenumber = as_lanes(nodes)[0, 0, 0] * panel.width + complex(panel.left, lift[panel.column])
            p = wavenumber * (1 / (frequency * math.tau))
            for chain in range(2):
                first = chains[chain, 0]
                _recurse(model, chains[chain], frequency, p, work)
                for component in range(2 + 2 * media[first, P_WAVES]):
                    for j in range(media[first, WAVES]):
                        faces[chain, component, j] = scratch[BELOW, component, j]
            _launch(model, layout, frequency, p, faces, work)
            for chain in range(2):
                for m in range(chains[chain, 0], min(chains[chain, 2] + 1, chains[chain, 1])):
                    _pass_on(model, m, work)
            weight = wavenumber if layout.is_point else repeat(1.0)
            for receiver in range(len(layout.media)):
                m = layout.media[receiver]
                is_above = m >= chains[_UPPER, 0]
                has_echo = m < chains[_UPPER if is_above else _LOWER, 1]
                pressure, along, away = _record(model, m, layout.distances[receiver], has_echo, frequency, p, work)
                field[pack, receiver, PRESSURE], field[pack, receiver, MOTION_X] = pressure * weight, along * weight
                field[pack, receiver, MOTION_Z] = away * weight * (-1.0 if is_above else 1.0)
        return fingerprint

    return solve
