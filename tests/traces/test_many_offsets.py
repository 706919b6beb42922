"""Dense curves, maps and gathers, which go through the FFT: against closed forms, and against the direct sum."""

import tracemalloc

import numpy as np
import pytest

from materials import GRANITE, SANDSTONE
from porowave import Fluid, Layer, Source, Stack, Vacuum, harmonic_field, shot_gather
from porowave.applications.traces import _integral, _response, _sum, _transform
from porowave.applications.traces._uneven_fft import UnevenFFT
from whole_space import MEDIA, SEA, misfit, ricker, whole_space

PEKERIS = Stack([Vacuum(), Layer(SEA, 100), Fluid(density=1800, p_velocity=1700, loss_factor=0.02)])
pytestmark = pytest.mark.filterwarnings("error::porowave.PorowaveWarning")


@pytest.mark.parametrize("geometry", ["point", "line"])
@pytest.mark.parametrize("kind", ["explosion", "vertical_force"])
@pytest.mark.parametrize("name", ["elastic", "viscous Biot"])
def test_any_offsets_from_the_near_field_to_the_far(name, kind, geometry):
    rng = np.random.default_rng(0)
    offset = np.r_[0, rng.choice([-1, 1], 3000) * 10 ** rng.uniform(-2, 3.5, 3000)]
    medium, source, depth = MEDIA[name], Source(kind=kind, geometry=geometry, depth=0), np.array([-40, 0.05])
    result = harmonic_field(Stack([medium, Layer(medium, 3), medium]), source, depth, offset, frequency=200)
    assert misfit(result, whole_space(medium, source, *np.meshgrid(offset, depth), 200)) < 1e-5


