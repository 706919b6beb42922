"""The incident wave: which one it is, and its slowness components."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from porowave._errors import InputError
from porowave.media._parameters import Parameters, choice, parameter
from porowave.media._waves import checked_axis

# With complex p, the sign of q in a half-space is a choice: q is taken on the side of this direction.
BRANCHES = {"outgoing": 1 + 1j, "decaying": 1j, "principal": 1 + 0j}


@dataclass(frozen=True, kw_only=True, repr=False)
class Incidence(Parameters):
    incident: str | None = None
    attenuation_angle: float | None = parameter("degree", default=None)
    branch: str = choice(*BRANCHES)
    amplitude: str = choice("displacement", "potential")

    def check(self) -> None:
        if abs(self.attenuation_angle or 0) >= 90:
            raise InputError("must lie strictly between −90 and 90 degrees", "attenuation_angle")

    def wave_index(self, labels: list[str]) -> int:
        """Its place among the top medium's waves. P and P1 both name the fastest."""
        if not labels:
            raise InputError("a vacuum carries no incident wave; it may lie on top only for modes", "stack.0.medium")
        if self.incident in (None, "P", "P1"):
            return 0
        if self.incident not in labels:
            raise InputError(f"the top medium has no {self.incident} wave; choose from: {', '.join(labels)}", "incident")
        return labels.index(self.incident)

    def axis(self, angle: ArrayLike | None, slowness: ArrayLike | None) -> tuple[str, np.ndarray]:
        if (angle is None) == (slowness is None):
            raise InputError("give exactly one of angle and slowness")
        if slowness is not None:
            if self.attenuation_angle:
                raise InputError("goes with angle; a slowness is p itself, so remove it", "attenuation_angle")
            values = checked_axis(slowness, "slowness")
            if abs(values).max() > 1e3:
                raise InputError("must be below 1000 s/m; it is the reciprocal of a velocity", "slowness")
            return "slowness", values
        assert angle is not None
        values = checked_axis(angle, "angle")
        if values.min() < -90 or values.max() > 90:
            raise InputError("must lie between −90 and 90 degrees; go beyond grazing with slowness", "angle")
        return "angle", values

    def components(self, squared: Any, axis: str, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """p and q over (frequency, `values`), for an incident wave whose s² is a column over frequency."""
        squared = np.asarray(squared, complex)
        if axis == "slowness":
            q = np.sqrt(squared - values * values + 0j)
            q = np.where((q * np.conj(BRANCHES[self.branch])).real < 0, -q, q)
            # Exactly at grazing, the incident and reflected waves would be one and the same.
            return values, np.where(q == 0, 1e-16 * np.sqrt(squared), q)
        radians = np.radians(values)
        sin, cos = np.sin(radians), np.cos(radians)
        if not self.attenuation_angle:
            s = np.sqrt(squared)
            return s * sin, s * cos
        # Borcherdt's propagation and attenuation vectors, per unit ω, with Im s² = 2|P||A|·cos γ.
        gamma = np.radians(self.attenuation_angle)
        vectors = np.sqrt(squared.real + 1j * squared.imag / np.cos(gamma))
        along, across = vectors.real + 1j * vectors.imag * np.cos(gamma), 1j * vectors.imag * np.sin(gamma)
        return along * sin - across * cos, along * cos + across * sin
