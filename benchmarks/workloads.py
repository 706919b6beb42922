"""The stacks that are timed, and each peer's way of solving them."""

import warnings
from dataclasses import replace

import numpy as np

from porowave import Biot, Elastic, Fluid, Frame, Layer, Rigid, Stack

WATER = Fluid(density=1000, bulk_modulus=2.25e9, viscosity=1e-3)
FRAME = Frame(
    porosity=0.25,
    bulk_modulus=9e9,
    shear_modulus=7e9,
    grain_density=2650,
    grain_bulk_modulus=37e9,
    permeability=1e-12,
    tortuosity=2.5,
)
ELASTIC = Stack(
    [Elastic(density=2300, p_velocity=2800, s_velocity=1300), Elastic(density=2450, p_velocity=3400, s_velocity=1900)]
)


def biot_stack(layers, thickness=0.5):
    """Every medium is a different one."""
    porosities = np.random.default_rng(0).uniform(0.15, 0.3, layers + 2)
    media = [Biot(frame=replace(FRAME, porosity=porosity), fluid=WATER) for porosity in porosities]
    return Stack([media[0], *(Layer(medium, thickness) for medium in media[1:-1]), media[-1]])


def bruges_reflection(angles):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from bruges.reflection import scattering_matrix
    top, bottom = ((m.p_velocity, m.s_velocity, m.density) for m in (layer.medium for layer in ELASTIC.layers))
    return scattering_matrix(*top, *bottom, angles)[:, 0, 0]


def foam_on_wall():
    """As a porowave stack, and as pymls's function of lists of frequencies and angles."""
    import pymls
    from mediapack import PEM, Air

    air = Fluid(
        density=Air.rho, bulk_modulus=Air.K, viscosity=Air.mu, heat_capacity_ratio=Air.gamma, prandtl_number=Air.Pr
    )
    young, poisson = 3e5, 0.25
    frame = Frame(
        porosity=0.97,
        bulk_modulus=young / (3 - 6 * poisson),
        shear_modulus=young / (2 + 2 * poisson),
        grain_density=30 / 0.03,
        grain_bulk_modulus=np.inf,
        permeability=Air.mu / 2e4,
        tortuosity=1.3,
        loss_factor=0.1,
        viscous_length=6e-5,
        thermal_length=1.8e-4,
    )
    foam = PEM(
        phi=0.97,
        sigma=2e4,
        alpha=1.3,
        Lambda=6e-5,
        Lambda_prime=1.8e-4,
        rho_1=30,
        nu=poisson,
        E=young,
        eta=0.1,
        loss_type="structural",
    )

    pymls.backing.rigid = lambda *_: np.array([0, 1], complex)  # flat, for NumPy 2.4

    def theirs(frequencies, angles):
        solver = pymls.Solver(layers=[pymls.Layer(foam, 0.05)], backing=pymls.backing.rigid)
        return np.conj(solver.solve(list(frequencies), list(angles))["R"])

    return Stack([air, Layer(Biot(frame=frame, fluid=air), 0.05), Rigid()]), theirs
