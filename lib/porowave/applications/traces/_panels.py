"""Panels of wavenumber, on which the response is a polynomial: their nodes, and arrays of their records."""

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from porowave.kernel import WIDTH, allocate
from porowave.kernel.sources import HALVE, KEEP, PANEL, cut_panels, measure_panels, pool_panels

# Lobatto's nodes include the ends, so no drop of the response can hide between two panels.
NODES = np.r_[-1.0, np.sort(legendre.Legendre.basis(WIDTH - 1).deriv().roots()), 1.0]
_TO_LEGENDRE = np.linalg.inv(legendre.legvander(NODES, WIDTH - 1))  # [degree, node]
WEIGHTS = 2 * _TO_LEGENDRE[0]
NUDGE = 1e-6  # of a panel's width

# [a panel's `cut`, eighth of the panel]: the share of the part that starts there. Halving thrice towards a pole saves
# solving the panels in between.
_CUTS = np.zeros((KEEP + 1, 8))
_CUTS[: HALVE + 1, ::4] = 1 / 2
for _node, _eighth in enumerate(np.minimum(4 * (NODES + 1), 7).astype(int)):
    _CUTS[_node, _eighth // 4 * 4 :][:4:2], _CUTS[_node, _eighth // 2 * 2 :][:2] = 1 / 4, 1 / 8

_POOLING_SLOTS = 16  # keep the matrices of a cell's halves, quarters and eighths


def real_lanes(numbers: ArrayLike) -> np.ndarray:
    """From [·, ·, ·, lane]."""
    lanes = allocate(*np.shape(numbers)[:3])
    lanes[..., 0, :] = numbers
    return lanes


def lagrange(x: np.ndarray) -> np.ndarray:
    """[…, node]: each node's polynomial."""
    return legendre.legvander(x, WIDTH - 1) @ _TO_LEGENDRE


TO_NUDGED = lagrange(NODES + 2 * NUDGE)
_RULE = real_lanes([[[NODES, WEIGHTS, 1 / (NODES[:, None] - NODES + np.eye(WIDTH)).prod(axis=1) / WEIGHTS]]])


def new(column: np.ndarray, left: np.ndarray, width: np.ndarray, **fields: np.ndarray | float) -> np.ndarray:
    """Records of PANEL."""
    panels = np.zeros(len(column), PANEL)
    for name, given in ({"column": column, "left": left, "width": width, "tail": -1} | fields).items():
        panels[name] = given
    return panels


def joined(panels: list[np.ndarray]) -> np.ndarray:
    return np.concatenate(panels, dtype=PANEL)  # finding a common type would take ten times as long


def parts(panels: np.ndarray) -> np.ndarray:
    """Of those that have failed, in order."""
    room = np.empty(4 * len(panels), PANEL)
    return room[: cut_panels(panels, _CUTS, room)[0]]


def measure(panels: np.ndarray, values: np.ndarray, is_heard: np.ndarray, out: np.ndarray) -> None:
    """Into out[pack, measure, depth, pressure | displacement]."""
    measure_panels(panels, values, _TO_LEGENDRE[-2:], is_heard, out)


def pooled(panels: np.ndarray, values: np.ndarray, cell: float) -> np.ndarray:
    """With none narrower than `cell`. It changes the panels and their values in place."""
    return panels[: pool_panels(panels, values, cell, _RULE, allocate(1, _POOLING_SLOTS, WIDTH, make=np.empty))[0]]
