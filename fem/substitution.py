"""Forward and back substitution through the fronts of a Cholesky factor.

Its speed is that of reading the factor, so it works in single precision, on a factor computed in double.
The rounding only perturbs the search direction, and equilibrium is judged on true forces.
Indices are unsigned in the inner loops, which spares numba its test for negative ones.
"""

import numpy as np
from numpy import uint64

from wythe.fem.dissection import Fronts
from wythe.materials.arrays import Floats, Singles
from wythe.materials.jit import inlined, streaming

_TINY = 1e-20  # smaller entries could lead to subnormal numbers, which are slow


@inlined
def front_shape(fronts: Fronts, front: int) -> tuple[int, int]:
    """How many unknowns a front eliminates, and to how many later ones it is coupled."""
    rest = fronts.rest_start[front + 1] - fronts.rest_start[front]
    return fronts.row_start[front + 1] - fronts.row_start[front] - rest, rest


@inlined
def store(panel: Floats, pivots: int, stored: Singles) -> None:
    """Keep a factorised panel, with its diagonal inverted."""
    for entry in range(len(panel)):
        stored[entry] = panel[entry] if abs(panel[entry]) > _TINY else 0.0
    for pivot in range(pivots):
        diagonal = pivot * (len(panel) // pivots + 1)
        stored[diagonal] = 1.0 / panel[diagonal]


def substitute(fronts: Fronts, panels: Singles, load: Floats) -> Floats:
    """(L L^T)^-1 load."""
    solution = load.copy()
    _sweeps(fronts, panels, solution, np.empty(len(load), np.float32))
    return solution


@streaming
def _sweeps(fronts: Fronts, panels: Singles, x: Floats, local: Singles) -> None:
    count = len(fronts.children)
    for sweep in range(2 * count):
        front = sweep if sweep < count else 2 * count - 1 - sweep
        pivots, rows = front_shape(fronts, front)[0], fronts.rows[fronts.row_start[front] : fronts.row_start[front + 1]]
        for i in range(len(rows)):
            local[i] = x[rows[i]]
        if sweep < count:
            _forward(panels[fronts.panel_start[front] :], pivots, len(rows), local)
        else:
            _backward(panels[fronts.panel_start[front] :], pivots, len(rows), local)
        for i in range(len(rows) if sweep < count else pivots):
            x[rows[i]] = local[i]


@streaming
def _forward(panel: Singles, pivots: int, rows: int, x: Singles) -> None:
    """Four columns at a time, so that x is read and written a quarter as often."""
    for first in range(0, pivots, 4):
        last = min(first + 4, pivots)
        for j in range(first, last):
            value = x[uint64(j)] = x[uint64(j)] * panel[uint64(j * rows + j)]
            for i in range(j + 1, last if last == first + 4 else rows):
                x[uint64(i)] -= value * panel[uint64(j * rows + i)]
        if last == first + 4:
            a, b, c, d = x[first], x[first + 1], x[first + 2], x[first + 3]
            for i in range(last, rows):
                at = first * rows + i
                x[uint64(i)] -= (
                    a * panel[uint64(at)]
                    + b * panel[uint64(at + rows)]
                    + c * panel[uint64(at + 2 * rows)]
                    + d * panel[uint64(at + 3 * rows)]
                )


@streaming
def _backward(panel: Singles, pivots: int, rows: int, x: Singles) -> None:
    for first in range((pivots - 1) // 4 * 4, -1, -4):
        last = min(first + 4, pivots)
        if last == first + 4:
            a, b, c, d = x[first], x[first + 1], x[first + 2], x[first + 3]
            for i in range(last, rows):
                at, known = first * rows + i, x[uint64(i)]
                a -= known * panel[uint64(at)]
                b -= known * panel[uint64(at + rows)]
                c -= known * panel[uint64(at + 2 * rows)]
                d -= known * panel[uint64(at + 3 * rows)]
            x[first], x[first + 1], x[first + 2], x[first + 3] = a, b, c, d
        for j in range(last - 1, first - 1, -1):
            value = x[uint64(j)]
            for i in range(j + 1, last if last == first + 4 else rows):
                value -= x[uint64(i)] * panel[uint64(j * rows + i)]
            x[uint64(j)] = value * panel[uint64(j * rows + j)]
