"""The usual way to solve a stack of Biot media in NumPy: one global matrix per point, all solved in one call.

Written to be quick: no loop over points, closed-form slownesses, each medium evaluated once per frequency, one block
of states for both directions, and batches that fit the cache. It computes no energy shares.
"""

import numpy as np

_PARITY = np.array([1, -1, -1, 1, -1, 1])[:, None]  # ux, uz, τxz, τzz, wz, p
_BATCH_BYTES = 2**22


def _waves(medium, omega):
    """Per wave (P1, P2, S): s², w/u, and the normal stress and pore pressure of a unit potential."""
    shear, ((h, c), (_, m)), ((rho, rho_f), (_, inertia)) = medium.matrices(omega)
    a, b, d = h * m - c * c, h * inertia + m * rho - 2 * c * rho_f, rho * inertia - rho_f**2
    slow = b / (2 * a) * (1 + np.sqrt(1 - 4 * a * d / b**2))
    fast = d / (a * slow)
    squared = np.stack([fast, slow, d / (inertia * shear)], -1)
    flow = np.stack(
        [(rho_f - fast * c) / (fast * m - inertia), (rho - slow * h) / (slow * c - rho_f), -rho_f / inertia], -1
    )
    return shear, squared, flow, rho + rho_f * flow, rho_f + inertia[:, None] * flow


def _downgoing(waves, p):
    shear, squared, flow, stress, pressure = waves
    q = np.sqrt(squared - p * p)
    q *= np.where(q.real + q.imag < 0, -1, 1)
    state = np.empty((len(q), 6, 3), complex)
    direct, crossed = (stress - 2 * shear * p * p) * 1e-6, 2e-6 * shear * p * q
    state[:, 0], state[:, 1], state[:, 2], state[:, 3], state[:, 5] = p, q, crossed, direct, pressure * 1e-6
    state[:, 0, 2], state[:, 1, 2], state[:, 2, 2], state[:, 3, 2] = q[:, 2], -p[:, 0], direct[:, 2], -crossed[:, 2]
    state[:, 4] = state[:, 1] * flow
    return q, state


def reflection(stack, frequency, angle):
    """R of P1, P2 and S for an incident P1, over whichever of `frequency` and `angle` is an array."""
    omega, sine = 2 * np.pi * np.atleast_1d(frequency), np.sin(np.radians(np.atleast_1d(angle)))
    size, count = 6 * (len(stack.layers) - 1), max(len(omega), len(sine))
    batch = max(32, _BATCH_BYTES // (16 * size**2))
    media = {layer.medium for layer in stack.layers}
    result = np.empty((count, 3), complex)
    for start in range(0, count, batch):
        here = slice(start, start + batch)
        w = omega[here] if len(omega) > 1 else omega
        if start == 0 or len(omega) > 1:
            waves = {medium: _waves(medium, w) for medium in media}
            s = np.sqrt(waves[stack.layers[0].medium][1])
        p = s[:, :1] * (sine[here] if len(sine) > 1 else sine)[:, None]
        states = {medium: _downgoing(waves[medium], p) for medium in media}
        matrix, source = np.zeros((len(p), size, size), complex), np.zeros((len(p), size, 1), complex)
        top = states[stack.layers[0].medium][1]
        matrix[:, :6, :3], source[:, :6, 0] = _PARITY * top, -top[:, :, 0]
        matrix[:, -6:, -3:] = -states[stack.layers[-1].medium][1]
        for n, layer in enumerate(stack.layers[1:-1]):
            q, down = states[layer.medium]
            up, phase, i = _PARITY * down, np.exp(1j * layer.thickness * w[:, None] * q)[:, None], 6 * n
            matrix[:, i : i + 6, i + 3 : i + 6], matrix[:, i : i + 6, i + 6 : i + 9] = -down, -up * phase
            matrix[:, i + 6 : i + 12, i + 3 : i + 6], matrix[:, i + 6 : i + 12, i + 6 : i + 9] = down * phase, up
        result[here] = np.linalg.solve(matrix, source)[:, :3, 0] * s / s[:, :1]
    return result
