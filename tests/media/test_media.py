from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from rockphypy import Fluid as RockPhysics

import porowave
from materials import AIR, FRAME, GAS, PATCHY, SANDSTONE, SHALE, TWO_FLUID, WATER
from porowave import Biot, Elastic, Fluid, InputError, Layer, PorowaveWarning, Stack

ANGLES = np.linspace(0, 85, 18)
NO_FRAME = replace(FRAME, porosity=1, bulk_modulus=0, shear_modulus=0)


def reflection(medium, frequency=500):
    return Stack([WATER, Layer(medium, 2), SHALE]).solve(frequency, ANGLES).reflection


def gassmann(fluid_modulus, grains=37e9):
    alpha = 1 - 9e9 / grains
    return 9e9 + 4 * 7e9 / 3 + alpha**2 / ((alpha - 0.2) / grains + 0.2 / fluid_modulus)


def p_modulus(medium, frequency):
    return medium.matrices(2 * np.pi * np.atleast_1d(frequency)).stiffness[0][0]


@pytest.mark.parametrize("medium", [SANDSTONE, PATCHY, TWO_FLUID])
def test_porosity_0_is_the_solid(medium):
    solid = replace(medium, frame=replace(medium.frame, porosity=0))
    assert_allclose(
        reflection(solid), reflection(Elastic(density=2650, bulk_modulus=9e9, shear_modulus=7e9)), atol=1e-13
    )
    result = Stack([WATER, solid]).solve(1, 20)
    assert result.transmitted.values.tolist() == list(medium.waves)
    assert result.transmission.sel(transmitted="P2") == 0


def test_porosity_1_is_the_fluid():
    assert_allclose(reflection(Biot(frame=NO_FRAME, fluid=GAS)), reflection(GAS), atol=1e-13)
    wood = Fluid(density=914, bulk_modulus=1 / (0.9 / 2.25e9 + 0.1 / 5.5e7))
    assert_allclose(reflection(replace(PATCHY, frame=NO_FRAME)), reflection(wood), atol=1e-13)


def test_zero_shear_is_a_fluid():
    assert_allclose(reflection(Elastic(density=140, bulk_modulus=5.5e7, shear_modulus=0)), reflection(GAS), atol=1e-13)


def test_the_slow_wave_diffuses_at_low_frequency():
    storage = 1 / ((1 - 9 / 37 - 0.2) / 37e9 + 0.2 / 2.25e9)
    diffusivity = 1e-13 / 1e-3 * storage * (9e9 + 28e9 / 3) / gassmann(2.25e9)
    waves = SANDSTONE.dispersion(1e-3).isel(frequency=0)
    assert_allclose(
        waves.velocity,
        [np.sqrt(gassmann(2.25e9) / 2320), np.sqrt(4e-3 * np.pi * diffusivity), np.sqrt(7e9 / 2320)],
        rtol=1e-6,
    )


def test_a_loss_factor_is_one_over_q():
    assert_allclose(replace(SHALE, loss_factor=0.02).dispersion([1, 100]).inverse_q, 0.02)


def test_pore_gas_runs_from_isothermal_to_adiabatic():
    frame = replace(FRAME, grain_bulk_modulus=np.inf, thermal_length=1e-4)
    storage = Biot(frame=frame, fluid=AIR).matrices(np.array([1e-6, 1e16])).stiffness[1][1]
    assert_allclose(0.2 * storage, [141855 / 1.4, 141855], rtol=1e-5)


@pytest.mark.parametrize("inside", ["first", "second"])
@pytest.mark.parametrize("saturation", [0.1, 0.5, 0.9])
def test_patches_run_from_wood_to_hill(saturation, inside):
    wood = gassmann(1 / (saturation / 2.25e9 + (1 - saturation) / 5.5e7))
    hill = 1 / (saturation / gassmann(2.25e9) + (1 - saturation) / gassmann(5.5e7))
    assert_allclose(
        p_modulus(replace(PATCHY, saturation=saturation, patch_fluid=inside), [1e-9, 1e15]), [wood, hill], rtol=1e-6
    )


@pytest.mark.parametrize("gas_share", [0.02, 0.1, 0.3])
def test_gas_pockets_against_white_dutta_and_ode(gas_share):
    """The two models share both limits; between, they differ by a little of the total dispersion."""
    frequency = np.geomspace(0.1, 1e5, 80)
    white = RockPhysics.White_Dutta_Ode(
        9e9, 7e9, 37e9, 0.2, 2650, 140, 1000, 5.5e7, 2.25e9, 2.2e-5, 1e-3, 1e-13, 0.1, gas_share, frequency
    )[2]
    ours = p_modulus(replace(PATCHY, saturation=1 - gas_share), frequency) - 4 * 7e9 / 3
    assert abs(ours - white.conj()).max() < 0.05 * np.ptp(white.real)


def test_the_scarcer_fluid_forms_the_patches():
    for saturation, inside, outside in ((0.2, "first", "second"), (0.8, "second", "first")):
        default, same, other = (
            p_modulus(replace(PATCHY, saturation=saturation, patch_fluid=f), 100) for f in ("scarcer", inside, outside)
        )
        assert default == same != other


def test_the_order_of_the_fluids_does_not_matter():
    assert_allclose(reflection(replace(PATCHY, fluids=(GAS, WATER), saturation=0.1)), reflection(PATCHY), atol=1e-12)


