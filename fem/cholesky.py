"""A multifrontal Cholesky factorisation that redoes only the fronts whose values have changed.

A region that stays elastic is therefore condensed once, whatever its shape.
"""

import numpy as np

from wythe.fem import blas
from wythe.fem.dissection import Fronts
from wythe.fem.substitution import front_shape, store, substitute
from wythe.materials.arrays import Floats, Singles
from wythe.materials.jit import inlined, kernel


class Cholesky:
    """The factors of one symmetric positive definite matrix whose values change."""

    def __init__(self, fronts: Fronts) -> None:
        self._fronts = fronts
        self._values = np.full(len(fronts.entry_target), np.nan)
        self._panels = np.empty(fronts.panel_start[-1], np.float32)
        self._panel = np.empty(np.diff(fronts.panel_start).max())
        self._updates = np.empty(fronts.update_start[-1])

    def factorise(self, values: Floats) -> bool:
        """Factorise the matrix with these `values`, which are kept. False if it is not positive definite."""
        definite = _factorise(self._fronts, self._values, values, self._panel, self._panels, self._updates)
        self._values = values if definite else np.full_like(values, np.nan)
        return definite

    def solve(self, load: Floats) -> Floats:
        """The matrix's inverse times `load`."""
        return substitute(self._fronts, self._panels, load)


@kernel
def _factorise(fronts: Fronts, old: Floats, values: Floats, scratch: Floats, panels: Singles, updates: Floats) -> bool:
    redone = np.zeros(len(fronts.children) + 1, np.bool_)  # the spare last entry serves child -1
    for front in range(len(fronts.children)):
        first, last = fronts.entry_start[front], fronts.entry_start[front + 1]
        changed = redone[fronts.children[front, 0]] or redone[fronts.children[front, 1]]
        if not (changed or _differ(old[first:last], values[first:last])):
            continue
        redone[front] = True
        pivots, rest = front_shape(fronts, front)
        panel = scratch[: pivots * (pivots + rest)]
        update = updates[fronts.update_start[front] : fronts.update_start[front + 1]]
        panel[:] = 0.0
        update[:] = 0.0
        for entry in range(first, last):
            panel[fronts.entry_target[entry]] = values[entry]
        for child in fronts.children[front]:
            if child >= 0:
                _inherit(fronts, front, child, panel, update, updates[fronts.update_start[child] :])
        if pivots > 0:
            blas.eliminate(blas.address(panel, 0), pivots, rest, blas.address(update, 0))
        for pivot in range(pivots):
            if not panel[pivot * (pivots + rest + 1)] > 0.0:
                return False
        store(panel, pivots, panels[fronts.panel_start[front] :])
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
    pivots, rest = front_shape(fronts, front)
    rows = fronts.in_parent[fronts.rest_start[child] : fronts.rest_start[child + 1]]
    size = len(rows)
    for j in range(size):
        column = np.int64(rows[j])
        into, offset = panel, column * (pivots + rest)
        if column >= pivots:
            into, offset = update, (column - pivots) * rest - pivots
        # Unsigned indices spare numba its test for negative ones.
        for i in range(j, size):
            into[np.uint64(offset + rows[np.uint64(i)])] += passed[np.uint64(j * size + i)]
