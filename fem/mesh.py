"""All that follows from a wall's geometry before any material is known."""

from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from wythe.fem.assembly import Assembly, Elements
from wythe.fem.layout import Geometry
from wythe.fem.masonry import Masonry
from wythe.fem.quadrature import face_rule
from wythe.fem.rigid import RigidHalf
from wythe.fem.studs import Studs


class Mesh:
    """Element groups in the order interfaces, ties, studs, supports; and the load pattern."""

    def __init__(self, geometry: Geometry) -> None:
        self.geometry, bond = geometry, geometry.bond
        half = RigidHalf(bond.half_size)
        loaded = [[tie.y for tie in geometry.ties if tie.stud == s] for s in range(len(geometry.studs))]
        self.studs = Studs(geometry.studs, loaded, first=len(bond.cells) * half.unknowns)
        self.masonry = Masonry(bond, half, self.studs.size)
        self.rule = face_rule(half.degrees, geometry.points_along, geometry.points_through)
        self.tie_wall_ends = self.masonry.at(np.array([(t.x, t.y, 0.0) for t in geometry.ties]), axis=2)
        self.tie_stud_ends = self.studs.at([(tie.stud, tie.y) for tie in geometry.ties])
        held = [(number, y) for number, stud in enumerate(geometry.studs) for y in stud.supports]
        self.supports = sparse.vstack([self._base_edge(), self.studs.at(held)], format="csr")
        groups = [
            self.masonry.interfaces(self.rule),
            Elements(self.tie_wall_ends - self.tie_stud_ends, 1),
            Elements(self.studs.operator(), 1),
            Elements(self.supports, 1),
        ]
        positions = np.vstack([bond.centres.repeat(half.unknowns, axis=0), self.studs.nodes.repeat(2, axis=0)])
        self.assembly = Assembly(groups, np.round(positions / bond.half_size[:2], 6))
        # A unit load in all, so that the controlled displacement is the wall's mean deflection.
        self.pattern = self.masonry.pressure(np.full(len(bond.cells), geometry.outward / len(bond.cells)))
        self.loaded_area = bond.length * bond.height
        centre = np.array([[bond.length / 2, bond.height / 2, geometry.outward * bond.thickness / 2]])
        self.gauge = geometry.outward * self.masonry.at(centre, axis=2).toarray()[0]

    def _base_edge(self) -> sparse.csr_array:
        """The three translations along the first course's leeward edge."""
        bond = self.geometry.bond
        offsets = legendre.leggauss(2)[0] * bond.half_size[0] / 2
        x = (bond.centres[bond.grid[0], :1] + offsets).ravel()
        leeward = self.geometry.outward * bond.thickness / 2
        points = np.column_stack([x, np.zeros_like(x), np.full_like(x, leeward)])
        return sparse.vstack([self.masonry.at(points, axis) for axis in range(3)], format="csr")


@lru_cache(maxsize=1)
def mesh_of(geometry: Geometry) -> Mesh:
    """The mesh of `geometry`, kept for the next wall of a batch."""
    return Mesh(geometry)
