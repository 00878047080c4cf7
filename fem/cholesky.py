"""A multifrontal Cholesky factorisation that redoes only the fronts whose values have changed.

A region that stays elastic is therefore condensed once, whatever its shape.
"""

import numpy as np

from wythe.fem import blas
from wythe.fem.dissection import Fronts
from wythe.materials.arrays import Floats
from wythe.materials.jit import inlined, kernel


class Cholesky:
    """The factors of one symmetric positive definite matrix whose values change."""

    def __init__(self, fronts: Fronts) -> None:
        self._fronts = fronts
        self._values = np.full(len(fronts.entry_target), np.nan)
        self._panels = np.empty(fronts.panel_start[-1])
        self._updates = np.empty(fronts.update_start[-1])

    def factorise(self, values: Floats) -> bool:
        """Factorise the matrix with these `values`, which are kept. False if it is not positive definite."""
        definite = _factorise(self._fronts, self._values, values, self._panels, self._updates)
        self._values = values if definite else np.full_like(values, np.nan)
        return definite

    def solve(self, load: Floats) -> Floats:
        """The matrix's inverse times `load`."""
        return _solve(self._fronts, self._panels, load)


@inlined
def _shape(fronts: Fronts, front: int) -> tuple[int, int]:
    pivots = fronts.pivot_start[front + 1] - fronts.pivot_start[front]
    return pivots, fronts.rest_start[front + 1] - fronts.rest_start[front]


@kernel
def _factorise(fronts: Fronts, old: Floats, values: Floats, panels: Floats, updates: Floats) -> bool:
    redone = np.zeros(len(fronts.children) + 1, np.bool_)  # the spare last entry serves child -1
    for front in range(len(fronts.children)):
        first, last = fronts.entry_start[front], fronts.entry_start[front + 1]
        changed = redone[fronts.children[front, 0]] or redone[fronts.children[front, 1]]
        if not (changed or _differ(old[first:last], values[first:last])):
            continue
        redone[front] = True
        pivots, rest = _shape(fronts, front)
        panel = panels[fronts.panel_start[front] : fronts.panel_start[front + 1]]
        update = updates[fronts.update_start[front] : fronts.update_start[front + 1]]
        panel[:] = 0.0
        update[:] = 0.0
        for entry in range(first, last):
            panels[fronts.entry_target[entry]] = values[entry]
        for child in fronts.children[front]:
            if child >= 0:
                _inherit(fronts, front, child, panel, update, updates[fronts.update_start[child] :])
        if pivots > 0:
            blas.eliminate(blas.address(panel, 0), pivots, rest, blas.address(update, 0))
        for pivot in range(pivots):
            if not panel[pivot * (pivots + rest + 1)] > 0.0:
                return False
    return True


@inlined
def _differ(old: Floats, new: Floats) -> bool:
    differ = False
    for entry in range(len(old)):
        differ |= old[entry] != new[entry]
    return differ


@inlined
def _inherit(fronts: Fronts, front: int, child: int, panel: Floats, update: Floats, passed: Floats) -> None:
    """Add what is left of a child's front, `passed`, to its parent's."""
    pivots, rest = _shape(fronts, front)
    rows = fronts.in_parent[fronts.rest_start[child] : fronts.rest_start[child + 1]]
    size = len(rows)
    for j in range(size):
        column = rows[j]
        into, offset = panel, column * (pivots + rest)
        if column >= pivots:
            into, offset = update, (column - pivots) * rest - pivots
        # Unsigned indices spare numba its test for negative ones.
        for i in range(j, size):
            into[np.uint64(offset + rows[np.uint64(i)])] += passed[np.uint64(j * size + i)]


@kernel
def _solve(fronts: Fronts, panels: Floats, load: Floats) -> Floats:
    size, count = len(load), len(fronts.children)
    work = np.empty(2 * size)  # the solution in elimination order, then room for one front's rest
    for place in range(size):
        work[place] = load[fronts.order[place]]
    for sweep in range(2 * count):
        front = sweep if sweep < count else 2 * count - 1 - sweep
        pivots, rest = _shape(fronts, front)
        if pivots == 0:
            continue
        rows = fronts.rest[fronts.rest_start[front] :]
        panel, own = (
            blas.address(panels, fronts.panel_start[front]),
            blas.address(work, fronts.pivot_start[front]),
        )
        if sweep < count:
            blas.forward(panel, pivots, rest, own, blas.address(work, size))
            for i in range(rest):
                work[np.uint64(rows[i])] -= work[np.uint64(size + i)]
        else:
            for i in range(rest):
                work[np.uint64(size + i)] = work[np.uint64(rows[i])]
            blas.backward(panel, pivots, rest, own, blas.address(work, size))
    solution = np.empty(size)
    for place in range(size):
        solution[fronts.order[place]] = work[place]
    return solution
