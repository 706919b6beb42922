import numpy as np
import pytest
from numpy.testing import assert_allclose

from materials import GAS, WATER
from porowave import Elastic, InputError, read_log

QUARTZ = Elastic(density=2650, bulk_modulus=37e9, shear_modulus=44e9)
# Wrapped, in feet, from the bottom up, with a declared null and an undeclared one.
LAS = """\
~Version
VERS. 2.0 :
WRAP. YES :
~Well
STRT.FT 1005 :
STOP.FT 1000 :
STEP.FT -1 :
NULL. -999.25 :
~Curve
DEPT.FT :
ACTC.US/FT :
DTS .US/FT :
RHOB.G/C3 :
PHIE.% :
SW  .V/V :
PERM.MD :
~A
1005
 100 200 2.3
 20 1 100
1004
 100 200 2.3
 20 1 0
1003
 -999 200 2.4
 -999.25 1 100
1002
 50 100 2.6
 35 1 100
1001
 100 180 2.2
 25 0.3 500
1000
 100 200 -999.25
 20 1 100
"""


@pytest.fixture
def las(tmp_path):
    def write(text=LAS):
        (tmp_path / "well.las").write_text(text)
        return tmp_path / "well.las"

    return write


def test_elastic_log(las):
    log = read_log(las())
    assert_allclose(log.samples.depth, np.arange(1001, 1006) * 0.3048)
    assert_allclose([layer.medium.p_velocity for layer in log.stack.layers], [3048, 6096, 4572, 3048, 3048])
    assert_allclose([layer.medium.density for layer in log.stack.layers], [2200, 2600, 2400, 2300, 2300])
    assert_allclose([layer.thickness for layer in log.stack.layers[1:-1]], 0.3048)
    for note in ("dropped 1 incomplete", "filled 1 samples", "not declared as null", "sorted"):
        assert note in repr(log)
    assert len(read_log(las(), top=305.3, base=306.1).samples) == 3


def test_biot_layers_keep_the_logged_velocities(las):
    log = read_log(las(), mineral=QUARTZ, fluids=(WATER, GAS))
    assert [model.removeprefix("elastic: ").split()[0] for model in log.samples.model] == [
        "biot",
        "unphysical",
        "no",
        "zero",
        "biot",
    ]
    assert "1 samples between 305.41 and 305.41 m are elastic: unphysical dry frame" in log.notes
    for layer, sample in zip(log.stack.layers, log.samples.itertuples(), strict=True):
        assert_allclose(
            layer.medium.dispersion(1e-3).velocity[0, [0, -1]], [sample.p_velocity, sample.s_velocity], rtol=1e-8
        )


def test_a_csv_without_units_says_what_it_took(tmp_path):
    (tmp_path / "well.csv").write_text("DEPTH,VP,VS,RHO,ZONE\n10,2300,900,,a\n11,2400,950,2.2,a\n12,2500,1000,2.3,b\n")
    log = read_log(tmp_path / "well.csv")
    assert log.samples.density.tolist() == [2200, 2300]
    assert "density is RHO; it has no unit, taken as g/cm^3" in log.notes


@pytest.mark.parametrize(
    ("old", "new", "options", "message"),
    [
        ("DTS ", "GR  ", {}, "no data for s_velocity.*DEPT, ACTC, GR, RHOB"),
        ("ACTC.US/FT", "ACTC.", {}, "ACTC: has no unit"),
        ("G/C3", "KG/M3", {}, "RHOB: is mostly outside"),
        ("", "", {"top": 900}, "it has them from 305.1"),
        ("", "", {"max_gap": 0.5}, "gap from 305.41 to 306.02"),
        ("", "", {"curves": {"vp": "ACTC"}}, "unknown role"),
        ("", "", {"mineral": QUARTZ}, "both mineral and fluids"),
        (LAS, "hello", {}, "not a readable LAS"),
    ],
)
def test_bad_logs(las, old, new, options, message):
    with pytest.raises(InputError, match=message):
        read_log(las(LAS.replace(old, new)), **options)


def test_curves_and_units_can_be_named(las):
    log = read_log(
        las(LAS.replace("DTS .US/FT", "SLOW.")), curves={"s_velocity": "slow"}, units={"s_velocity": "µs/ft"}
    )
    assert log.stack.layers[-1].medium.s_velocity == pytest.approx(1524)
