"""The plane waves of one medium: s²·K·v = ρ·v for P, and G·s² = ρ₀₀ − ρ₀w·ρww⁻¹·ρw₀ for S.

Solved from the characteristic polynomial, which keeps the fast wave's digits when the slow wave's s² is 10¹² times
larger; a library eigensolver does not. Scalars in the compiled functions are Lanes.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from porowave._errors import InputError
from porowave._jit import entry_point, helper
from porowave._lanes import WIDTH, allocate, any_positive, as_lanes, dot, norm, reciprocal, repeat, sqrt, where_positive

if TYPE_CHECKING:
    from porowave.media._medium import Medium

IMPEDANCE = 1e6  # Pa·s/m: stresses are divided by it, which brings them to the size of displacements

# A wave's properties: s², the medium's G, v = (u, w₁, w₂), ρ·v, and room for the solver's coefficient per amplitude.
SQUARED, SHEAR, MOTION, FORCE, SCALE, PROPERTIES = 0, 1, 2, 5, 8, 9
# Where the small matrices lie in scratch[0]: each takes three rows, from this column on.
_STIFFNESS, _MASS, _PENCIL, _ADJUGATE = 0, 3, 6, 9
SCRATCH_COLUMNS = 12


def wave_counts(medium: "Medium") -> tuple[int, int]:
    """Its number of P waves, and of all waves."""
    shear, stiffness, mass = medium.matrices(np.ones(1))
    size, is_solid = len(stiffness), bool(np.any(shear))
    if size > 3 or len(mass) != size or (size > 1 and not is_solid):
        raise InputError(f"{type(medium).__name__}.matrices must give 1×1 matrices, or 2×2 or 3×3 with a shear modulus")
    return size, size + is_solid


def present_labels(medium: "Medium", size: int, count: int) -> list[str]:
    return [*medium.waves[:size], *["S"] * (count - size)]


def table_rows(size: Any) -> Any:
    return 1 + size * (size + 1)


def fill_table(rows: np.ndarray, medium: "Medium", omega: np.ndarray) -> None:
    """G, then K and ρ by turns, down each column of their upper triangles."""
    shear, stiffness, mass = medium.matrices(omega)
    entries = [matrix[i][j] for j in range(len(mass)) for i in range(j + 1) for matrix in (stiffness, mass)]
    for row, entry in enumerate([shear, *entries]):
        rows[row] = entry


@helper
def _set_adjugate(scratch: Any, at: int, size: int) -> Any:
    """Of the symmetric matrix at column `at`. Returns its determinant."""
    a, b, d = scratch[0, 0, at], scratch[0, 0, at + 1], scratch[0, 1, at + 1]
    if size == 1:
        scratch[0, 0, _ADJUGATE] = repeat(1.0)
        return a
    if size == 2:
        scratch[0, 0, _ADJUGATE], scratch[0, 1, _ADJUGATE + 1] = d, a
        scratch[0, 0, _ADJUGATE + 1] = scratch[0, 1, _ADJUGATE] = -1.0 * b
        return a * d - b * b
    determinant = repeat(0.0)
    for i in range(3):
        for j in range(3):
            i1, i2, j1, j2 = (i + 1) % 3, (i + 2) % 3, at + (j + 1) % 3, at + (j + 2) % 3
            scratch[0, i, _ADJUGATE + j] = (
                scratch[0, i1, j1] * scratch[0, i2, j2] - scratch[0, i1, j2] * scratch[0, i2, j1]
            )
        determinant = determinant + scratch[0, i, _ADJUGATE] * scratch[0, i, at]
    return determinant


@helper
def _trace_with_adjugate(scratch: Any, at: int, size: int) -> Any:
    total = repeat(0.0)
    for i in range(size):
        for j in range(size):
            total = total + scratch[0, i, _ADJUGATE + j] * scratch[0, i, at + j]
    return total


@helper
def _set_cubic_roots(total: Any, pairs: Any, product: Any, material: Any, k: int) -> None:
    """Of x³ − total·x² + pairs·x − product, by rising magnitude: Weierstrass's iteration, from well-separated roots."""
    x, y, z = product * reciprocal(pairs), pairs * reciprocal(total) * (1 + 0.01j), total * (1 - 0.01j)
    moving = repeat(1.0)
    for _ in range(100):
        largest = repeat(0.0)
        for _ in range(3):
            step = (((x - total) * x + pairs) * x - product) * reciprocal((x - y) * (x - z))
            largest = largest + norm(step * reciprocal(x))
            x, y, z = y, z, where_positive(moving, x - step, x)
        moving = where_positive(moving, largest - 1e-24, moving)
        if not any_positive(moving):
            break
    for j in range(3):
        # Rounding can leave a lossless wave with a hair of gain, and a branch rule would then reverse it.
        material[k, j, SQUARED] = where_positive(1e-28 * norm(x) - norm(dot(x, 1j)), dot(x, 1.0), x)
        x, y = y, z
    for j in (0, 1, 0):
        x, y = material[k, j, SQUARED], material[k, j + 1, SQUARED]
        material[k, j, SQUARED] = where_positive(norm(x) - norm(y), y, x)
        material[k, j + 1, SQUARED] = where_positive(norm(x) - norm(y), x, y)


