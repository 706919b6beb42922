"""Traces and fields against closed forms, and against another code's."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, special

from materials import SHALE
from porowave import Elastic, Fluid, Layer, Rigid, Source, Stack, Vacuum, harmonic_field, load, shot_gather
from whole_space import MEDIA, QUANTITIES, SEA, misfit, ricker, whole_space

pytestmark = pytest.mark.filterwarnings("error::porowave.PorowaveWarning")


@pytest.mark.parametrize("geometry", ["point", "line"])
@pytest.mark.parametrize("kind", ["explosion", "vertical_force"])
@pytest.mark.parametrize("name", MEDIA)
def test_a_whole_space_from_the_slow_waves_reach_to_the_far_field(name, kind, geometry):
    medium, source = MEDIA[name], Source(kind=kind, geometry=geometry, depth=1)
    stack = Stack([medium, Layer(medium, 3), medium])
    requests = [([-40, 0.98, 1.5, 25], [0, 0.03, -2, 300])] + [([1], [0.5, 2, 300])] * (kind == "explosion")
    for depth, offset in requests:
        x, z = np.meshgrid(offset, np.array(depth) - 1.0)
        for frequency in (2, 200):
            result = harmonic_field(stack, source, depth, offset, frequency=frequency)
            assert misfit(result, whole_space(medium, source, x, z, frequency)) < 1e-5


@pytest.mark.parametrize("name", ["fluid", "elastic", "viscous Biot"])
def test_a_force_at_its_own_depth(name):
    medium, source, offset = MEDIA[name], Source(kind="vertical_force", depth=0), np.array([0.05, 3, 400])
    result = harmonic_field(Stack([medium, medium]), source, 0, offset, frequency=50)
    assert result.displacement_z.values.ravel() == pytest.approx(
        whole_space(medium, source, offset, 0 * offset, 50)[2], rel=1e-5, abs=0
    )


@pytest.mark.parametrize(("name", "kind"), [("lossy", "vertical_force"), ("viscous Biot", "explosion")])
def test_traces_in_a_lossy_whole_space(name, kind):
    """Against a plain sum over real frequencies. The record is short, so a loss factor's precursor would show."""
    medium, source = MEDIA[name], Source(kind=kind, depth=0, wavelet=20, delay=0.03)
    result = shot_gather(Stack([medium, medium]), source, 30, 40, duration=0.12, step=0.002)
    points, weights = np.polynomial.legendre.leggauss(120)
    hertz = 45 * (points + 1)
    spectrum = 2 / np.sqrt(np.pi) * hertz**2 / 20**3 * np.exp(-((hertz / 20) ** 2)) * 45 * weights
    fields = np.array([whole_space(medium, source, 40.0, 30.0, f) for f in hertz])
    expected = 2 * ((np.exp(-2j * np.pi * np.outer(result.time - 0.03, hertz)) * spectrum) @ fields).real
    for quantity, trace in zip(QUANTITIES, expected.T, strict=True):
        assert abs(result[quantity].values.ravel() - trace).max() < 1e-5 * abs(trace).max()


@pytest.mark.parametrize(("stack", "side", "sign"), [([Vacuum(), SEA], 1, -1), ([SEA, Rigid()], -1, 1)])
def test_a_source_and_its_image(stack, side, sign):
    source = Source(depth=side * 20, wavelet=50, delay=0.04)
    result = shot_gather(Stack(stack), source, side * np.array([0, 3, 20, 90]), [0.5, 60, 400], duration=0.4, step=1e-3)
    direct, image = (np.hypot(result.depth - z, result.offset) for z in (source.depth, -source.depth))
    pulse, echo = (ricker(result.time - 0.04 - r / 1500, 50) / (4 * np.pi * r) for r in (direct, image))
    assert (abs(result.pressure - pulse - sign * echo) * 4 * np.pi * direct).max() < 1e-5


