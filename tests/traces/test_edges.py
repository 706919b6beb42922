"""Requests with round numbers that land on a special point, and records with nothing in them."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import hankel1

import porowave
from porowave import Elastic, Fluid, InputError, Layer, PorowaveWarning, Rigid, Source, Stack, Vacuum
from porowave.cli import main

SEA = Fluid(density=1000, p_velocity=1500)
ROCK = Elastic(density=2400, p_velocity=3000, s_velocity=1700)
SHOT = Source(depth=-5, wavelet=50)


@pytest.mark.parametrize("frequency", [25.000001, 25.0001])
def test_the_estimate_sees_a_cutoff_nearby(frequency):
    vertical = (np.arange(200) + 0.5) * np.pi / 75
    along = np.sqrt((2 * np.pi * frequency / 1500) ** 2 - vertical**2 + 0j)
    modes = 0.5j / 75 * np.sum(np.sin(20 * vertical) * np.sin(40 * vertical) * np.nan_to_num(hankel1(0, 100 * along)))
    channel = Stack([Vacuum(), Layer(SEA, 75), Rigid()])
    with pytest.warns(PorowaveWarning, match="estimated error"):
        field = porowave.harmonic_field(channel, Source(depth=20), 40, 100, frequency=[25, frequency])
    assert field.error[0].item() > 0.01
    assert abs(field.pressure[1].item() / modes - 1) < 2 * field.error[1].item()


def test_the_quiet_of_a_duct_below_its_cutoff_is_not_taken_for_a_resonance():
    air = Fluid(density=1.2, p_velocity=340)
    duct = Stack([Vacuum(), Layer(air, 5), Layer(SEA, 9), Layer(air, 14), ROCK])
    assert porowave.harmonic_field(duct, Source(depth=2), 2, [100, 400], frequency=8).error.max() < 2e-4


def test_depths_that_miss_0_by_rounding_are_on_the_interface():
    depths = np.linspace(-0.9, 0.9, 7)
    assert depths[3] != 0
    ranged, exact = (
        porowave.shot_gather(Stack([SEA, ROCK]), SHOT, depth, 10, duration=0.1, step=0.001) for depth in (depths, 0)
    )
    difference = ranged.displacement_x.sel(depth=0) - exact.displacement_x.sel(depth=0)
    assert abs(difference).max() < 1e-4 * abs(exact.displacement_x).max()


def test_a_record_that_ends_too_soon_says_so_and_draws_no_noise():
    with pytest.warns(PorowaveWarning, match="nothing arrives"):
        early = porowave.shot_gather(Stack([SEA, ROCK]), SHOT, -10, [2000, 2500], duration=0.3, step=0.001)
    assert not any(line.get_ydata().any() for line in porowave.plot(early).axes[0].lines)


def test_what_cannot_be_drawn_or_written_is_refused_by_name(tmp_path):
    request = {"stack": Stack([SEA, ROCK]), "depth": -10, "offset": 20, "duration": 0.1, "step": 0.001}
    with pytest.raises(InputError, match="give its frequency alone"):
        porowave.shot_gather(source=Source(depth=-5, wavelet=[40]), **request)
    shot = porowave.shot_gather(source=SHOT, **request)
    for use in (porowave.plot, lambda result: porowave.save(result, tmp_path / "shot.sgy")):
        with pytest.raises(InputError, match="depth; select without drop=True"):
            use(shot.sel(depth=-10, drop=True))
    with pytest.raises(InputError, match="one instant"):
        porowave.plot(shot.isel(time=5))


def test_a_shot_becomes_a_field_at_one_frequency_as_advised(tmp_path, capsys):
    (file := tmp_path / "shot.yaml").write_text(
        "stack: [water, water]\nsource: {depth: 5, wavelet: 50}\nreceivers: {depth: 5, offset: 100}\n"
        "time: {duration: 0.2, step: 0.001}"
    )
    command = ["traces", str(file), "-o", str(tmp_path / "loss.csv"), "--set", "frequency", "50"]
    assert main(command) == 2 and "add --set time null" in capsys.readouterr().err
    assert main([*command, "--set", "time", "null"]) == 0
    assert pd.read_csv(tmp_path / "loss.csv").transmission_loss.item() == pytest.approx(40)