@helper
def _set_eigenvector(scratch: Any, size: int, material: Any, k: int, wave: int) -> None:
    """Every row of adj(s²K − ρ) is the eigenvector; the one whose component carries most inertia has most digits."""
    for attempt in range(3):
        squared = material[k, wave, SQUARED]
        for i in range(size):
            for j in range(size):
                scratch[0, i, _PENCIL + j] = squared * scratch[0, i, _STIFFNESS + j] - scratch[0, i, _MASS + j]
        determinant = _set_adjugate(scratch, np.intp(_PENCIL), size)
        # As the frame vanishes, the polynomial's coefficients cancel. Newton's method on the pencil itself does not.
        slope = _trace_with_adjugate(scratch, np.intp(_STIFFNESS), size)
        is_rough = norm(determinant) - 1e-26 * norm(slope * squared)
        if attempt == 2 or not any_positive(is_rough):
            break
        material[k, wave, SQUARED] = where_positive(is_rough, squared - determinant * reciprocal(slope), squared)
    best = norm(scratch[0, 0, _ADJUGATE] * scratch[0, 0, _MASS])
    for i in range(1, size):
        weight = norm(scratch[0, i, _ADJUGATE + i] * scratch[0, i, _MASS + i])
        for j in range(_ADJUGATE, _ADJUGATE + size):
            scratch[0, 0, j] = where_positive(weight - best, scratch[0, i, j], scratch[0, 0, j])
        best = where_positive(weight - best, weight, best)
    leading = scratch[0, 0, _ADJUGATE]
    for j in range(_ADJUGATE + 1, _ADJUGATE + size):
        leading = where_positive(norm(scratch[0, 0, j]) - norm(leading), scratch[0, 0, j], leading)
    scale = reciprocal(leading)
    for j in range(size):
        material[k, wave, MOTION + j] = scratch[0, 0, _ADJUGATE + j] * scale
    for i in range(size):
        force = repeat(0.0)
        for j in range(size):
            force = force + scratch[0, i, _MASS + j] * material[k, wave, MOTION + j]
        material[k, wave, FORCE + i] = force * (1 / IMPEDANCE)


@helper
def set_plane_waves(
    table: np.ndarray, row: int, size: int, count: int, columns: np.ndarray, scratch: Any, material: Any, k: int
) -> None:
    """Fill material[k] from the table's rows at the lanes' columns: the P waves from fast to slow, then S."""
    for entry in range(1 + size * (size + 1)):
        for n in range(WIDTH):
            scratch[1 + entry // 8, 0, entry % 8, n] = table[np.uintp(row + entry), np.uintp(columns[n])]
    shear, entry = scratch[1, 0, 0], 1
    for j in range(size):
        for i in range(j + 1):
            for at in (_STIFFNESS, _MASS):
                scratch[0, i, at + j] = scratch[0, j, at + i] = scratch[1 + entry // 8, 0, entry % 8]
                entry += 1
    material[k, 0, SHEAR] = shear * (1 / IMPEDANCE)

    stiffness, mass = np.intp(_STIFFNESS), np.intp(_MASS)
    scale = reciprocal(_set_adjugate(scratch, stiffness, max(size, 1)))
    total = _trace_with_adjugate(scratch, mass, size) * scale
    product = _set_adjugate(scratch, mass, max(size, 1)) * scale
    if count > size:
        per_cofactor, inertia = reciprocal(scratch[0, 0, _ADJUGATE]), scratch[0, 0, _MASS]
        material[k, size, MOTION] = repeat(1.0)
        for j in range(1, size):
            material[k, size, MOTION + j] = scratch[0, 0, _ADJUGATE + j] * per_cofactor
            material[k, size, FORCE + j] = repeat(0.0)
            inertia = inertia + scratch[0, 0, _MASS + j] * material[k, size, MOTION + j]
        material[k, size, SQUARED], material[k, size, FORCE] = inertia * reciprocal(shear), inertia * (1 / IMPEDANCE)
    if size == 1:
        material[k, 0, SQUARED] = total
    elif size == 2:
        # The principal root has Re ≥ 0, so the sum cannot cancel.
        slow = total * (0.5 + sqrt(0.25 - product * reciprocal(total * total)))
        material[k, 0, SQUARED], material[k, 1, SQUARED] = product * reciprocal(slow), slow
    elif size == 3:
        _set_cubic_roots(total, _trace_with_adjugate(scratch, stiffness, size) * scale, product, material, k)
    for wave in range(size):
        _set_eigenvector(scratch, size, material, k, wave)


@entry_point
def _solve_table(fingerprint: int) -> Callable[..., int]:
    def solve(table: np.ndarray, size: int, count: int, columns: np.ndarray, scratch: Any, material: Any) -> int:
        for k in range(len(columns)):
            set_plane_waves(table, np.intp(0), size, count, columns[k], as_lanes(scratch), as_lanes(material), k)
        return fingerprint

    return solve


def plane_waves(medium: "Medium", omega: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The labels of the waves that the medium has, and their properties as [frequency, wave, property]."""
    size, count = wave_counts(medium)
    table = np.empty((table_rows(size), len(omega)), complex)
    fill_table(table, medium, omega)
    packs = -(-len(omega) // WIDTH)
    columns = np.minimum(np.arange(packs * WIDTH), len(omega) - 1).reshape(packs, WIDTH)
    material = allocate(packs, max(count, 1), PROPERTIES)
    _solve_table(table, size, count, columns, allocate(3, 3, SCRATCH_COLUMNS), material)
    properties = np.moveaxis(material[..., 0, :] + 1j * material[..., 1, :], -1, 1).reshape(
        packs * WIDTH, -1, PROPERTIES
    )
    return present_labels(medium, size, count), properties[: len(omega), :count]
