"""Line figures as data, so that what is drawn, what is saved and what is compared are the same numbers."""

import string
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from porowave.plots._style import COLOURS, DASHES, new_grid, set_scale, styled

_LOG_DECADES = 11  # shown below a logarithmic panel's peak
_OVERLAY_MARKERS = "xP*X1+"


@dataclass(frozen=True, eq=False)
class Curve:
    """`role` is `line`; `check`, a second method, drawn as a few circles; or `points`, measured or digitised."""

    label: str
    x: np.ndarray
    y: np.ndarray
    role: str = "line"


@dataclass(frozen=True, eq=False)
class Panel:
    """One pair of axes. Units go in the labels, in brackets."""

    x_label: str
    y_label: str
    curves: list[Curve] = field(default_factory=list)
    title: str = ""
    log_x: bool = False
    log_y: bool = False
    is_phase: bool = False

    def limits(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Of x and y, from the computed curves alone: a digitised one must not stretch the scale it is judged on."""
        curves = [curve for curve in self.curves if curve.role == "line"] or self.curves
        x, y = (np.concatenate([getattr(curve, name) for curve in curves]).astype(float) for name in "xy")
        x_limits = _span(x, self.log_x)
        if self.is_phase:
            return x_limits, (-200.0, 200.0)
        low, high = _span(y, self.log_y)
        if self.log_y:
            # Nulls reach to 0; show most of every curve instead.
            typical = [np.quantile(curve.y[curve.y > 0], 0.03) for curve in curves if (curve.y > 0).any()]
            low = max(low, min(typical, default=low) / 5, high / 10**_LOG_DECADES)
            margin = (high / low) ** 0.05
            return x_limits, (low / margin, high * margin)
        if self.y_label.startswith("|"):
            return x_limits, (0.0, 1.06 * high)
        return x_limits, (low - 0.06 * (high - low), high + 0.06 * (high - low))

    def with_legible_scale(self) -> "Panel":
        """With a logarithmic y-axis if some curve would mostly lie flat on a linear one's floor."""
        sizes = [curve.y for curve in self.curves if (curve.y > 0).any()]
        return replace(self, log_y=bool(sizes and min(map(np.nanmedian, sizes)) < max(map(np.nanmax, sizes)) / 100))

    def traced(self, curve: Curve) -> tuple[np.ndarray, np.ndarray]:
        """The curve as drawn: a phase is not joined across its wrap."""
        x, y = np.asarray(curve.x, float), np.asarray(curve.y, float)
        if self.log_y:
            y = np.where(y > 0, y, np.nan)
        wraps: Any = np.flatnonzero(abs(np.diff(y)) > 270) + 1 if self.is_phase and curve.role == "line" else []
        return np.insert(x, wraps, np.nan), np.insert(y, wraps, np.nan)


def _span(values: np.ndarray, is_log: bool) -> tuple[float, float]:
    shown = values[np.isfinite(values) & ((values > 0) | (not is_log))]
    low, high = (float(shown.min()), float(shown.max())) if shown.size else (1.0, 1.0)
    if high - low > 1e-6 * max(abs(low), abs(high)):
        return low, high
    return (low / 2, high * 2) if is_log else (low - 0.1 * abs(low), high + (0.1 * abs(high) or 1))


def panel_letter(index: int) -> str:
    return string.ascii_lowercase[index % 26] * (1 + index // 26)


@styled
def draw(panels: Sequence[Panel], title: str = "", columns: int = 2) -> Figure:
    """Lettered panels over one legend. A label keeps its colour and dashes in every panel."""
    styles = _styles(panels)
    labels = {textwrap.shorten(label, 70, placeholder="…"): style for (label, _), style in styles.items() if label}
    per_row = max(1, min(len(labels), 112 // (10 + max(map(len, labels), default=0))))
    footer = 0.17 * -(-len(labels) // per_row) + 0.1 * bool(labels)
    rows = -(-len(panels) // columns)
    figure, grid = new_grid(len(panels), columns, title, {1: 2.5, 2: 1.9}.get(rows, 1.45), footer)
    for index, (axes, panel) in enumerate(zip(grid, panels, strict=True)):
        _draw_panel(axes, panel, styles)
        axes.set_title((f"({panel_letter(index)}) " if len(panels) > 1 else "") + panel.title)
    if labels:
        handles = [Line2D([], [], **style) for style in labels.values()]
        legend = figure.legend(handles, ["-"] * len(labels), loc="lower center", ncols=per_row, borderaxespad=0.3)
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set_text(label)  # afterwards, as matplotlib hides a label that starts with an underscore
    return figure


def _styles(panels: Sequence[Panel]) -> dict[tuple[str, str], dict[str, Any]]:
    styles: dict[tuple[str, str], dict[str, Any]] = {}
    for curve in (curve for panel in panels for curve in panel.curves):
        n = sum(role == curve.role for _, role in styles)
        colour = COLOURS[n % len(COLOURS)]
        by_role: dict[str, dict[str, Any]] = {
            "line": {"color": colour, "linestyle": DASHES[n % len(DASHES)]},
            "check": {
                "color": "#555555",
                "linestyle": "",
                "marker": "os^"[n % 3],
                "markersize": 3.6,
                "fillstyle": "none",
                "markeredgewidth": 0.7,
            },
            "points": {
                "color": COLOURS[(n + 4) % 7],
                "linestyle": "",
                "marker": _OVERLAY_MARKERS[n % 6],
                "markersize": 4.5,
                "zorder": 5,
            },
        }
        styles.setdefault((curve.label, curve.role), by_role[curve.role])
    return styles


def _draw_panel(axes: Axes, panel: Panel, styles: dict[tuple[str, str], dict[str, Any]]) -> None:
    checks = [label for label, role in styles if role == "check"]
    for curve in panel.curves:
        x, y = panel.traced(curve)
        style: dict[str, Any] = styles[curve.label, curve.role] | ({"marker": "o"} if len(x) == 1 else {})
        if curve.role == "check":
            shift = (checks.index(curve.label) + 0.5) / len(checks)
            sparse = np.searchsorted(x, x[0] + (x[-1] - x[0]) * (np.arange(12) + shift) / 12).clip(max=len(x) - 1)
            x, y = x[sparse], y[sparse]
        (line,) = axes.plot(x, y, **style, scalex=False, scaley=False)
        if curve.role == "points" and x.min() >= panel.limits()[0][0] and x.max() <= panel.limits()[0][1]:
            line.set_clip_on(False)  # a point on the edge is shown whole
    x_limits, y_limits = panel.limits()
    for curve in (curve for curve in panel.curves if curve.role == "points"):
        low, high = replace(panel, curves=[curve]).limits()[1]
        y_limits = min(y_limits[0], low), max(y_limits[1], high)
    axes.set(xlim=x_limits, ylim=y_limits, xlabel=panel.x_label, ylabel=panel.y_label)
    set_scale(axes, "x", panel.log_x)
    set_scale(axes, "y", panel.log_y)
    if panel.is_phase:
        axes.set_yticks([-180, -90, 0, 90, 180])
    axes.grid(True)
