"""Reflection, transmission and energy over frequency and angle: cutting the work up, and running it on threads."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numba
import numpy as np

from porowave._errors import InputError
from porowave.solver._incidence import Incidence
from porowave.solver._kernel import Model, Output, solve_points
from porowave.solver._plan import Plan, grid_points

_MOST_FREQUENCIES = 2048  # per block: NumPy's temporaries then stay in the cache
_TABLE_ENTRIES = 2**23  # per block: 128 MB
_TASK_POINTS = 2**14
_TASK_WORK = 2**18  # points × media


class Block(NamedTuple):
    """A model with its incident wave, and what turns the kernel's amplitudes into coefficients."""

    model: Model
    incident_squared: np.ndarray
    labels: tuple[list[str], list[str]]
    gain: np.ndarray
    unit_amplitude: np.ndarray  # the kernel's amplitude of an incident wave that moves the solid by 1 m


def prepare(plan: Plan, frequency: np.ndarray, incidence: Incidence) -> Block:
    model, top, bottom = plan.model(frequency, incidence.branch)
    labels = [wave.label for wave in top.each], [wave.label for wave in bottom.each]
    index = incidence.wave_index(labels[0])
    incident = top.each[index]
    if np.min(abs(incident.motion[0])) < 1e-14:
        problem = f"{incident.label} does not move the solid here, so no ratio to it exists; choose another wave"
        raise InputError(problem, "incident")
    gain = np.empty((len(top.each) + len(bottom.each), len(frequency)), complex)
    for row, wave in enumerate(top.each + bottom.each):
        slowness = np.sqrt(wave.slowness_squared + 0j) if incidence.amplitude == "displacement" else 1.0
        gain[row] = wave.motion[0] * slowness
    unit_amplitude = 1 / gain[index]
    gain *= unit_amplitude
    squared = np.broadcast_to(incident.slowness_squared, frequency.shape)[:, None]
    return Block(model._replace(incident=index), squared, labels, gain, unit_amplitude)


def fill(
    plan: Plan,
    frequency: np.ndarray,
    axis: tuple[str, np.ndarray],
    incidence: Incidence,
    labels: tuple[Sequence[str], Sequence[str]],
    out: Output,
    threads: int | None,
) -> None:
    """Solve into `out`, whose points run over (frequency, axis) and whose columns are `labels`."""
    if threads is not None and (not isinstance(threads, int) or threads < 1):
        raise InputError(f"must be a whole number from 1 up, not {threads!r}", "threads")
    threads = threads or numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
    name, values = axis
    task_points = max(64, min(_TASK_POINTS, _TASK_WORK // len(plan.layers)))
    block_rows = max(1, min(_MOST_FREQUENCIES, _TABLE_ENTRIES // plan.entries))
    task_rows = max(1, task_points // len(values))

    def solve_block(first: int, threads: int = 1) -> None:
        hertz = frequency[first : first + block_rows]
        block = prepare(plan, hertz, incidence)
        slot = np.zeros((2, 4), np.intp)
        for side, present in enumerate(block.labels):
            slot[side, : len(present)] = [labels[side].index(label) for label in present]

        def solve_task(corner: tuple[int, int]) -> None:
            rows, columns = slice(corner[0], corner[0] + task_rows), slice(corner[1], corner[1] + task_points)
            squared = block.incident_squared[rows]
            p, q = incidence.components(squared, name, values[columns])
            points = grid_points((len(squared), q.shape[1]), corner[0], hertz[rows, None], p, q, squared)
            start = (first + corner[0]) * len(values) + corner[1]
            part = Output(slot, block.gain, *(array[start : start + q.size] for array in out[2:]))
            solve_points(block.model, points, plan.workspace, part)

        corners = [(i, j) for i in range(0, len(hertz), task_rows) for j in range(0, len(values), task_points)]
        _run(solve_task, corners, threads)

    firsts = range(0, len(frequency), block_rows)
    if len(firsts) >= 4 * threads:
        _run(solve_block, firsts, threads)
    else:
        for first in firsts:
            solve_block(first, threads)
    _blank_missing_waves(out)


def _blank_missing_waves(out: Output) -> None:
    """Where no flux comes in, the shares of waves that a medium lacks are as undefined as the rest."""
    undefined = np.flatnonzero(np.isnan(out.absorbed_energy))
    out.reflected_energy[undefined] = out.transmitted_energy[undefined] = np.nan


def _run(task: Callable[[Any], None], items: Sequence[Any], threads: int) -> None:
    """Plain threads on a kernel that releases the GIL: unlike numba's own pools, safe to fork and to nest."""
    if threads == 1 or len(items) == 1:
        _drain(map(task, items))
        return
    pool = ThreadPoolExecutor(threads)
    try:
        _drain(pool.map(task, items))
    finally:
        pool.shutdown(cancel_futures=True)


def _drain(results: Iterable[None]) -> None:
    for _ in results:
        pass
