"""Figures in one style. `plot` draws any result; Panel and Curve build a figure of your own."""

from porowave.plots._explorer import explorer
from porowave.plots._panels import Curve, Panel, draw
from porowave.plots._plot import plot
from porowave.plots._results import coefficient_panel, coefficient_panels

__all__ = ["Curve", "Panel", "coefficient_panel", "coefficient_panels", "draw", "explorer", "plot"]
