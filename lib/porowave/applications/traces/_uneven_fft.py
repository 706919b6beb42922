"""Σ cⱼ·exp(±ijx) at any x, from one FFT that is read between its lines with a Kaiser-Bessel window (Fourmont 2003).

FINUFFT does this too, but it works out the window anew for each row, and that was most of a map's time.
"""

import functools
import math

import numpy as np
from scipy import fft, special

from porowave.applications.traces._panels import NODES
from porowave.kernel import WIDTH, allocate
from porowave.kernel.sources import sample_spectra

_REACH = WIDTH // 2  # of the window, in lines to either side
_SHORTEST = 16 * WIDTH  # so that no window, from x = π/8 on, reaches back to line 0
_EDGE_LOSS = 50  # the error at the outermost modes, over exp(−2π·_REACH·√(1 − 1/oversampling))


class UnevenFFT:
    """For an even `count` of j from `lowest` on, and π/8 ≤ x ≤ π/2.

    Each sum is multiplied by sizes[x] and phases[even | odd, + | −]. The caller lays out the modes: each times its
    `taper`, from place `first` of `size` on, and 0 in the other places.
    """

    def __init__(
        self, lowest: int, count: int, x: np.ndarray, sizes: np.ndarray, phases: np.ndarray, precision: float
    ) -> None:
        reach, (oversampling, sharpness, window) = count // 2, _window(precision)
        half = fft.next_fast_len(max(math.ceil(oversampling * reach), _SHORTEST // 2), real=True)
        self.size, self.first = 2 * half, half - reach

        # The modes are divided by the window's transform, sinh(z)/z. Here z is over 20.
        z = np.sqrt(sharpness**2 - (_REACH * math.tau / self.size * np.arange(reach + 1)) ** 2)
        taper = z * np.exp(-z)
        self.taper = np.concatenate([taper[:0:-1], taper[:-1]])
        self._sampling = x * (self.size / math.tau), window, sizes * np.exp(1j * (lowest + reach) * x), phases

    def add(self, modes: np.ndarray, total: np.ndarray) -> None:
        """From modes[quantity, row, place], which are spoilt, to total[row, quantity, x]."""
        sample_spectra(fft.ifft(modes, norm="forward", overwrite_x=True), *self._sampling, total)


@functools.lru_cache(8)
def _window(precision: float) -> tuple[float, float, np.ndarray]:
    """The oversampling that this precision takes, and the window's sharpness and polynomials for `sample_spectra`."""
    oversampling = 1 / (1 - (math.log(_EDGE_LOSS / precision) / (math.tau * _REACH)) ** 2)
    sharpness = _REACH * math.pi * (2 - 1 / oversampling)
    distance = (np.arange(WIDTH) + 1 - (NODES[:, None] + 1) / 2) / _REACH - 1  # [place between two lines, line]
    window = special.i0(sharpness * np.sqrt(1 - distance**2)) * (-1) ** np.arange(WIDTH) / _REACH
    by_power, lanes = np.linalg.solve(np.vander(NODES), window), allocate(1, 1, WIDTH)
    lanes[0, 0, :, 0], lanes[0, 0, :, 1] = by_power, by_power[:, ::-1]
    return oversampling, sharpness, lanes
