import numpy as np
import pytest
from numpy.testing import assert_allclose

from materials import GAS_SAND, GRANITE, SANDSTONE, SHALE, WATER
from porowave import Elastic, InputError, Layer, Stack, angle_gather


def ricker(time, peak=30):
    x = (np.pi * peak * np.asarray(time)) ** 2
    return (1 - 2 * x) * np.exp(-x)


def test_one_interface_is_a_convolution():
    angles = np.array([0, 10, 25])
    gather = angle_gather(Stack([SHALE, Layer(SHALE, 200), GRANITE]), angles, duration=0.4)
    pp, ps = Stack([SHALE, GRANITE]).solve(1, angles).reflection[0].values.real.T
    p = np.sin(np.radians(angles)) / 2800
    down, up = 200 * np.sqrt(2800**-2 - p**2), 200 * np.sqrt(1300**-2 - p**2)
    time = gather.time.values[:, None]
    assert_allclose(gather.pp, pp * ricker(time - 2 * down), atol=1e-5)
    assert_allclose(gather.ps, ps * ricker(time - down - up), atol=1e-5)


def test_a_users_wavelet_keeps_its_phase():
    time = np.arange(-40, 41) * 0.002
    wavelet = ricker(time - 0.01, 25) - 0.5 * ricker(time + 0.012, 35)
    gather = angle_gather(Stack([SHALE, GRANITE]), 0, duration=0.08, step=0.002, wavelet=wavelet)
    assert_allclose(
        gather.pp[:, 0], Stack([SHALE, GRANITE]).solve(1, 0).reflection[0, 0, 0].item().real * wavelet, atol=1e-5
    )


def test_thin_bed_tuning():
    """A weak bed is brightest when its two-way time is the Ricker's peak-to-trough time, √6/(2πf)."""
    bed, thickness = Elastic(density=2320, p_velocity=2820, s_velocity=1300), np.arange(10, 30, 0.25)
    peaks = [
        angle_gather(Stack([SHALE, Layer(bed, h), SHALE]), 0, duration=0.05, step=2e-4).pp.max() for h in thickness
    ]
    assert thickness[np.argmax(peaks)] == pytest.approx(2820 * np.sqrt(6) / (4 * np.pi * 30), abs=0.25)


def test_multiples_ring_on_but_do_not_wrap_round():
    mud = Elastic(density=1000, p_velocity=100, s_velocity=0)
    gather = angle_gather(Stack([GRANITE, Layer(mud, 35), GRANITE]), 0, duration=1.5)
    r = (1000 * 100 - 2700 * 5500) / (1000 * 100 + 2700 * 5500)
    echoes = sum(-(1 - r**2) * r ** (2 * n - 1) * ricker(gather.time - 0.7 * n) for n in (1, 2))
    assert_allclose(gather.pp[:, 0], r * ricker(gather.time) + echoes, atol=1e-5)


@pytest.mark.parametrize("angle", [15, 60])
def test_flow_loss_and_post_critical_phase_against_a_plain_fourier_sum(angle):
    stack, frequency = Stack([WATER, Layer(GAS_SAND, 20), SANDSTONE]), np.arange(0.005, 130, 0.01)
    gather = angle_gather(stack, angle, duration=0.2, step=0.004)
    spectrum = (
        2
        / np.sqrt(np.pi)
        * frequency**2
        / 30**3
        * np.exp(-((frequency / 30) ** 2))
        * stack.solve(frequency, angle).reflection.values.ravel()
    )
    plain = 2 * 0.01 * (np.exp(-2j * np.pi * np.outer(gather.time, frequency)) @ spectrum).real
    assert_allclose(gather.pp[:, 0], plain, atol=2e-4)
    assert not gather.ps.any()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"angle": 90}, "strictly"),
        ({"step": 0.02}, "too long"),
        ({"wavelet": [1, 2]}, "odd"),
        ({"duration": 1e9}, "limit"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        angle_gather(Stack([SHALE, GRANITE]), **({"angle": 0, "duration": 1} | options))
