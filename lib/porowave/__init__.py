"""Plane waves in layered porous media.

The names in `__all__` are the public API, with `porowave.plots` and `porowave.papers`; modules that begin with an
underscore are private. Each name is imported on first use, so that the command line answers at once.
"""

import importlib
from collections.abc import Callable
from typing import Any

__version__ = "0.1.0"


def _lazy_exports(
    package: str, homes: dict[str, str], modules: tuple[str, ...]
) -> tuple[list[str], Callable[[str], Any]]:
    """A package's `__all__` and `__getattr__`, from the names that each of its modules gives it."""
    home_of = {name: home for home, names in homes.items() for name in names.split()}

    def attribute(name: str) -> Any:
        if name in modules:
            return importlib.import_module(f"{package}.{name}")
        if name not in home_of:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{package}.{home_of[name]}"), name)

    return sorted(home_of), attribute


_HOMES = {
    "_errors": "InputError PorowaveWarning",
    "media._medium": "Matrices Medium Rigid Vacuum",
    "media._parameters": "parameter",
    "media._single_phase": "Elastic Fluid",
    "media._frame": "Frame",
    "media._biot": "Biot",
    "media._patchy": "Patchy",
    "media._two_fluid": "TwoFluid",
    "media._rules": "berryman_tortuosity kozeny_carman_permeability krief_modulus "
    "pride_bulk_modulus pride_shear_modulus",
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
__all__, __getattr__ = _lazy_exports(__name__, _HOMES, ("papers", "plots"))


def __dir__() -> list[str]:
    return [*__all__, "papers", "plots"]
