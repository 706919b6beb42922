"""Plane waves in layered porous media.

The names in `__all__` are the public API, with `porowave.plots` and `porowave.papers`; modules that begin with an
underscore are private. Each name is imported on first use, so that the command line answers at once.
"""

import importlib
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "_errors": "InputError PorowaveWarning",
    "media._medium": "Matrices Medium Rigid Vacuum",
    "media._parameters": "parameter",
    "media._single_phase": "Elastic Fluid",
    "media._frame": "Frame",
    "media._biot": "Biot",
    "media._patchy": "Patchy",
    "media._two_fluid": "TwoFluid",
    "media._rules": "berryman_tortuosity kozeny_carman_permeability krief_modulus pride_bulk_modulus pride_shear_modulus",
    "solver._layers": "Layer",
    "solver._stack": "Stack",
    "solver._modes": "find_modes",
    "solver._gathers": "angle_gather",
    "files._scenario": "Scenario load",
    "files._results": "save",
    "files._curves": "read_curves",
    "files._logs": "read_log",
    "inversion._fit": "fit",
    "plots": "plot",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}

__all__ = sorted(_HOME_OF)


def __getattr__(name: str) -> Any:
    if name in ("plots", "papers"):
        return importlib.import_module(f"porowave.{name}")
    if name not in _HOME_OF:
        raise AttributeError(f"module 'porowave' has no attribute {name!r}")
    return getattr(importlib.import_module(f"porowave.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "papers", "plots"]
