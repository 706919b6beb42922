"""A stack cut at its source, laid out for the kernel, and its response at the receivers' depths."""

import math
from collections.abc import Sequence

import numpy as np

from porowave.applications.traces._panels import NODES, real_lanes
from porowave.applications.traces._source import Source
from porowave.applications.traces._threads import run_each
from porowave.errors import InputError
from porowave.kernel import SQUARED, Model, allocate
from porowave.kernel.sources import Layout, respond
from porowave.media import Boundary, Medium, plane_waves, squared_slowness
from porowave.solver import Layer, Plan, Steps, present

_SAME_DEPTH = 1e-12  # of the stack's depth: a sum of thicknesses is rounded
_SAMPLED_STEPS = 32  # of the graded layers' steps, where only the range of their waves matters
_TASK_WORK = 2**12  # packs × media: a few milliseconds
_NODES = real_lanes([[[(NODES + 1) / 2]]])


class Response:
    """The kernel's answer for one stack, one source and the receivers' depths."""

    def __init__(self, layers: Sequence[Layer], steps: Steps, source: Source, depth: np.ndarray, threads: int) -> None:
        whole = Plan(steps.cut(layers))
        stated = [medium for _, layer in present(layers) for _, medium in layer.rows]
        between = whole.media[:: 1 + len(whole.media) // _SAMPLED_STEPS] if steps.count else []
        self.media = [medium for medium in dict.fromkeys(stated + between) if not isinstance(medium, Boundary)]
        self.source, self.threads = source, threads
        self._slownesses: dict[tuple[float, float], tuple[float, float]] = {}
        self._layers, self._thickness, self._sides = whole.layers, whole.thickness, whole.sides
        self.interfaces = np.cumsum(whole.thickness)[:-1]
        (at,), (home,) = self._locate(np.array([source.depth]), "source.depth")
        depth, owners = self._locate(depth, "receivers.depth")
        self.medium: Medium = whole.layers[home].medium
        self._hosts = [whole.layers[m].medium for m in owners]
        self.has_hydrophone = any(whole.sides[m].phase == "fluid" for m in owners)
        self.heights = abs(depth - at) * (abs(depth - at) > _SAME_DEPTH * abs(at))
        self.is_heard = np.array([self._can_vary(z, m) for z, m in zip(depth, owners, strict=True)])
        # An explosion acts on the pressure where it lies, and a force on the motion.
        is_force = source.kind == "vertical_force"
        self.is_silent = self._is_muffled(at, home, is_force)
        self._lay_out(at, home, np.where(self.heights > 0, depth, at), owners, is_force)

    def _locate(self, depth: np.ndarray, key: str) -> tuple[np.ndarray, np.ndarray]:
        """The depths, moved onto an interface that they miss by rounding, and the medium of each."""
        faces, last = self.interfaces, len(self._layers) - 1
        nearest = faces[np.searchsorted((faces[1:] + faces[:-1]) / 2, depth)]
        depth = np.where(abs(depth - nearest) <= _SAME_DEPTH * nearest, nearest, depth)
        owners = np.searchsorted(faces, depth, side="right")
        if isinstance(self._layers[last].medium, Boundary):
            owners[depth == faces[-1]] = last - 1
        for end, z, mend in ((0, depth.min(), "at least 0"), (last, depth.max(), f"at most {faces[-1]:g}")):
            if isinstance(medium := self._layers[end].medium, Boundary) and end in owners:
                problem = f"{z:g} m lies in the {medium.kind} half-space, where there is no wave"
                raise InputError(f"{problem}; depth runs down from the top interface, so give {mend} m", key)
        return depth, owners

    def _touching(self, z: float, m: int) -> tuple[str, bool]:
        """The kind of boundary that this depth lies on, if any, and whether the pores are open to it."""
        for other, face in ((m - 1, m - 1), (m + 1, m)):
            is_on_it = 0 <= face < len(self.interfaces) and z == self.interfaces[face]
            if is_on_it and isinstance(self._layers[other].medium, Boundary):
                return self._layers[other].medium.kind, self._layers[face + 1].interface == "open"
        return "", False

    def _can_vary(self, z: float, m: int) -> tuple[bool, bool]:
        """Whether the boundary leaves the pressure free here, and the displacement. If not, it is exactly 0."""
        boundary, is_open = self._touching(z, m)
        side = self._sides[m]
        is_released = boundary == "vacuum" and (side.phase == "fluid" or (side.pores > 0 and is_open))
        return not is_released, not (boundary == "rigid" and side.phase == "solid")

    def _is_muffled(self, z: float, m: int, is_force: bool) -> bool:
        """A force on a rigid floor radiates nothing, nor does an explosion on a fluid's free surface."""
        boundary = self._touching(z, m)[0]
        return boundary == "rigid" if is_force else boundary == "vacuum" and self._sides[m].phase == "fluid"

    def _lay_out(self, at: float, home: int, depth: np.ndarray, owners: np.ndarray, is_force: bool) -> None:
        """One Plan holds a medium that the kernel skips, the chain below the source, and the chain above it."""
        layers, last = self._layers, len(self._layers) - 1
        tops, bottoms = np.r_[-math.inf, self.interfaces], np.r_[self.interfaces, math.inf]
        lower = [(layers[m].medium, layers[m].interface) for m in range(home + 1, last + 1)]
        upper = [(layers[m].medium, layers[m + 1].interface) for m in range(home - 1, -1, -1)]
        own = (self.medium, "open")
        # The thicknesses are set apart, as a Plan would drop the empty layer beside a source on an interface.
        self._plan = Plan([Layer(medium, 1.0, interface) for medium, interface in [own, own, *lower, own, *upper]])
        lengths = [
            [0.0, bottoms[home] - at, *self._thickness[home + 1 :]],
            [at - tops[home], *self._thickness[:home][::-1]],
        ]
        self._lengths = np.nan_to_num(np.concatenate(lengths), posinf=0.0)

        first_above, is_above = len(lengths[0]), depth < at
        media = np.where(is_above, first_above + home - owners, 1 + owners - home)
        distances = np.where(is_above, np.minimum(bottoms[owners], at) - depth, depth - np.maximum(tops[owners], at))
        chains = [
            (1, first_above - 1, media[~is_above].max(initial=0)),
            (first_above, len(self._lengths) - 1, media[is_above].max(initial=0)),
        ]
        self._layout = Layout(
            is_force, self.source.geometry == "point", np.array(chains, np.intp), media.astype(np.intp), distances
        )

    @property
    def table_rows(self) -> int:
        """How many numbers describe the media at one frequency."""
        return self._plan.rows

    def model(self, frequency: np.ndarray) -> Model:
        """The stack at these frequencies, which lie above the real axis."""
        return self._plan.model(frequency, None)._replace(thickness=self._lengths)

    def wavenumbers(self, frequency: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """By frequency: that of the slowest body wave that travels, and one beyond every pole near the real axis."""
        hertz = abs(frequency)
        if (band := (hertz.min(), hertz.max())) not in self._slownesses:
            self._slownesses[band] = self._slowest(*band)
        body, loaded = np.outer(self._slownesses[band], math.tau * hertz)
        # Slower still are the waves of thin plates and cracks, at worst k⁶ ≈ ω²s²/h⁴.
        return body, 4 * np.maximum(loaded, (loaded / self._thinnest_plate() ** 2) ** (1 / 3))

    def _slowest(self, lowest: float, highest: float) -> tuple[float, float]:
        """Over a band of frequency: the slowness of a body wave that travels, and of a surface wave."""
        probes = math.tau * lowest * (highest / lowest) ** np.array([0, 1 / 3, 2 / 3, 1])
        slowness, heaviest, softest = 0.0, 0.0, math.inf
        for medium in self.media:
            waves = np.sqrt(plane_waves(medium, probes)[1][..., SQUARED])
            travels = abs(waves.imag) < 0.5 * waves.real
            slowness = max(slowness, abs(waves[:, 0]).max(), abs(waves[travels]).max(initial=0))
            shear, stiffness, mass = medium.matrices(probes[-1:])
            heaviest = max(heaviest, np.max(np.real(mass[0][0])))
            softest = min(softest, np.min(np.abs(shear if np.any(shear) else stiffness[0][0])))
        return slowness, max(slowness, math.sqrt(heaviest / softest))  # one medium's mass on another's stiffness

    def least_slowness(self, hertz: float) -> float:
        """Nothing of this frequency or below crosses the stack faster. A wave's front travels as if at i·∞ Hz."""
        omega = np.array([10j * math.tau * hertz])
        squares = np.concatenate([squared_slowness(medium, omega)[0] for medium in self.media])
        return math.sqrt(max(0.0, np.nan_to_num(squares[squares != 0].real).min()))

    def _thinnest_plate(self) -> float:
        """Or crack: layers that are all solid, or all fluid, count as one."""
        phases = np.array([side.phase for side in self._sides])
        changes = self.interfaces[phases[1:] != phases[:-1]]
        return np.diff(changes).min(initial=math.inf)

    def constants(self, frequency: np.ndarray) -> np.ndarray:
        """[frequency, depth, ρω² | G | the fast wave's k], of the medium at each receiver's depth."""
        omega, known = math.tau * abs(frequency), {}
        for medium in dict.fromkeys(self._hosts):
            shear, stiffness, mass = medium.matrices(omega)
            inertia = abs(mass[0][0]) * omega**2
            known[medium] = [inertia, np.abs(shear) + 0 * omega, np.sqrt(inertia / abs(stiffness[0][0]))]
        return np.array([known[medium] for medium in self._hosts]).transpose(2, 0, 1).copy()

    def __call__(
        self, model: Model, columns: np.ndarray, panels: np.ndarray, lift: np.ndarray, out: np.ndarray
    ) -> None:
        """Fill the panels' packs in `out`, at these columns of the model. `lift` is by the panels' own column.

        For a point source the response is multiplied by the wavenumber.
        """
        size = max(1, _TASK_WORK // len(self._lengths), math.ceil(len(columns) / (2 * self.threads - 1)))
        order, starts = columns.argsort(kind="stable"), range(0, len(columns), size)

        def solve(start: int) -> None:
            some, work = order[start : start + size], self._plan.workspace
            respond(
                model, self._layout, panels, columns, some, _NODES, lift, work, allocate(2, 8, 4, make=np.empty), out
            )

        run_each(solve, starts, self.threads)
