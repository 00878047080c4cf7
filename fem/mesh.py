"""All that follows from a wall's geometry before any material is known."""

from functools import lru_cache

import numpy as np

from wythe.fem.assembly import Assembly, Elements
from wythe.fem.layout import Geometry
from wythe.fem.masonry import Masonry
from wythe.fem.quadrature import face_rule
from wythe.fem.rigid import RigidHalf
from wythe.fem.solid import SolidHalf
from wythe.fem.studs import Studs
from wythe.fem.supports import held_motions
from wythe.materials.arrays import Floats


class Mesh:
    """The unknowns are the halves', then the studs', then the translations of a beam on a fixed top.

    `pattern` is a unit load in all, so the displacement that is work-conjugate to it is a mean deflection.
    """

    def __init__(self, geometry: Geometry) -> None:
        self.geometry, bond = geometry, geometry.bond
        half: RigidHalf | SolidHalf = RigidHalf(bond.half_size)
        if geometry.solid:
            half = SolidHalf(bond.half_size, *geometry.solid)
        loaded = [[tie.y for tie in geometry.ties if tie.stud == s] for s in range(len(geometry.studs))]
        beam = 3 * (geometry.edges.top == "fixed")
        self.studs = Studs(geometry.studs, loaded, first=len(bond.cells) * half.unknowns, after=beam)
        self.masonry = Masonry(bond, half, self.studs.size)
        along = max(geometry.points_along, 1 + max(degree for degree, _ in half.degrees))
        self.rule = face_rule(half.degrees, along, geometry.points_through)
        self.tie_wall_ends = self.masonry.at(np.array([(t.x, t.y, 0.0) for t in geometry.ties]), axis=2)
        self.tie_stud_ends = self.studs.at([(tie.stud, tie.y) for tie in geometry.ties])
        self.groups = self._groups()
        places = [bond.centres.repeat(half.unknowns, axis=0), self.studs.nodes.repeat(2, axis=0)]
        positions = np.vstack([*places, np.tile((bond.length / 2, bond.height), (beam, 1))])
        self.assembly = Assembly(list(self.groups.values()), np.round(positions / bond.half_size[:2], 6))
        self.pattern, self.gauge, self.loaded_area = self._loading()

    def _groups(self) -> dict[str, Elements]:
        geometry, masonry = self.geometry, self.masonry
        groups = {
            "interfaces": masonry.interfaces(self.rule),
            "ties": Elements(self.tie_wall_ends - self.tie_stud_ends, 1),
            "studs": Elements(self.studs.operator(), 1),
            "supports": Elements(held_motions(geometry, masonry, self.studs), 1),
        }
        if geometry.solid:
            groups["bodies"] = masonry.bodies()
        if geometry.second_order:
            groups["lean"] = Elements(masonry.leans(), 1)
        if geometry.edges.top_held_down:
            groups["hold_down"] = Elements(masonry.beam(1), 1)
        return groups

    def _loading(self) -> tuple[Floats, Floats, float]:
        """The load pattern, the operator that reads the deflection, and the area that the load is over."""
        geometry, bond = self.geometry, self.geometry.bond
        if geometry.direction == "in-plane":
            sway = self.masonry.beam(0).toarray()[0]
            return sway, sway, bond.length * bond.thickness
        pattern = self.masonry.face_load(np.full(len(bond.cells), geometry.outward / len(bond.cells)), axis=2)
        centre = np.array([[bond.length / 2, bond.height / 2, geometry.outward * bond.thickness / 2]])
        return pattern, geometry.outward * self.masonry.at(centre, axis=2).toarray()[0], bond.length * bond.height


@lru_cache(maxsize=1)
def mesh_of(geometry: Geometry) -> Mesh:
    """The mesh of `geometry`, kept for the next wall of a batch."""
    return Mesh(geometry)