@pytest.mark.parametrize("precision", [1e-9, 1e-11, 1e-13])
@pytest.mark.parametrize(("lowest", "count"), [(-300, 600), (3, 2), (100, 118)])
def test_the_fft_is_as_precise_as_asked_even_at_its_outermost_modes(lowest, count, precision):
    x, rng = np.linspace(np.pi / 8, np.pi / 2, 301), np.random.default_rng(0)
    sizes, phases = rng.uniform(0.2, 0.5, len(x)), np.exp(2j * np.pi * rng.random((2, 2)))
    transform, total = UnevenFFT(lowest, count, x, sizes, phases, precision), np.zeros((1, 3, len(x)), complex)
    modes, lone = np.zeros((3, 1, transform.size), complex), np.array([0, count // 2, count - 1])
    modes[range(3), 0, transform.first + lone] = transform.taper[lone]
    transform.add(modes, total)
    waves, (ahead, behind) = np.exp(1j * np.outer(lowest + lone, x)), phases[[0, 1, 0]].T[..., None]
    assert abs(total[0] - sizes * (ahead * waves + behind / waves)).max() < precision


@pytest.mark.parametrize("geometry", ["point", "line"])
def test_what_is_left_out_as_smooth_had_sent_nothing(geometry, monkeypatch):
    request = PEKERIS, Source(depth=36, geometry=geometry), [46, 99], np.linspace(5, 10_000, 400)
    lean = harmonic_field(*request, frequency=1000)
    monkeypatch.setattr(_sum, "SMOOTH", _sum.FADE)
    change = abs(harmonic_field(*request, frequency=1000).pressure / lean.pressure - 1)
    assert 0 < (change / lean.error).max() < 0.1


def test_a_million_wavelengths_at_the_sources_own_depth():
    offset = np.linspace(1, 1.5e6, 20_000)
    pressure = harmonic_field(Stack([SEA, SEA]), Source(depth=0), 0, offset, frequency=1000).pressure.values.ravel()
    assert abs(pressure * 4 * np.pi * offset * np.exp(-2j * np.pi * offset / 1.5) - 1).max() < 1e-4


def test_the_estimate_covers_a_field_that_dies_away():
    medium, source, offset = MEDIA["lossy"], Source(depth=0), np.linspace(1, 3000, 3000)
    with pytest.warns(match="estimated error"):
        result = harmonic_field(Stack([medium, medium]), source, 5, offset, frequency=200).squeeze()
    error = abs(result.pressure / whole_space(medium, source, offset, 5 + 0 * offset, 200)[0] - 1)
    assert (np.minimum(error, 1) <= 2 * result.error).all() and (result.error[:1200] < 1e-3).all()


@pytest.mark.parametrize("stack", [PEKERIS, Stack([Vacuum(), Layer(SEA, 60), Layer(SANDSTONE, 20), GRANITE])])
def test_a_curve_is_its_offsets_taken_alone_and_solves_no_more_plane_waves(stack, monkeypatch):
    packs, solve = [], _response.Response.__call__
    monkeypatch.setattr(_response.Response, "__call__", lambda *given: packs.append(len(given[2])) or solve(*given))
    request, offset = (stack, Source(depth=36), [46, 70]), np.linspace(1, 5000, 5000)
    dense, work = harmonic_field(*request, offset, frequency=300), sum(packs)
    sparse = harmonic_field(*request, offset[[0, 9, 99, 999, 2999, -1]], frequency=300)
    assert work < 1.1 * (sum(packs) - work)
    for name in ("pressure", "displacement_x", "displacement_z"):
        assert abs(dense[name].sel(offset=sparse.offset) / sparse[name] - 1).max() < 1e-6
    assert dense.identical(harmonic_field(*request, offset, frequency=300, threads=1))


def test_a_map_summed_in_small_stretches_is_the_same(monkeypatch):
    request = PEKERIS, Source(depth=36), [10, 36, 99], np.linspace(5, 3000, 300)
    whole = harmonic_field(*request, frequency=[100, 400]).pressure
    monkeypatch.setattr(_integral, "AT_ONCE", 2**13)
    monkeypatch.setattr(_sum, "_LONGEST_GRID", 700)
    monkeypatch.setattr(_sum, "_MOST_OFFSETS", 100)
    assert abs(harmonic_field(*request, frequency=[100, 400]).pressure / whole - 1).max() < 1e-6


@pytest.mark.parametrize("is_direct", [True, False])
def test_panels_that_are_each_summed_alone_give_the_same(is_direct, monkeypatch):
    request = PEKERIS, Source(depth=36), [10, 99], np.linspace(5, 3000, 40)
    whole = harmonic_field(*request, frequency=[30, 100]).pressure
    monkeypatch.setattr(_sum, "_costs", lambda *sizes: (sizes[3] ** 3, sizes[3] ** 3 * (0.5 + is_direct)))
    assert abs(harmonic_field(*request, frequency=[30, 100]).pressure / whole - 1).max() < 1e-6


def test_a_maps_rows_are_shared_among_threads_and_no_bit_changes(monkeypatch):
    monkeypatch.setattr(_transform, "AT_ONCE", 2**15)
    request = PEKERIS, Source(depth=36), np.linspace(1, 99, 23), np.linspace(5, 3000, 1000)
    one, two = (harmonic_field(*request, frequency=[100, 400], threads=threads) for threads in (1, 2))
    assert one.identical(two)
    assert (
        abs(
            one.pressure[:, -1] / harmonic_field(*request[:2], 99, request[3], frequency=[100, 400]).pressure[:, 0] - 1
        ).max()
        < 1e-6
    )


def test_only_the_panels_round_a_pole_are_solved_twice(monkeypatch):
    """Deep water has 116 trapped modes, and twice as many that leak."""
    solved, solve = [], _response.Response.__call__
    monkeypatch.setattr(_response.Response, "__call__", lambda *given: solved.extend(given[2]) or solve(*given))
    sea = Stack([Vacuum(), Layer(SEA, 5000), Fluid(density=1800, p_velocity=1600, loss_factor=0.03)])
    harmonic_field(sea, Source(depth=1000), 800, [20, 100_000], frequency=50)
    undamped, damped, doubled = np.bincount(solved)
    assert 116 < doubled < damped < undamped < 2500


@pytest.mark.parametrize("start", [0, 1.9])
def test_a_gather_of_many_receivers_is_a_source_and_its_image(start):
    source, offset = Source(depth=20, wavelet=12, delay=0.125), np.linspace(1500 * start + 1, 1500 * start + 400, 700)
    shot = shot_gather(Stack([Vacuum(), SEA]), source, 200, offset, start=start, duration=0.6, step=0.01)
    direct, image = (np.hypot(shot.depth - z, shot.offset) for z in (20, -20))
    pulse, echo = (ricker(shot.time - 0.125 - r / 1500, 12) / (4 * np.pi * r) for r in (direct, image))
    assert (abs(shot.pressure - pulse + echo) * 4 * np.pi * direct).max() < 1e-5


def test_a_maps_memory_is_its_own_and_a_fixed_workspace():
    """Its panels at every depth would be 0.2 GB, and its grids 0.3 GB."""
    harmonic_field(PEKERIS, Source(depth=36), 50, np.arange(1, 500), frequency=10)
    tracemalloc.start()
    receivers = np.linspace(1, 99, 200), np.arange(50, 1e4, 50)
    chart = harmonic_field(PEKERIS, Source(depth=36), *receivers, frequency=1000, threads=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 6 * chart.nbytes + 100e6
