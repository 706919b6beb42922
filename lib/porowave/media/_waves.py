"""The plane waves of one medium: s²·K·v = ρ·v for P, and G·s² = ρ₀₀ − ρ₀w·ρww⁻¹·ρw₀ for S.

Written entry by entry, in closed form. That broadcasts over frequency at array speed, and keeps the fast wave's
digits when the slow wave's s² is 10¹² times larger, which a library eigensolver does not.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from porowave._errors import InputError, brief
from porowave.media._medium import Entries, Medium


class Wave(NamedTuple):
    """Each value is a number or an array over frequency."""

    label: str
    slowness_squared: Any
    motion: list[Any]  # v: the amplitudes of (u, w₁…wₙ), to a common factor
    force: list[Any]  # ρ·v


class PlaneWaves(NamedTuple):
    shear: Any
    pores: int
    is_solid: bool
    each: list[Wave]  # the P waves from fast to slow, then S


def checked_axis(values: ArrayLike, key: str) -> np.ndarray:
    """A number or a flat list of finite real numbers, as a one-dimensional array."""
    try:
        given = np.atleast_1d(np.asarray(values))
    except ValueError:
        given = np.array([None])
    if given.dtype.kind not in "iuf" or given.ndim != 1 or not given.size:
        raise InputError(f"expected a real number or a flat list of them, not {brief(values)}", key)
    if not np.isfinite(given).all():
        raise InputError("must be finite; remove the inf or nan", key)
    return given.astype(float, copy=False)


def checked_frequency(frequency: ArrayLike) -> np.ndarray:
    hertz = checked_axis(frequency, "frequency")
    if hertz.min() <= 0:
        raise InputError(f"must be above 0 Hz, not {hertz.min():g}", "frequency")
    if hertz.min() < 1e-12 or hertz.max() > 1e15:
        raise InputError("must lie between 1e-12 and 1e15 Hz", "frequency")
    return hertz


def plane_waves(medium: Medium, omega: np.ndarray) -> PlaneWaves:
    """The waves of a medium at angular frequencies `omega`, which may be complex."""
    shear, stiffness, mass = medium.matrices(omega)
    size, is_solid = len(stiffness), bool(np.any(shear))
    if size > 3 or len(mass) != size or (size > 1 and not is_solid):
        raise InputError(f"{type(medium).__name__}.matrices must give 1×1 matrices, or 2×2 or 3×3 with a shear modulus")
    each = []
    for label, squared in zip(medium.waves, _p_slownesses_squared(stiffness, mass), strict=False):
        motion = _eigenvector(stiffness, mass, squared)
        each.append(Wave(label, squared, motion, [_dot(row, motion) for row in mass]))
    if is_solid:
        cofactors = _adjugate(mass)[0]
        motion = [1.0, *(cofactor / cofactors[0] for cofactor in cofactors[1:])]
        inertia = _dot(mass[0], motion)
        each.append(Wave("S", inertia / shear, motion, [inertia] + [0.0] * (size - 1)))
    return PlaneWaves(shear, max(size - 1, 0), is_solid, each)


def _dot(left: Any, right: Any) -> Any:
    total = left[0] * right[0]
    for a, b in zip(left[1:], right[1:], strict=True):
        total = total + a * b
    return total


def _adjugate(m: Entries) -> Entries:
    """Of a symmetric matrix of size 1, 2 or 3."""
    if len(m) == 1:
        return [[1.0]]
    if len(m) == 2:
        off = -m[0][1]
        return [[m[1][1], off], [off, m[0][0]]]
    (a, b, c), (_, d, e), (_, _, f) = m
    ab, ac, bc = c * e - b * f, b * e - c * d, b * c - a * e
    return [[d * f - e * e, ab, ac], [ab, a * f - c * c, bc], [ac, bc, a * d - b * b]]


def _p_slownesses_squared(stiffness: Entries, mass: Entries) -> list[Any]:
    """The roots of det(s²K − ρ), by rising magnitude."""
    if len(mass) < 2:
        return [mass[0][0] / stiffness[0][0]] if mass else []
    adj_k, adj_m = _adjugate(stiffness), _adjugate(mass)
    scale = 1 / _dot(adj_k[0], stiffness[0])
    total = sum(map(_dot, adj_k, mass)) * scale
    product = _dot(adj_m[0], mass[0]) * scale
    if len(mass) == 2:
        roots = _quadratic_roots(total, product)
    else:
        pairs = sum(map(_dot, adj_m, stiffness)) * scale
        largest = _largest_cubic_root(total, pairs, product)
        roots = [*_quadratic_roots((pairs - product / largest) / largest, product / largest), largest]
    if not any(np.iscomplexobj(entry) for row in (*stiffness, *mass) for entry in row):
        return [root.real for root in roots]
    if len(mass) == 3:
        # Rounding can leave a lossless wave with a hair of gain, and a branch rule would then reverse it.
        return [np.where((root.imag < 0) & (root.imag > -1e-13 * root.real), root.real, root) for root in roots]
    return roots


def _quadratic_roots(total: Any, product: Any) -> list[Any]:
    """Smaller, then larger root. The principal root has Re ≥ 0, so the sum cannot cancel."""
    larger = total * (0.5 + np.sqrt(0.25 - product / (total * total) + 0j))
    return [product / larger, larger]


def _largest_cubic_root(total: Any, pairs: Any, product: Any) -> Any:
    """Of x³ − total·x² + pairs·x − product, by Cardano's formula and one Newton step."""
    d0 = total * total - 3 * pairs
    d1 = total * (total * total - 4.5 * pairs) + 13.5 * product
    cube = d1 * (1 + np.sqrt(1 - d0 * d0 * d0 / (d1 * d1) + 0j))
    c = np.cbrt(abs(cube)) * np.exp(1j / 3 * np.angle(cube))
    other = d0 / c
    root = total + c + other
    for turn in np.exp([2j * np.pi / 3, -2j * np.pi / 3]):
        candidate = total + c * turn + other * turn.conjugate()
        root = np.where(abs(candidate) > abs(root), candidate, root)
    x = root / 3
    return x - (((x - total) * x + pairs) * x - product) / ((3 * x - 2 * total) * x + pairs)


def _eigenvector(stiffness: Entries, mass: Entries, squared: Any) -> list[Any]:
    """Every row of adj(s²K − ρ) is the eigenvector; the one whose component carries most inertia has most digits."""
    size = len(mass)
    if size == 1:
        return [1.0]
    upper = {(i, j): squared * stiffness[i][j] - mass[i][j] for i in range(size) for j in range(i, size)}
    rows = _adjugate([[upper[min(i, j), max(i, j)] for j in range(size)] for i in range(size)])
    vector, best = list(rows[0]), abs(rows[0][0] * mass[0][0])
    for k in range(1, size):
        weight = abs(rows[k][k] * mass[k][k])
        better = weight > best
        if np.all(better):
            vector = list(rows[k])
        elif np.any(better):
            vector = [np.where(better, new, old) for new, old in zip(rows[k], vector, strict=True)]
        best = np.maximum(best, weight)
    scale = 1 / sum(map(abs, vector))
    return [entry * scale for entry in vector]
