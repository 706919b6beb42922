"""Media that many tests share, and seeded random stacks."""

from dataclasses import replace

import numpy as np

from porowave import Biot, Elastic, Fluid, Frame, Layer, Patchy, Rigid, Stack, TwoFluid, Vacuum

WATER = Fluid(density=1000, bulk_modulus=2.25e9, viscosity=1e-3)
GAS = Fluid(density=140, bulk_modulus=5.5e7, viscosity=2.2e-5)
AIR = Fluid(density=1.213, bulk_modulus=141855, viscosity=1.839e-5, heat_capacity_ratio=1.4, prandtl_number=0.71)
SHALE = Elastic(density=2300, p_velocity=2800, s_velocity=1300)
GRANITE = Elastic(density=2700, p_velocity=5500, s_velocity=3200)
FRAME = Frame(
    porosity=0.2,
    bulk_modulus=9e9,
    shear_modulus=7e9,
    grain_density=2650,
    grain_bulk_modulus=37e9,
    permeability=1e-13,
    tortuosity=2.5,
)
SANDSTONE = Biot(frame=FRAME, fluid=WATER)
GAS_SAND = Biot(frame=FRAME, fluid=GAS)
PATCHY = Patchy(frame=FRAME, fluids=(WATER, GAS), saturation=0.9, patch_radius=0.1)
TWO_FLUID = TwoFluid(
    frame=replace(FRAME, grain_bulk_modulus=None, tortuosity=None),
    fluids=(WATER, GAS),
    saturation=0.6,
    capillary_modulus=1e7,
    van_genuchten_n=2.1,
    pore_connectivity=0.5,
)


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def random_medium(rng, lossy=True, kinds=("fluid", "elastic", "biot", "patchy", "two_fluid")):
    def fluid():
        viscosity = log_uniform(rng, 1e-5, 1e-1) * lossy
        return Fluid(density=log_uniform(rng, 50, 1200), p_velocity=rng.uniform(300, 1700), viscosity=viscosity)

    kind, loss = rng.choice(kinds), rng.choice([0, 0.05]) * lossy
    if kind == "fluid":
        return replace(fluid(), loss_factor=loss)
    if kind == "elastic":
        speed = rng.uniform(1500, 6000)
        return Elastic(density=2500, p_velocity=speed, s_velocity=speed * rng.uniform(0.1, 0.65), loss_factor=loss)
    bulk = log_uniform(rng, 3e7, 1.5e10)
    frame = Frame(
        porosity=rng.uniform(0.05, 0.45),
        bulk_modulus=bulk,
        shear_modulus=bulk * rng.uniform(0.4, 1.2),
        grain_density=2650,
        permeability=log_uniform(rng, 1e-16, 1e-10),
        loss_factor=loss,
    )
    two = {"fluids": (fluid(), fluid()), "saturation": rng.uniform(0.05, 0.95)}
    if kind == "two_fluid":
        capillary = log_uniform(rng, 1e5, 1e8)
        return TwoFluid(frame=frame, **two, capillary_modulus=capillary, van_genuchten_n=2.1, pore_connectivity=0.5)
    frame = replace(frame, grain_bulk_modulus=37e9, tortuosity=rng.uniform(1, 3))
    if kind == "patchy":
        return Patchy(frame=frame, **two, patch_radius=log_uniform(rng, 1e-3, 1))
    return Biot(frame=frame, fluid=fluid(), drag=str(rng.choice(["jkd", "darcy"])))


def random_stack(rng, lossy=True, top=None, bottom=None, thickest=30):
    media = [top or random_medium(rng, lossy), *(random_medium(rng, lossy) for _ in range(rng.integers(0, 4)))]
    media.append(bottom or [Rigid(), Vacuum(), *[random_medium(rng, lossy)] * 4][rng.integers(6)])
    layers = [Layer(media[0])]
    for index, medium in enumerate(media[1:], 1):
        both_two_fluid = isinstance(medium, TwoFluid) and isinstance(media[index - 1], TwoFluid)
        interface = str(rng.choice(["open", "sealed", "partial_stress" if both_two_fluid else "open"]))
        layers.append(Layer(medium, log_uniform(rng, 1e-3, thickest) if index < len(media) - 1 else None, interface))
    return Stack(layers)


def total_energy(result):
    outgoing = result.reflected_energy.sum("reflected", skipna=False) + result.transmitted_energy.sum("transmitted")
    return outgoing + result.absorbed_energy + result.interference_energy
