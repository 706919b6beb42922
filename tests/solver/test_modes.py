from dataclasses import replace

import numpy as np
import pytest
from disba import PhaseDispersion
from numpy.testing import assert_allclose
from scipy.optimize import brentq

import porowave
from materials import GRANITE, WATER
from porowave import Elastic, InputError, Layer, PorowaveWarning, Rigid, Stack, Vacuum, find_modes


@pytest.mark.parametrize(
    ("grains", "interface", "pole"),
    [
        ("inf", "open", 1.43186 + 0.00303j),
        ("29 GPa", "open", 1.44565 + 0.00275j),
        ("inf", "sealed", 1.43141 + 0.00324j),
        ("29 GPa", "sealed", 1.44553 + 0.00298j),
    ],
)
def test_dennemans_poles(root, grains, interface, pole):
    values = {"media.sand.frame.grain_bulk_modulus": grains, "stack.1.interface": interface}
    (mode,) = porowave.load(root / "params/denneman/fig2.yaml").with_values(values).modes().itertuples()
    assert abs(complex(mode.slowness_real, mode.slowness_imag) * np.sqrt(2.22e6) - pole) < 7e-6
    assert_allclose([mode.velocity, mode.attenuation], [1 / mode.slowness_real, 1e4 * mode.slowness_imag])
    assert mode.residual < 1e-10


def test_rayleigh_wave_of_a_poisson_solid():
    solid = Elastic(density=2000, p_velocity=1000 * np.sqrt(3), s_velocity=1000)
    modes = find_modes(Stack([Vacuum(), solid]), [1, 100], [0, 0.01])
    assert_allclose(modes.velocity, [1000 * np.sqrt(2 - 2 / np.sqrt(3))] * 2, rtol=1e-12)
    assert not modes.attenuation.any()


def test_scholte_wave_and_leaky_rayleigh_wave():
    def scholte(p):
        a, b, w = (np.sqrt(p**2 - v**-2 + 0j) for v in (5500, 3200, 1500))
        w = w if np.isreal(p) else -1j * np.sqrt(1500**-2 - p**2)
        return ((2 * p**2 - 3200**-2) ** 2 - 4 * p**2 * a * b) * 3200**4 + 1000 / 2700 * a / w

    trapped, leaky = find_modes(Stack([WATER, GRANITE]), 100, [1 / 3199, 1e-3]).itertuples()
    assert (trapped.leaky, leaky.leaky, trapped.mode, leaky.mode) == (False, True, 0, 1)
    assert_allclose(
        trapped.slowness_real, brentq(lambda p: scholte(p).real, 1 / 1499.999, 1e-3, xtol=1e-18), rtol=1e-10
    )
    assert abs(scholte(complex(leaky.slowness_real, leaky.slowness_imag))) < 1e-9


def test_every_mode_of_a_waveguide_is_found_and_followed():
    frequency = np.array([100, 170, 400, 1000.0])
    modes = find_modes(Stack([Vacuum(), Layer(WATER, 50), Rigid()]), frequency, [1e-4, 1e-3])
    for hertz, found in modes.groupby("frequency"):
        squares = 1500**-2 - ((np.arange(200) + 0.5) / (2 * 50 * hertz)) ** 2
        assert_allclose(found.slowness_real, np.sqrt(squares[squares > 1e-8]), rtol=1e-9)
        assert found["mode"].tolist() == list(range(len(found)))


@pytest.mark.parametrize(
    ("thickness", "shear"),
    [
        pytest.param([10, 20], [200, 400, 800], id="higher modes"),
        pytest.param([10, 10, 20], [400, 150, 500, 800], id="buried low velocity"),
        pytest.param([10], [50, 2500], id="very soft on stiff"),
        pytest.param([0.5] * 100, np.linspace(150, 900, 101), id="many thin layers"),
        pytest.param([100, 30], [0, 600, 2000], id="water on top"),
    ],
)
def test_against_disba(thickness, shear):
    vs = np.array(shear, float)
    vp, density = np.where(vs > 0, 1.9 * vs, 1500), np.where(vs > 0, 2000, 1000.0)
    media = [Elastic(density=d, p_velocity=p, s_velocity=s) for d, p, s in zip(density, vp, vs, strict=True)]
    stack = Stack([Vacuum(), *map(Layer, media, thickness), media[-1]])
    modes = find_modes(stack, [4, 11, 25], [1 / vs[-1], 1.5 / vs[vs > 0].min()]).query("attenuation == 0")
    peer = PhaseDispersion(np.append(thickness, 1) / 1e3, vp / 1e3, vs / 1e3, density / 1e3, dc=2e-5)
    for hertz, found in modes.groupby("frequency"):
        theirs = np.concatenate([peer(np.array([1 / hertz]), mode=n).velocity for n in range(8)]) * 1e3
        theirs = theirs[np.append(True, np.diff(theirs) > 1e-5 * theirs[1:])]  # disba can return a root twice
        assert len(found) == len(theirs) or min(len(found), len(theirs)) >= 6
        assert_allclose(found.velocity[: len(theirs)], theirs, rtol=5e-6)
    assert modes.frequency.nunique() == 3


def test_two_modes_that_all_but_coincide():
    """A thick plate has a Rayleigh wave on each face."""
    rayleigh = find_modes(Stack([Vacuum(), GRANITE]), 1, [1 / 3200, 1e-3]).velocity[0]
    plate = find_modes(Stack([Vacuum(), Layer(GRANITE, 30), Vacuum()]), 1000, [1 / 3199, 1e-3])
    assert_allclose(plate.velocity, [rayleigh] * 2, rtol=1e-6)


def test_attenuation_of_a_lossy_solid():
    lossless, lossy = (
        find_modes(Stack([Vacuum(), replace(GRANITE, loss_factor=loss)]), 10, [1e-4, 1e-3]) for loss in (0, 0.05)
    )
    assert_allclose(lossy.slowness_real + 1j * lossy.slowness_imag, lossless.slowness_real / np.sqrt(1 - 0.05j))


def test_it_says_when_it_finds_none():
    with pytest.warns(PorowaveWarning, match="no mode"):
        assert find_modes(Stack([Vacuum(), GRANITE]), 10, [1e-3, 2e-3]).empty


def test_it_refuses_what_would_never_end():
    with pytest.raises(InputError, match="narrow"):
        find_modes(Stack([Vacuum(), Layer(WATER, 5000), GRANITE]), 1e6, [1 / 3200, 1e-3])
