"""The compiled part of traces: a stack's response to a buried source, and its sum over wavenumber."""

from porowave.kernel.sources._entries import ENTRY, MOST_HALVINGS, Band, add_doubts, find_entries, pool_panels
from porowave.kernel.sources._fourier import Series, Terms, filter_grid, sample_spectra
from porowave.kernel.sources._panels import (
    ALLOWED,
    HALVE,
    KEEP,
    MEASURES,
    MISFIT,
    PANEL,
    SIZE,
    Demands,
    cut_panels,
    floored,
    judge_panels,
    measure_panels,
)
from porowave.kernel.sources._response import MOTION_X, MOTION_Z, PRESSURE, QUANTITIES, Layout, respond
from porowave.kernel.sources._sums import Tables, spread_entries, weigh_entries

__all__ = [
    "ALLOWED",
    "ENTRY",
    "HALVE",
    "KEEP",
    "MEASURES",
    "MISFIT",
    "MOST_HALVINGS",
    "MOTION_X",
    "MOTION_Z",
    "PANEL",
    "PRESSURE",
    "QUANTITIES",
    "SIZE",
    "Band",
    "Demands",
    "Layout",
    "Series",
    "Tables",
    "Terms",
    "add_doubts",
    "cut_panels",
    "filter_grid",
    "find_entries",
    "floored",
    "judge_panels",
    "measure_panels",
    "pool_panels",
    "respond",
    "sample_spectra",
    "spread_entries",
    "weigh_entries",
]
