"""What notebooks and claims are written with. Each paper's own formulas and measures are in its sub-package."""

from porowave.papers._case import Case
from porowave.papers._figure import open_figure

__all__ = ["Case", "open_figure"]
