"""The leaf of masonry as linear operators on its unknowns: jumps across faces, points, and loads."""

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from wythe.fem.assembly import Elements
from wythe.fem.bond import Bond
from wythe.fem.quadrature import FaceRule
from wythe.fem.rigid import RigidHalf
from wythe.materials.arrays import Floats, Ints


class Masonry:
    """The halves' unknowns come first among the structure's `size`, half by half."""

    def __init__(self, bond: Bond, half: RigidHalf, size: int) -> None:
        self.bond, self.half, self.size = bond, half, size

    def of_halves(self, displacement: Floats) -> Floats:
        """The halves' part of a vector, as (halves, unknowns)."""
        return displacement[: len(self.bond.cells) * self.half.unknowns].reshape(-1, self.half.unknowns)

    def interfaces(self, rule: FaceRule) -> Elements:
        """The jump across each face, as (opening, slip along, slip through) in the rule's modes."""
        faces = self.bond.faces
        blocks = []
        for axis in (1, 0):
            facing = faces.axis == axis
            after, before = (self._face_modes(rule, axis, side) for side in (-1.0, 1.0))
            blocks.append(self._on(faces.after[facing], after) - self._on(faces.before[facing], before))
        return Elements(sparse.vstack(blocks, format="csr"), 3 * len(rule.norms))

    def at(self, points: Floats, axis: int) -> sparse.csr_array:
        """Displacement along `axis` at each (x, y, z); on a joint, the mean of the halves that meet."""
        rows = [sparse.csr_array((0, self.size))]
        for point in points:
            halves = self.bond.halves_at(*point[:2])
            centres = np.column_stack([self.bond.centres[halves], np.zeros(len(halves))])
            motion = self.half.motion(2.0 * (point - centres) / self.bond.half_size)[:, axis] / len(halves)
            columns = (halves[:, None] * self.half.unknowns + np.arange(self.half.unknowns)).ravel()
            kept = np.abs(motion.ravel()) > 1e-12
            entries = motion.ravel()[kept], columns[kept], [0, kept.sum()]
            rows.append(sparse.csr_array(entries, shape=(1, self.size)))
        return sparse.vstack(rows, format="csr")

    def weight(self, weights: Floats) -> Floats:
        """The load of each half's weight, spread through its volume."""
        points, shares = self._spread(3)
        return self._load(np.outer(-weights, shares @ self.half.motion(points)[:, 1]))

    def pressure(self, forces: Floats) -> Floats:
        """The load of an outward force on each half, spread over its outer face."""
        points, shares = self._spread(2)
        outer = np.column_stack([points, np.ones(len(points))])
        return self._load(np.outer(forces, shares @ self.half.motion(outer)[:, 2]))

    def _load(self, on_halves: Floats) -> Floats:
        load = np.zeros(self.size)
        self.of_halves(load)[:] = on_halves
        return load

    def _spread(self, dimensions: int) -> tuple[Floats, Floats]:
        """Gauss points in every division of a square or cube, and weights that sum to 1."""
        x, weights = legendre.leggauss(3)
        count = self.half.divisions
        line = ((x + 2 * np.arange(count)[:, None] + 1) / count - 1).ravel()
        index = np.indices((len(line),) * dimensions).reshape(dimensions, -1).T
        return line[index], np.prod(np.tile(weights / (2 * count), count)[index], axis=1)

    def _face_modes(self, rule: FaceRule, axis: int, side: float) -> Floats:
        """One half's share of the amplitudes on its face at `side` of `axis`, as (rows, unknowns)."""
        points = np.empty((len(rule.points), 3))
        points[:, axis], points[:, [1 - axis, 2]] = side, rule.points
        motion = self.half.motion(points)[:, [axis, 1 - axis, 2]]
        modes: Floats = np.einsum("p,pm,pcu->cmu", rule.weights, rule.modes / rule.norms, motion)
        return modes.reshape(-1, self.half.unknowns)

    def _on(self, halves: Ints, rows: Floats) -> sparse.csr_array:
        """`rows` applied to the unknowns of each of `halves` in turn."""
        picked = np.ones(len(halves)), (np.arange(len(halves)), halves)
        choice = sparse.csr_array(picked, shape=(len(halves), len(self.bond.cells)))
        operator = sparse.kron(choice, sparse.csr_array(np.where(np.abs(rows) > 1e-12, rows, 0.0)), format="coo")
        return sparse.csr_array((operator.data, operator.coords), shape=(operator.shape[0], self.size))