@pytest.mark.parametrize(("saturation", "fluid"), [(1, WATER), (0, GAS)])
def test_one_fluid_left(saturation, fluid):
    assert_allclose(
        reflection(replace(PATCHY, saturation=saturation)), reflection(Biot(frame=FRAME, fluid=fluid)), atol=1e-13
    )
    biot = Biot(frame=replace(FRAME, grain_bulk_modulus=np.inf, tortuosity=1), fluid=fluid, drag="darcy")
    assert_allclose(reflection(replace(TWO_FLUID, saturation=saturation)), reflection(biot), atol=1e-12)
    assert_allclose(reflection(replace(TWO_FLUID, saturation=abs(saturation - 1e-10))), reflection(biot), atol=1e-3)


def test_partial_stress_holds_on_to_saturation_1():
    def solve(saturation):
        layer = Layer(replace(TWO_FLUID, saturation=saturation), 1, "partial_stress")
        return Stack([TWO_FLUID, layer, Layer(TWO_FLUID, interface="partial_stress")]).solve(500, ANGLES).reflection

    assert_allclose(solve(1), solve(1 - 1e-9), atol=1e-5)


def test_two_identical_fluids_are_biot():
    # Only one of the patchy model's fluids flows on the large scale, so its slow wave is Biot's at low frequency alone.
    patchy = replace(PATCHY, fluids=(WATER, WATER))
    assert_allclose(p_modulus(patchy, np.geomspace(1e-3, 1e8, 12)), gassmann(2.25e9), rtol=1e-12)
    assert_allclose(patchy.dispersion(1e-4).slowness, SANDSTONE.dispersion(1e-4).slowness, rtol=1e-6)
    # With each drag in proportion to its fluid's volume, the two move as one.
    drag = tuple(1e-3 / 1e-13 * 0.2 * share for share in (0.12, 0.08))
    frame = replace(TWO_FLUID.frame, permeability=None)
    twins = replace(
        TWO_FLUID, frame=frame, fluids=(WATER, WATER), dissipation=drag, van_genuchten_n=None, pore_connectivity=None
    )
    biot = Biot(frame=replace(FRAME, grain_bulk_modulus=np.inf, tortuosity=1), fluid=WATER, drag="darcy")
    assert_allclose(reflection(twins), reflection(biot), atol=1e-10)


def test_two_fluids_tend_to_gassmann_and_wood_without_capillarity():
    velocity = replace(TWO_FLUID, capillary_modulus=1.0).dispersion(1e-3).velocity[0, 0]
    assert_allclose(
        velocity**2 * (0.8 * 2650 + 0.2 * 656), gassmann(1 / (0.6 / 2.25e9 + 0.4 / 5.5e7), np.inf), rtol=1e-7
    )


def test_waves_keep_their_labels_along_a_sweep():
    for medium in (SANDSTONE, PATCHY, TWO_FLUID):
        waves = medium.dispersion(np.geomspace(1e-3, 1e8, 2000))
        step = np.log(waves.frequency[1] / waves.frequency[0]).item()
        assert abs(np.diff(np.log(waves.slowness.values), axis=0)).max() < step  # no slowness outruns the frequency


def test_the_printed_stiffness_warns_when_unstable():
    soft = replace(TWO_FLUID.frame, bulk_modulus=8e6, shear_modulus=4e6)
    with pytest.warns(PorowaveWarning, match="not positive definite"):
        replace(TWO_FLUID, frame=soft, stiffness="drained_frame")


def test_rock_physics_rules():
    assert porowave.krief_modulus(0.5, 64e9) == 1e9
    assert porowave.krief_modulus(1, 64e9) == 0
    assert porowave.kozeny_carman_permeability(0.5, 3e-5) == pytest.approx(1e-11)
    assert porowave.berryman_tortuosity(0.25) == 2.5
    assert porowave.pride_bulk_modulus(0.32, 40e9, 18) == pytest.approx(4023668639.053254)
    assert porowave.pride_shear_modulus(0.32, 42.7e9, 18) == pytest.approx(3012033195.020746)


@pytest.mark.parametrize(
    ("medium", "changes", "message"),
    [
        (WATER, {"density": -1}, "density: must be above 0"),
        (WATER, {"density": "1000"}, "expected a number"),
        (WATER, {"viscosity": 1e300}, "check its exponent"),
        (WATER, {"p_velocity": 1500}, "exactly one"),
        (SHALE, {"s_velocity": 2700}, "s_velocity: must be below"),
        (FRAME, {"porosity": 24}, "24 %"),
        (FRAME, {"porosity": 1}, "leaves no solid"),
        (FRAME, {"bulk_modulus": 40e9}, "stiffer than its grains"),
        (FRAME, {"tortuosity": 0.5}, "at least 1"),
        (SANDSTONE, {"frame": replace(FRAME, permeability=None)}, "frame.permeability: is missing"),
        (SANDSTONE, {"frame": replace(FRAME, thermal_length=1e-4)}, "heat_capacity_ratio"),
        (SANDSTONE, {"fluid": SHALE}, "expected a fluid"),
        (SANDSTONE, {"drag": "jdk"}, "did you mean 'jkd'"),
        (PATCHY, {"fluids": (WATER,)}, "list of 2"),
        (TWO_FLUID, {"frame": FRAME}, "incompressible grains"),
        (TWO_FLUID, {"dissipation": (1, 1)}, "either"),
    ],
)
def test_unphysical_values(medium, changes, message):
    with pytest.raises(InputError, match=message):
        replace(medium, **changes)


def test_media_and_stacks_print_readably():
    assert "bulk_modulus           9 GPa" in str(SANDSTONE)
    assert "P 2800, S 1300" in str(Stack([WATER, Layer(SHALE, 0.002), SANDSTONE]))
