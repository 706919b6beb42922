import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import porowave
from materials import GAS_SAND, SANDSTONE, SHALE, WATER
from porowave import InputError, Layer, Scenario, Stack
from porowave.files._units import read_quantity


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("1e-12", "m^2", 1e-12),
        ("2.2e9", "Pa", 2.2e9),
        ("24 %", "", 0.24),
        ("5800MPa", "Pa", 5.8e9),
        ("5,8 gpa", "Pa", 5.8e9),
        ("2.65 g/cc", "kg/m^3", 2650),
        ("2.65 g/cm³", "kg/m^3", 2650),
        ("2650 kg m-3", "kg/m^3", 2650),
        ("1.9 D", "m^2", 1.9 * 9.869233e-13),
        ("100 mD", "m^2", 9.869233e-14),
        ("0.01 Poise", "Pa*s", 1e-3),
        ("1 cP", "Pa*s", 1e-3),
        ("1 mPa·s", "Pa*s", 1e-3),
        ("1 MPa s/m^2", "Pa*s/m^2", 1e6),
        ("20 µm", "m", 2e-5),
        ("20 μm", "m", 2e-5),
        ("1000 psi", "Pa", 6894757.293),
        ("10 ft", "m", 3.048),
        ("2 inch", "m", 0.0508),
        ("1 234,5 m", "m", 1234.5),
        ("1,234,567", "m", 1234567),
        ("1 mHz", "Hz", 1e-3),
        ("1 MHz", "Hz", 1e6),
        ("10000 rad/s", "Hz", 1591.549431),
        ("−30°", "degree", -30),
        (".inf", "m", np.inf),
    ],
)
def test_values_as_people_type_them(text, unit, expected):
    assert read_quantity(text, unit)[0] == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("1,000", "m"),
        ("5 kg", "m"),
        ("2**9**9 m", "m"),
        ("3 m*9**9", "m"),
        ("5 mPa", "Pa"),
        ("nan", ""),
        (True, ""),
        ("1.2.3", ""),
        ("60 rpm", "Hz"),
    ],
)
def test_values_that_are_refused(text, unit):
    with pytest.raises(InputError):
        read_quantity(text, unit)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_files_as_people_save_them(seabed, encoding):
    edits = (
        "Sand on rock",
        "Sablé",
        "\n",
        "  \r\n",
        "g/cm^3",
        "g/cm³",
        "porosity",
        "Porosity",
        "medium: sand",
        "Medium: SAND",
        "kind: biot",
        "kind: Biot",
        "0.385",
        "0,385",
    )
    result = porowave.load(seabed(*edits, name="côte à côte.yaml", encoding=encoding)).solve()
    assert result.title == "Sablé"
    assert result.equals(porowave.load(seabed()).solve())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("porosity: 0.385", "porosty: 0.385", r"media\.sand\.frame\.porosty: unknown key.*did you mean 'porosity'"),
        ("porosity: 0.385", "porosity: 24", r"frame\.porosity: .*'24 %'"),
        ("density: 2460", "density: 2.65", r"media\.rock\.density: .*g/cm"),
        ("density: 1000", "density: 1.0", r"media\.water\.density: .*g/cm"),
        ("32 GPa", "37", r"grain_bulk_modulus: .*'37 GPa'"),
        ("2.25 GPa", "2.25", r"water\.bulk_modulus: .*GPa"),
        ("25 D", "25", r"permeability: .*mD"),
        ("25 D", "25 kg", r"permeability: 'kg' is not a unit"),
        ("tortuosity: 1.35", "tortuosity: 1.35\n      tortuosity: 2", "line 15: .*duplicate key"),
        ("tortuosity: 1.35", "tortuosity: 1.35\n      Tortuosity: 2", "duplicate key"),
        ("      tortuosity: 1.35\n", "", r"frame\.tortuosity: is missing"),
        ("tortuosity: 1.35", "tortuosity: krief", "unknown rule"),
        ("thickness: 5 m", "thickness: 5,5 m", "comma"),
        ("thickness: 5 m", "thickness: -5 m", r"stack\.1\.thickness: must be at least 0"),
        ("medium: rock", "medium: rok", r"stack\.2\.medium: .*did you mean 'rock'"),
        ("fluid: water", "fluid: sand", "through itself"),
        ("kind: biot", "kind: boit", "did you mean 'biot'"),
        ("title: Sand on rock", "incident: S", "incident: the top medium has no S wave"),
        ("title: Sand on rock", "format: 2", "upgrade"),
        ("title: Sand on rock", "title: [", "line"),
        ("title: Sand on rock", "title: !!python/object/apply:os.getcwd []", "line 1"),
        ("title: Sand on rock", "title: " + "[" * 500 + "]" * 500, "nests deeper"),
        ("title: Sand on rock", "title: &a [*a]", "nests deeper"),
        (
            "title: Sand on rock",
            "figure: [&0 [1], " + ", ".join(f"&{n + 1} [{f'*{n} ,' * 30}]" for n in range(9)) + "]",
            "expands",
        ),
        ("title: Sand on rock", "#" * 3_000_000, "larger than the limit"),
        ("title: Sand on rock", "sweep: {stack.7.thickness: [1]}", "no entry '7'"),
        ("title: Sand on rock", "sweep: {media.sand.frame.porosty: [0.1]}", "did you mean 'porosity'"),
        ("title: Sand on rock", "sweep: {media.sand.frame.porosity: [0.1, 2]}", "at most 1"),
        ("title: Sand on rock", "sweep: {frequency: [1]}", "cannot be varied"),
        (
            "title: Sand on rock",
            "sweep: {stack.1.thickness: {from: 1, to: 2, points: 1e5}, media.rock.density: {from: 2000, to: 3000, points: 1e5}}",
            "GB.*params/sweeps",
        ),
        ("points: 19", "points: 1e12", "limit"),
        ("points: 19", "points: 19, spacing: log", "above 0"),
        ("frequency: [100 Hz, 1 kHz]\n", "", "frequency: is missing"),
    ],
    ids=lambda value: value[:25],
)
def test_bad_input_names_the_file_and_the_key(seabed, old, new, message):
    with pytest.raises(InputError, match=f"seabed.yaml: .*{message}"):
        porowave.load(seabed(old, new)).solve()


