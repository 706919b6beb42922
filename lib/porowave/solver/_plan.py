"""A stack laid out as the flat arrays that the kernel reads."""

import threading
from collections.abc import Sequence
from typing import Any

import numpy as np

from porowave._errors import within
from porowave.media._medium import Boundary, Medium
from porowave.media._two_fluid import TwoFluid
from porowave.media._waves import PlaneWaves, plane_waves
from porowave.solver._incidence import BRANCHES
from porowave.solver._interfaces import Side, equations
from porowave.solver._kernel import IMPEDANCE, Model, Output, Points, Workspace
from porowave.solver._lanes import WIDTH, allocate
from porowave.solver._layers import Layer, present


class Plan:
    """What is the same at every frequency: the distinct media, their sizes and the interfaces' equations."""

    def __init__(self, layers: Sequence[Layer]) -> None:
        self.places, self.layers = zip(*present(layers), strict=True)
        self.media = list(dict.fromkeys(layer.medium for layer in self.layers))
        forms = {medium: _form(medium) for medium in self.media}
        self.sides = [forms[layer.medium][0] for layer in self.layers]
        self._first_entry, self.entries = {}, 0
        for medium, (_, size, count) in forms.items():
            self._first_entry[medium] = self.entries
            self.entries += 1 + count * (1 + 2 * size)

        self._terms: list[tuple[int, int, int]] = []
        self._weights: list[float] = []
        self._ranges: dict[tuple[Side, Side, str], tuple[int, int]] = {}
        ranges = [self._interface_terms(m) for m in range(1, len(self.layers))] + [(0, 0)]
        sizes = [(self._first_entry[layer.medium], *forms[layer.medium][1:]) for layer in self.layers]
        self.layout = np.hstack([sizes, ranges]).astype(np.intp)
        self.thickness = np.array([0.0, *(layer.thickness for layer in self.layers[1:-1]), 0.0])

        # Inside a layer either sign of q is right. The half-space's sign keeps a layer that resembles the half-space
        # well conditioned; the decaying one must take over before the stack's depth makes the growth matter.
        self.reach = np.where(self.thickness > 0, self.thickness.sum(), 0.0)
        for m in range(len(self.layers) - 2, 0, -1):
            if self.layers[m].medium != self.layers[-1].medium:
                break
            self.reach[m] = 0.0
        self._conditions = np.array(self._terms, np.intp), np.array(self._weights)
        self._per_thread = threading.local()

    def _interface_terms(self, below: int) -> tuple[int, int]:
        interface = self.layers[below].interface
        sides = [self.sides[m] for m in (below - 1, below)]
        if interface != "partial_stress":
            sides = [side._replace(fractions=()) for side in sides]
        key = (sides[0], sides[1], interface)
        if key not in self._ranges:
            start = len(self._terms)
            with within(f"stack.{self.places[below]}.interface"):
                for row, equation in enumerate(equations(*key)):
                    for side, terms in enumerate(equation):
                        self._terms += [(row, side, component) for component in terms]
                        self._weights += terms.values()
            self._ranges[key] = start, len(self._terms)
        return self._ranges[key]

    def model(self, frequency: np.ndarray, branch: str) -> tuple[Model, PlaneWaves, PlaneWaves]:
        """The kernel's model at these frequencies, with no incident wave yet, and the two half-spaces' waves."""
        table = np.empty((self.entries, len(frequency)), complex)
        omega = 2 * np.pi * frequency
        ends: dict[Medium, Any] = dict.fromkeys([self.layers[0].medium, self.layers[-1].medium])
        for medium in self.media:
            waves = plane_waves(medium, omega)
            rows = [waves.shear * (1 / IMPEDANCE)]
            for wave in waves.each:
                rows += [wave.slowness_squared, *wave.motion, *(force * (1 / IMPEDANCE) for force in wave.force)]
            for entry, row in enumerate(rows, self._first_entry[medium]):
                table[entry] = row
            if medium in ends:
                ends[medium] = waves
        model = Model(table, self.layout, self.thickness, self.reach, *self._conditions, BRANCHES[branch], -1)
        return model, ends[self.layers[0].medium], ends[self.layers[-1].medium]

    @property
    def workspace(self) -> Workspace:
        """The calling thread's own."""
        if not hasattr(self._per_thread, "workspace"):
            media, waves = len(self.layers), int(self.layout[:, 2].max())
            components = 2 + 2 * int(self.layout[:, 1].max())
            self._per_thread.workspace = Workspace(
                allocate(media, components, waves),
                allocate(media, waves, waves),
                allocate(media, waves, waves),
                allocate(media, 4, waves),
                allocate(3, components, 3 * waves),
                np.zeros((2, WIDTH), np.intp),
            )
        return self._per_thread.workspace


def _form(medium: Medium) -> tuple[Side, int, int]:
    """How it meets its neighbours, its number of P waves, and its number of waves."""
    if isinstance(medium, Boundary):
        return Side(medium.kind), 0, 0
    shear, stiffness, _ = medium.matrices(np.ones(1))
    size, is_solid = len(stiffness), bool(np.any(shear))
    fractions = medium.volume_fractions if isinstance(medium, TwoFluid) and size > 1 else ()
    return Side("solid" if is_solid else "fluid", size - 1, fractions), size, size + is_solid


def grid_points(shape: tuple[int, int], first_column: int, *values: Any) -> Points:
    """Points over (frequency, direction) from frequency, p, incident q and incident s², each broadcast to `shape`."""
    count = shape[0] * shape[1]
    padded = -(-count // WIDTH) * WIDTH
    points = Points(np.empty(padded, np.intp), np.empty((4, padded), complex))
    columns = np.arange(first_column, first_column + shape[0])[:, None]
    for row, value in zip((points.column, *points.values), (columns, *values), strict=True):
        row[:count].reshape(shape)[...] = value
        row[count:] = row[count - 1]
    return points


def empty_output(points: int, reflected: int, transmitted: int) -> Output:
    coefficients = (np.zeros((points, labels), complex) for labels in (reflected, transmitted))
    shares = (np.zeros(shape) for shape in ((points, reflected), (points, transmitted), points, points))
    return Output(np.zeros((2, 4), np.intp), np.zeros((0, 0), complex), *coefficients, *shares)
