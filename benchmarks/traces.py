"""Shot gathers against pyprop8, and transmission loss against OASES's `oast` if that is on the PATH.

`python benchmarks/traces.py` runs them alone. Times are CPU times on one thread.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import functools
import resource
import shutil
import subprocess
import tempfile
import time
import tracemalloc
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyprop8

import porowave

# Thickness, P and S velocity, and density: five lossless layers on a half-space.
GROUND = np.array(
    [
        (10, 900, 400, 1800),
        (20, 1400, 600, 1900),
        (30, 1900, 850, 2000),
        (50, 2400, 1150, 2150),
        (80, 3000, 1500, 2300),
        (np.inf, 3800, 2000, 2450),
    ]
)
SOURCE = porowave.Source(kind="vertical_force", depth=15, wavelet=25, delay=0.06)
OFFSETS, SAMPLES, STEP = 10.0 * np.arange(1, 49), 512, 0.002
# pyprop8 leaves its sampling to the user. For each accuracy these are the cheapest of a grid of settings that reach it:
# the FFT's length, what wraps round, the highest frequency in Hz, the highest wavenumber in 1/km, and their number.
EQUAL, COARSE = (1024, 2e-5, 92, 1500, 2400), (768, 4e-4, 85, 1300, 800)
disagreements = []


def ours(depth=0, offsets=OFFSETS):
    layers = [porowave.Layer(porowave.Elastic(vp=vp, vs=vs, rho=rho), h) for h, vp, vs, rho in GROUND]
    stack, duration = porowave.Stack([porowave.Vacuum(), *layers]), (SAMPLES - 1) * STEP
    return porowave.shot_gather(stack, SOURCE, depth, offsets, duration=duration, step=STEP, threads=1, progress=False)


def theirs(count, wrap, highest, kmax, nk):
    """Displacements [x | z, time, offset]. It is spared the frequencies above the wavelet's band."""
    period, peak = count * STEP, SOURCE.wavelet
    hertz = (np.arange(int(highest * period) + 1) + 1j * np.log(wrap) / (2 * np.pi)) / period
    spectra = pyprop8.compute_spectra(
        pyprop8.LayeredStructureModel((GROUND / 1e3).tolist()),
        pyprop8.PointSource(0, 0, SOURCE.depth / 1e3, np.zeros((3, 3)), np.array([[0.0], [0], [-1]]), 0),
        pyprop8.ListOfReceivers(OFFSETS / 1e3, 0 * OFFSETS, 0),
        2 * np.pi * hertz,
        show_progress=False,
        stencil_kwargs={"kmin": 0, "kmax": kmax, "nk": nk},
    )
    pulse = 2 / np.sqrt(np.pi) * hertz**2 / peak**3 * np.exp(-((hertz / peak) ** 2) - 2j * np.pi * hertz * SOURCE.delay)
    traces = np.fft.irfft(spectra * pulse, count)[..., :SAMPLES] / STEP * wrap ** -(np.arange(SAMPLES) / count)
    return np.array([traces[:, 0].T, -traces[:, 2].T]) * 1e-12  # from km, km/s and g/cm³, with z up


def timed(work, *arguments):
    start = time.process_time()
    answer = work(*arguments)
    return time.process_time() - start, answer


def speed_row(settings, accuracy, target):
    ours()
    before = min(timed(ours)[0] for _ in range(3))
    its, other = timed(theirs, *settings)
    after, gather = timed(ours)
    mine, solved = min(before, after), np.array([gather.displacement_x[:, 0], gather.displacement_z[:, 0]])
    difference = (abs(solved - other).max(axis=(0, 1)) / abs(solved).max(axis=(0, 1))).max()
    work = f"shot gather: 48 receivers, 512 samples, five layers; pyprop8 sampled for {accuracy:.0e}"
    if not difference < accuracy:
        disagreements.append(work)
    goal = (f"≥ {target}×", its / mine >= target) if target else ("", None)
    return work, f"{mine:.3g} s", f"pyprop8: {its:.3g} s", f"{its / mine:.0f}×", *goal, f"{difference:.0e}"


def memory_row():
    tracemalloc.start()
    gather = ours(np.linspace(0, 200, 40), np.linspace(5, 480, 500))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    sizes = f"{peak / 1e9:.3g} GB", f"result: {gather.nbytes / 1e9:.3g} GB", f"{peak / gather.nbytes:.3g}×"
    return "peak allocation of the same shot at 20,000 receivers", *sizes, "", None, ""


