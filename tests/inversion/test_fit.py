import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import porowave
from materials import GRANITE, SHALE
from porowave import InputError, PorowaveWarning, Scenario, fit

ANGLES = np.linspace(2, 28, 14)
INTERFACE = Scenario(media={"shale": SHALE, "rock": GRANITE}, stack=["shale", "rock"], frequency=30, angle=ANGLES)
VP, VS = "media.rock.p_velocity", "media.rock.s_velocity"
BOUNDS = {VP: (4600, 5900), VS: ("2 km/s", "3.9 km/s")}


def table(scenario=INTERFACE):
    values = scenario.solve().reflection.to_series()
    return values.rename_axis(index={"reflected": "wave"}).rename("z").reset_index()


@pytest.mark.parametrize(
    "columns",
    [
        lambda z: {"real": z.real, "imag": z.imag},
        lambda z: {"magnitude": abs(z)},
        lambda z: {"loss": -20 * np.log10(abs(z))},
    ],
)
def test_pp_and_ps_jointly(columns):
    data, lines = table(), []
    result = fit(INTERFACE, data.assign(**columns(data.z.values)), BOUNDS, starts=3, progress=lines.append)
    assert_allclose(result.estimates.estimate, [5500, 3200], rtol=1e-6)
    assert result.scenario.media["rock"].p_velocity == pytest.approx(5500)
    assert len(lines) == 3 and not result.warnings


def test_the_error_of_a_linear_problem():
    """At normal incidence R = (Z₂ − Z₁)/(Z₂ + Z₁), so σ_v = σ_R/(√n·dR/dv)."""
    z1, z2 = 2300 * 2800, 2700 * 5500
    data = pd.DataFrame({"frequency": [30] * 4, "angle": 0, "magnitude": (z2 - z1) / (z2 + z1), "sigma": 1e-3})
    result = fit(INTERFACE, data, {VP: BOUNDS[VP]}, starts=1)
    assert result.estimates.standard_error[VP] == pytest.approx(1e-3 / 2 / (2 * z1 * 2700 / (z1 + z2) ** 2), rel=1e-5)


@pytest.mark.parametrize("other", [VS, "media.rock.density"])
def test_it_warns_of_what_the_data_cannot_resolve(other):
    """Normal incidence sees no shear, and only the product of density and velocity."""
    data = table(INTERFACE.with_values({"angle": 0, "frequency": [10, 20, 30]})).query("wave == 'P'")
    with pytest.warns(PorowaveWarning, match="do not resolve") as caught:
        result = fit(INTERFACE, data.assign(magnitude=abs(data.z)), {VP: BOUNDS[VP], other: (2000, 3900)}, starts=1)
    assert result.estimates.resolved.tolist() == [other == VS, False]
    assert any(other in str(warning.message) for warning in caught)


def test_it_warns_of_a_bound_and_of_a_wrong_model():
    data = table()
    with pytest.warns(PorowaveWarning) as caught:
        fit(INTERFACE, data.assign(magnitude=abs(data.z), sigma=1e-4), {VP: (4600, 5000)}, starts=1)
    assert ["on a bound" in str(caught[0].message), "far above" in str(caught[1].message)] == [True, True]


def test_intervals_cover_the_truth_as_often_as_they_claim(root):
    """Denneman's problem. Of 120 intervals at 95%, 108 to 119 hold the truth with a probability over 99%."""
    scenario = porowave.load(root / "params/applications/inversion.yaml")
    truth, rng = scenario.modes(), np.random.default_rng(5)
    bounds = {"media.sand.frame.shear_modulus": (2e9, 6e9), "media.sand.frame.permeability": (1e-14, 3e-12)}
    sigmas = {"velocity_sigma": 0.005 * truth.velocity, "attenuation_sigma": 0.1 * truth.attenuation}
    scores, covered = [], 0
    for _ in range(60):
        noisy = {name: rng.normal(truth[name], sigmas[f"{name}_sigma"]) for name in ("velocity", "attenuation")}
        found = fit(scenario, truth.assign(**noisy, **sigmas), bounds, starts=1).estimates
        covered += ((found.low <= [3.4e9, 3.9e-13]) & (found.high >= [3.4e9, 3.9e-13])).sum()
        scores.append((found.estimate - [3.4e9, 3.9e-13]) / found.standard_error)
    assert 108 <= covered <= 119
    assert_allclose(np.std(scores, axis=0), 1, atol=0.25)


def test_the_same_seed_gives_the_same_fit():
    data = table()
    data["magnitude"] = abs(data.z) + np.random.default_rng(0).normal(0, 1e-3, len(data))
    first, second = (fit(INTERFACE, data, BOUNDS, starts=2, seed=4) for _ in range(2))
    assert first.estimates.equals(second.estimates)
    assert_allclose(np.diag(first.correlation), 1)


@pytest.mark.parametrize(
    ("changes", "bounds", "message"),
    [
        ({}, {"media.rock.kind": (0, 1)}, "not a numeric"),
        ({}, {VP: (6000, 5000)}, "rising"),
        ({}, {"media.rok.density": (1, 2)}, "did you mean 'rock'"),
        ({}, {VS: (5000, 6000)}, "s_velocity: must be below"),
        ({"wave": "P2"}, BOUNDS, "unknown wave"),
        ({"sigma": 0}, BOUNDS, "sigma: must be above 0"),
        ({"magnitude": np.nan}, BOUNDS, "finite"),
    ],
)
def test_bad_input(changes, bounds, message):
    with pytest.raises(InputError, match=message):
        fit(INTERFACE, table().assign(magnitude=0.1).assign(**changes), bounds, starts=1)
