"""What notebooks and claims are written with. Each paper's own formulas and measures are in its sub-package."""

from porowave import _lazy_exports

__all__, __getattr__ = _lazy_exports(__name__, {"_case": "Case", "_figure": "open_figure"}, ("measures",))
