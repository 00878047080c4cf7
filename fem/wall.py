"""One wall: a mesh, given its materials."""

from dataclasses import dataclass

import numpy as np

from wythe.fem.bond import Bond, FaceKind
from wythe.fem.interfaces import Interfaces
from wythe.fem.layout import Geometry
from wythe.fem.mesh import mesh_of
from wythe.fem.springs import Springs
from wythe.fem.structure import Structure
from wythe.fem.ties import Ties
from wythe.materials.arrays import Floats, Records
from wythe.materials.tie import Backbone

GRAVITY = 9806.65  # mm/s2
_SUPPORT_STIFFNESS = 1e7  # N/mm at each held point: a kN moves it a ten-thousandth of a mm


@dataclass(frozen=True)
class Materials:
    """The materials of each face, half, tie and stud of a geometry."""

    face_laws: Records  # of the joints alone, without the units beside them
    youngs_modulus: Floats
    poisson_ratio: Floats
    density: Floats  # t/mm3
    tie_tension: Backbone
    tie_compression: Backbone
    tie_scale: Floats  # (ties, 2): tension, compression
    stud_bending_stiffness: Floats
    stud_shear_stiffness: Floats
    stud_section_modulus: float


class Wall:
    """A wall's parts in their present state."""

    def __init__(self, geometry: Geometry, materials: Materials) -> None:
        self.mesh, self.materials, self.bond = mesh_of(geometry), materials, geometry.bond
        areas = np.take(self.bond.half_size, 1 - self.bond.faces.axis) * self.bond.thickness
        self.interfaces = Interfaces(_with_unit_compliance(self.bond, materials), areas, self.mesh.rule)
        self.ties = Ties(materials.tie_tension, materials.tie_compression, materials.tie_scale)
        stiffness = self.mesh.studs.stiffness(materials.stud_bending_stiffness, materials.stud_shear_stiffness)
        self.studs = Springs(stiffness)
        self.supports = Springs(np.full(self.mesh.supports.shape[0], _SUPPORT_STIFFNESS))
        self.structure = Structure(self.mesh.assembly, [self.interfaces, self.ties, self.studs, self.supports])
        self.dead_load = self.mesh.masonry.weight(materials.density * np.prod(self.bond.half_size) * GRAVITY)

    def deflection(self) -> float:
        """At the centre of the leeward face, in the direction of the load."""
        return float(self.mesh.gauge @ self.structure.displacement)

    def damage(self) -> Floats:
        """The share of each face's bond that is lost."""
        return self.interfaces.mean("damage")

    def stud_stresses(self) -> Floats:
        """The greatest bending stress in each beam of the studs."""
        return self.mesh.studs.moments(self.studs.force) / self.materials.stud_section_modulus


def _with_unit_compliance(bond: Bond, materials: Materials) -> Records:
    """The face laws with the material between two halves' centres in series, since the halves are rigid."""
    faces, laws = bond.faces, materials.face_laws.copy()
    reach = np.where(faces.kind == FaceKind.BED_JOINT, bond.half_size[1], bond.half_size[0]) / 2
    shear_modulus = materials.youngs_modulus / (2 * (1 + materials.poisson_ratio))
    for spring, modulus in (
        ("normal_stiffness", materials.youngs_modulus),
        ("shear_stiffness", shear_modulus),
    ):
        laws[spring] = 1 / (1 / laws[spring] + reach / modulus[faces.before] + reach / modulus[faces.after])
    return laws