def test_a_closed_lossless_channel_rings_on_and_nothing_wraps_round():
    """The sum of its images. The far receivers' first arrivals come after the record's end."""
    stack, source = Stack([Vacuum(), Layer(SEA, 30), Rigid()]), Source(depth=10, wavelet=60)
    result = shot_gather(stack, source, [10, 30], [20, 200, 480, 1100, 3000], duration=0.25, step=1e-3)
    expected = 0
    for n in range(-9, 10):
        for sign in (1, -1):
            r = np.hypot(result.depth - 60 * n - sign * 10, result.offset)
            expected = expected + sign * (-1) ** n * ricker(result.time - 1.5 / 60 - r / 1500, 60) / (4 * np.pi * r)
    assert (abs(result.pressure - expected) * 4 * np.pi * result.offset).max() < 2e-5


@pytest.mark.parametrize("samples", [[1.0], [0.2, 1, -0.7, -0.4], np.round(ricker(np.arange(-20, 21) / 1e3, 60), 2)])
def test_the_users_samples_arrive_as_they_were_sent(samples):
    """Also a rough wavelet, whose spectrum is far from 0 at the Nyquist frequency."""
    result = shot_gather(Stack([SEA, SEA]), Source(depth=0, wavelet=samples), 0, [75, 76], duration=0.1, step=1e-3)
    for r in (75, 76):
        expected = np.sinc(np.arange(101)[:, None] - r / 1.5 - np.arange(len(samples))) @ samples
        assert abs(result.pressure.sel(offset=r).values.ravel() * 4 * np.pi * r - expected).max() < 1e-4


def test_boussinesqs_static_load_on_a_half_space():
    source, offset = Source(kind="vertical_force", depth=0), np.array([0.1, 1, 10])
    result = harmonic_field(Stack([Vacuum(), SHALE]), source, 0, offset, frequency=1e-4).squeeze()
    shear, poisson = 2300 * 1300**2, (2800**2 - 2 * 1300**2) / (2 * (2800**2 - 1300**2))
    assert result.displacement_z.values * 2 * np.pi * shear * offset == pytest.approx(1 - poisson, rel=2e-5)
    assert result.displacement_x.values * 4 * np.pi * shear * offset == pytest.approx(2 * poisson - 1, rel=2e-5)


def test_the_modes_of_a_pekeris_waveguide():
    """Far out only the trapped modes are left (Pekeris 1948); the head wave that they leave out falls as 1/r²."""
    height, omega, bottom = 100, 2 * np.pi * 50, Fluid(density=1800, p_velocity=1800)
    stack, depth, offset = (
        Stack([Vacuum(), Layer(SEA, height), bottom]),
        np.array([36, 46, 99]),
        np.linspace(3e5, 1e6, 71),
    )
    result = harmonic_field(stack, Source(depth=36), depth, offset, frequency=50)
    cutoff = omega * np.sqrt(1 / 1500**2 - 1 / 1800**2)

    def condition(vertical):
        return 1.8 * vertical * np.cos(vertical * height) + np.sqrt(cutoff**2 - vertical**2) * np.sin(vertical * height)

    expected = 0
    for n in range(1, int(cutoff * height / np.pi + 0.5) + 1):
        vertical = optimize.brentq(condition, (n - 0.5) * np.pi / height, min(n * np.pi / height, cutoff), xtol=1e-16)
        decay, k = np.sqrt(cutoff**2 - vertical**2), np.sqrt((omega / 1500) ** 2 - vertical**2)
        norm = (
            height / 2 - np.sin(2 * vertical * height) / (4 * vertical) + np.sin(vertical * height) ** 2 / (3.6 * decay)
        )
        shape = np.sin(vertical * 36) * np.sin(vertical * depth) / norm
        expected = expected + 0.25j * np.outer(shape, special.hankel1(0, k * offset))
    assert n == 4
    assert abs(result.pressure.values[0] - expected).max() < 2e-5 * abs(expected).max()
    assert abs(result.transmission_loss.values[0] + 20 * np.log10(4 * np.pi * abs(expected))).max() < 0.01