class Waveguide(NamedTuple):
    """Water under a free surface, over a lossy fluid bed."""

    name: str
    water: float  # m
    bed_velocity: float  # m/s
    bed_loss: float  # dB a wavelength
    frequency: float
    source: float  # m down
    receiver: float
    farthest: float  # m
    points: int  # as many as OAST gives

    @property
    def stack(self):
        loss = f"{self.bed_loss} dB/wavelength"
        media = {
            "sea": {"kind": "fluid", "rho": 1000, "vp": 1500},
            "bed": {"kind": "fluid", "rho": 1800, "vp": self.bed_velocity, "p_attenuation": loss},
        }
        return porowave.Scenario(media=media, stack=["vacuum", {"medium": "sea", "thickness": self.water}, "bed"]).stack

    @property
    def offsets(self):
        return np.linspace(0, self.farthest, self.points + 1)[1:]

    def loss(self, stack, depth, offsets):
        source = porowave.Source(depth=self.source)
        return porowave.harmonic_field(
            stack, source, depth, offsets, frequency=self.frequency, threads=1, progress=False
        )

    def oast(self):
        """CPU seconds of the whole program, with its own sampling; and its offsets and losses."""
        # To OASES a loss of exactly 0 in water means that of seawater.
        lines = [
            *(self.name, "N J T", f"{self.frequency} {self.frequency} 1 0"),
            *(
                "3",
                "0 0 0 0 0 0 0",
                "0 1500 0 1E-9 0 1 0",
                f"{self.water} {self.bed_velocity} 0 {self.bed_loss} 0 1.8 0",
            ),
            *(f"{self.source}", f"{self.receiver} {self.receiver} 1 1", "1400 1E8", "-1 0 0"),
            *(f"0 {self.farthest / 1e3} 20 1", "20 80 12 10", ""),
        ]
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "case.dat").write_text("\n".join(lines))
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            subprocess.run(["oast", "case"], cwd=folder, capture_output=True, check=True)
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            axis = dict(line.split()[::-1] for line in Path(folder, "case.plp").read_text().splitlines()[-6:-1])
            loss = np.array(Path(folder, "case.plt").read_text().split(), float)
        offsets = 1e3 * (float(axis["XOFF"]) + float(axis["DX"]) * np.arange(len(loss)))
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, offsets, loss


SHALLOW = Waveguide("100 m of water at 1 kHz", 100, 1700, 0.5, 1000, 36, 46, 10_000, 10_996)
DEEP = Waveguide("5 km of water at 50 Hz", 5000, 1600, 0.8, 50, 1000, 800, 100_000, 5498)


def best(*works, rounds=40):
    """The least time of each, taken in turns. A work returns its time first."""
    return np.min([[work()[0] for work in works] for _ in range(rounds)], axis=0)


def ends_row(work, solve, offsets, rounds):
    every, ends = best(lambda: timed(solve, offsets), lambda: timed(solve, offsets[[0, -1]]), rounds=rounds)
    return work, f"{every:.3g} s", f"its two ends: {ends:.3g} s", f"{every / ends:.1f}×", "≤ 3×", every <= 3 * ends, ""


def oast_row(case):
    stack, (_, offsets, theirs) = case.stack, case.oast()
    work = f"loss at {len(offsets):,} offsets, {case.name}"
    # OAST takes Hankel's first term alone, so it is wrong in the near field.
    differences = abs(case.loss(stack, case.receiver, offsets).transmission_loss.values.ravel() - theirs)
    difference = np.median(differences[len(offsets) // 10 :])
    if not difference < 0.02:
        disagreements.append(work)
    mine, its = best(lambda: timed(case.loss, stack, case.receiver, offsets), case.oast)
    return (
        work,
        f"{mine:.3g} s",
        f"OAST: {its:.3g} s",
        f"{its / mine:.1f}×",
        "≥ 1×",
        mine <= its,
        f"{difference:.0e} dB",
    )


def loss_rows():
    for case in (SHALLOW, DEEP):
        curve = functools.partial(case.loss, case.stack, case.receiver)
        yield ends_row(f"loss at {case.points:,} offsets, {case.name}", curve, case.offsets, 40)
        if shutil.which("oast"):
            yield oast_row(case)
    chart = functools.partial(SHALLOW.loss, SHALLOW.stack, np.linspace(1, 100, 100))
    for offsets in (SHALLOW.offsets[::5], SHALLOW.offsets):
        yield ends_row(f"loss at 100 depths × {len(offsets):,} offsets, {SHALLOW.name}", chart, offsets, 7)


def late_row():
    stack, source = SHALLOW.stack, porowave.Source(depth=36, wavelet=200, delay=0.008)

    def record(start):
        times = {"start": start, "duration": 7.44 - start, "step": 0.0008}
        return porowave.shot_gather(stack, source, 46, 10_000, **times, threads=1, progress=False).pressure.values

    (late, end), (whole, trace) = timed(record, 6.4), timed(record, 0)
    difference = abs(end - trace[-len(end) :]).max() / abs(trace).max()
    work = "a 200 Hz pulse at 10 km, from 6.4 s to 7.44 s"
    if not difference < 1e-4:
        disagreements.append(work)
    return (
        work,
        f"{late:.3g} s",
        f"from 0 s: {whole:.3g} s",
        f"{whole / late:.1f}×",
        "> 1×",
        late < whole,
        f"{difference:.0e}",
    )


def rows():
    yield speed_row(EQUAL, 7e-5, 30)  # about porowave's own error estimate
    yield speed_row(COARSE, 1e-3, None)
    yield ends_row("the same shot at 1,000 offsets", functools.partial(ours, 0), np.linspace(10, 480, 1000), 5)
    yield memory_row()
    yield from loss_rows()
    yield late_row()


if __name__ == "__main__":
    for row in rows():
        print(*row, sep=" | ")