def test_a_unit_overrules_doubt_and_air_needs_none(seabed):
    assert porowave.load(seabed("density: 2460", "density: 15 kg/m^3")).media["rock"].density == 15
    assert (
        porowave.load(seabed("density: 1000, bulk_modulus: 2.25 GPa", "density: 1.2, bulk_modulus: 1.4e5"))
        .media["water"]
        .density
        == 1.2
    )


def test_absent_and_endless_layers(seabed):
    scenario = porowave.load(seabed("title: Sand on rock", "sweep: {stack.1.thickness: [0, 5 m, inf]}"))
    result, (water, sand, rock) = scenario.solve(), scenario.media.values()
    assert result.reflection.dims == ("stack.1.thickness", "frequency", "angle", "reflected")
    assert result.transmitted.values.tolist() == ["P", "P1", "P2", "S"]
    for index, layers in enumerate([[water, rock], [water, Layer(sand, 5), rock], [water, sand]]):
        alone = Stack(layers).solve(scenario.frequency, scenario.angle).transmission
        assert_array_equal(result.transmission[index], alone.reindex(transmitted=result.transmitted, fill_value=0))


def test_the_interface_below_an_absent_layer_applies():
    absent = Stack([WATER, Layer(GAS_SAND, 0, "open"), Layer(SANDSTONE, interface="sealed")])
    assert absent.solve(1e3, 10).equals(Stack([WATER, Layer(SANDSTONE, interface="sealed")]).solve(1e3, 10))


def test_a_sweep_reaches_named_fluids_rules_and_words(seabed):
    sweep = "sweep: {media.water.viscosity: [1 cP, 9 cP], Media.Sand.Frame.Porosity: [20 %, 0.3], stack.1.interface: [open, sealed]}"
    result = porowave.load(seabed("title: Sand on rock", sweep, "1.35", "berryman")).solve()
    alone = porowave.load(
        seabed("1 cP", "9 cP", "0.385", "0.2", "1.35", "3", "5 m}", "5 m, interface: sealed}")
    ).solve()
    chosen = {"media.water.viscosity": 0.009, "media.sand.frame.porosity": 0.2, "stack.1.interface": "sealed"}
    assert_allclose(result.reflection.sel(chosen), alone.reflection, rtol=1e-12)


def test_python_objects_can_be_swept():
    stack = Stack([WATER, Layer(SANDSTONE, 1), SHALE])
    swept = Scenario(
        stack=stack, frequency=300, angle=[0, 20], sweep={"stack.1.medium.fluid.viscosity": [1e-3, 1]}
    ).solve()
    assert_array_equal(swept.reflection[0], stack.solve(300, [0, 20]).reflection)
    assert not np.allclose(swept.reflection[0], swept.reflection[1])


def test_included_media_can_be_overridden_and_are_blamed_for_their_own_faults(seabed, tmp_path):
    seabed(name="media.yaml")
    (tmp_path / "own.yaml").write_text("include: media.yaml\nset: {media.rock.density: 2000}\nstack: [water, rock]")
    assert porowave.load(tmp_path / "own.yaml").stack.layers[1].medium.density == 2000
    seabed("25 D", "25 s", name="media.yaml")
    with pytest.raises(InputError, match=r"media\.yaml: media\.sand"):
        porowave.load(tmp_path / "own.yaml")