@pytest.mark.parametrize("geometry", ["point", "line"])
@pytest.mark.parametrize("kind", ["explosion", "vertical_force"])
def test_the_loss_is_0_db_one_metre_below_the_source(kind, geometry):
    source = Source(kind=kind, geometry=geometry, depth=0)
    loss = harmonic_field(Stack([SEA, SEA]), source, 1, 0, frequency=[10, 3000]).transmission_loss
    assert abs(loss).max() < 1e-4


def test_a_backward_wave_in_a_lossless_plate_is_the_limit_of_a_lossy_ones():
    """Just below its cutoff the S₁ Lamb wave carries energy against its phase, so its pole lies on the other side."""
    steel = Elastic(density=7800, p_velocity=5900, s_velocity=3200)
    fields = [
        harmonic_field(
            Stack([Vacuum(), Layer(replace(steel, loss_factor=loss), 0.01), Vacuum()]),
            Source(kind="vertical_force", depth=0),
            0,
            [0.05, 0.2],
            frequency=285e3,
        ).displacement_z.values
        for loss in (0, 1e-6)
    ]
    assert abs(fields[0] / fields[1] - 1).max() < 1e-3


def test_a_thin_plate_bends_as_kirchhoffs_does():
    """Its wave is fifty times slower than any in the steel. The thin-plate theory is good to (kh)²."""
    steel, offset = Elastic(density=7800, p_velocity=5900, s_velocity=3200), np.linspace(0.1, 2, 70)
    stack, source = Stack([Vacuum(), Layer(steel, 0.002), Vacuum()]), Source(kind="vertical_force", depth=0)
    bending = 7800 * 3200**2 * (1 - (3200 / 5900) ** 2) * 0.002**3 / 3
    k = (7800 * 0.002 * (2 * np.pi * 200) ** 2 / bending) ** 0.25
    expected = 1j / (8 * k**2 * bending) * (special.hankel1(0, k * offset) - special.hankel1(0, 1j * k * offset))
    motion = harmonic_field(stack, source, 0, offset, frequency=200).displacement_z.values.ravel()
    assert abs(abs(motion / expected) - 1).max() < 3 * (k * 0.002) ** 2


def test_a_line_source_over_a_biot_half_space_agrees_with_gar6more2d(root):
    """The stored traces are from a run of Gar6more2D (Cagniard–de Hoop), whose own quadrature is good to 3·10⁻³."""
    expected = np.loadtxt(root / "tests/traces/line-source-over-biot.csv", delimiter=",", skiprows=1)
    pressure = load(root / "tests/traces/line-source-over-biot.yaml").traces().pressure[::2, 0]
    assert pressure.time.values == pytest.approx(expected[:, 0])
    assert (np.linalg.norm(pressure - expected[:, 1:], axis=0) < 3e-3 * np.linalg.norm(expected[:, 1:], axis=0)).all()


def channel_modes(frequency, height, source, depth, offset):
    """The pressure of an explosion in lossless water, between a free surface and a rigid floor."""
    vertical = (np.arange(400)[:, None] + 0.5) * np.pi / height
    along = np.sqrt((2 * np.pi * frequency / 1500) ** 2 - vertical**2 + 0j)
    waves = special.hankel1e(0, along * offset) * np.exp(1j * along * offset)
    return 0.5j / height * np.sum(np.sin(source * vertical) * np.sin(depth * vertical) * waves, axis=0)


def test_no_trace_of_the_damping_is_left_in_a_hundred_lossless_modes():
    """Left in, it would take 10⁻⁵ of the field."""
    channel, offset = Stack([Vacuum(), Layer(SEA, 750), Rigid()]), np.linspace(100, 20_000, 1000)
    pressure = harmonic_field(channel, Source(depth=200), 410, offset, frequency=100).pressure.values.ravel()
    expected = channel_modes(100, 750, 200, 410, offset)
    assert (abs(pressure - expected) * np.sqrt(offset)).max() < 2e-7 * (abs(expected) * np.sqrt(offset)).max()
