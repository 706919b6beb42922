import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

SEABED = """\
title: Sand on rock
media:
  water: {kind: fluid, density: 1000, bulk_modulus: 2.25 GPa, viscosity: 1 cP}
  sand:
    kind: biot
    fluid: water
    frame:
      porosity: 0.385
      bulk_modulus: 43.6 MPa
      shear_modulus: 29.2 MPa
      grain_density: 2.69 g/cm^3
      grain_bulk_modulus: 32 GPa
      permeability: 25 D
      tortuosity: 1.35
  rock: {kind: elastic, density: 2460, p_velocity: 4463, s_velocity: 2403}
stack:
  - {medium: water}
  - {medium: sand, thickness: 5 m}
  - {medium: rock}
frequency: [100 Hz, 1 kHz]
angle: {from: 0, to: 90, points: 19}
"""


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def seabed(tmp_path):
    """Writes the scenario above, with pairs of old and new text replaced."""

    def write(*pairs, name="seabed.yaml", encoding="utf-8"):
        text = SEABED
        for old, new in zip(pairs[::2], pairs[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


@pytest.fixture
def params(tmp_path):
    """A copy of the project's parameters, to tamper with."""
    return Path(shutil.copytree(ROOT / "params", tmp_path / "params"))
