"""A structure as the solver sees it: internal forces, a factorised stiffness, and a state to commit."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from wythe.fem.assembly import Assembly, add_blocks
from wythe.fem.cholesky import Cholesky
from wythe.materials.arrays import Floats, Ints


class Part(Protocol):
    """The behaviour of one group of elements. Deformations and forces are flat, element by element."""

    def elastic(self) -> Floats:
        """The initial stiffness blocks, (elements, size, size)."""

    def respond(self, deformation: Floats, force: Floats) -> None:
        """Fill `force`, starting from the committed state, which stays as it is."""

    def lag(self, deformation: Floats | None, share: float) -> None:
        """Until called with None, hold whatever keeps the forces from having a potential at its value here.

        With a `share` below 1, move only that far from the values last held.
        """
        return

    def softening(self, deformation: Floats) -> tuple[Ints, Floats]:
        """The elements whose stiffness is not the initial one, and the change in their blocks.

        The changed block must be symmetric and positive semi-definite, so falling slopes are clipped.
        """

    def commit(self, deformation: Floats) -> None:
        """Accept `deformation` as the new state."""


class Tether(NamedTuple):
    """A spring from every unknown to `anchor`: what drag or inertia amounts to within one step."""

    stiffness: float | Floats
    anchor: Floats


class Structure:
    """Parts joined by an assembly, one part for each of its groups."""

    def __init__(self, assembly: Assembly, parts: Sequence[Part]) -> None:
        self._assembly = assembly
        self._groups = list(zip(parts, assembly.rows, assembly.scatters, strict=True))
        self._factors = Cholesky(assembly.fronts)
        self._elastic = np.zeros(len(assembly.fronts.entry_target))
        for part, _, scatter in self._groups:
            blocks = part.elastic()
            add_blocks(scatter, np.arange(len(blocks)), blocks, self._elastic)
        self.displacement = np.zeros(assembly.size)
        self.tether: Tether | None = None

    def internal_force(self, displacement: Floats) -> Floats:
        """The force with which the structure resists `displacement`."""
        deformation = self._assembly.deformation(displacement)
        force = np.empty_like(deformation)
        for part, rows, _ in self._groups:
            part.respond(deformation[rows], force[rows])
        internal = self._assembly.nodal_force(force)
        return internal + self.tether.stiffness * (displacement - self.tether.anchor) if self.tether else internal

    def lag(self, displacement: Floats | None, share: float = 1.0) -> None:
        """See Part.lag."""
        deformation = None if displacement is None else self._assembly.deformation(displacement)
        for part, rows, _ in self._groups:
            part.lag(None if deformation is None else deformation[rows], share)

    def factorise(self, displacement: Floats) -> bool:
        """Factorise the stiffness at `displacement`. False if it is singular."""
        deformation = self._assembly.deformation(displacement)
        values = self._elastic.copy()
        for part, rows, scatter in self._groups:
            add_blocks(scatter, *part.softening(deformation[rows]), values)
        if self.tether:
            values[self._assembly.diagonal] += self.tether.stiffness
        return self._factors.factorise(values)

    def solve(self, load: Floats) -> Floats:
        """The displacement under `load`, by the stiffness last factorised."""
        return self._factors.solve(load)

    def commit(self, displacement: Floats) -> None:
        """Accept `displacement` as the new state."""
        self.displacement = displacement
        deformation = self._assembly.deformation(displacement)
        for part, rows, _ in self._groups:
            part.commit(deformation[rows])
