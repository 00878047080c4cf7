"""A case and its draws, turned into a wall. Here the case's units become N, mm and MPa."""

import numpy as np

from wythe.cases.geometry import geometry_of
from wythe.cases.schema import Case, TieCurve
from wythe.cases.values import Distribution, Table, TimesBond, mean_of, range_of
from wythe.fem.bond import OUTSIDE, Bond, FaceKind
from wythe.fem.wall import Materials, Wall
from wythe.materials.arrays import Floats, Records
from wythe.materials.joint import joint_laws, unit_crack_laws
from wythe.materials.tie import Backbone, backbone
from wythe.stochastic.draws import Draws

# A unit's crack plane is to add no compliance until it cracks: it is as stiff as this many halves.
_CRACK_PLANE_STIFFENING = 100.0
_SHEAR_AREA = 5 / 6  # of a rectangle
_NO_TIE = backbone([1.0], [1.0])  # the law of a wall's ties where it has none


class Sample:
    """One wall of a case. Each key has its own stream, so changing one leaves the others' draws alone."""

    def __init__(self, case: Case, draws: Draws) -> None:
        self.case, self.draws, self.geometry = case, draws, geometry_of(case)
        self._bond: Bond = self.geometry.bond
        self._on_flashing = (self._bond.faces.before == OUTSIDE) & (self._bond.faces.kind == FaceKind.BED_JOINT)
        self._on_flashing &= case.supports.base == "flashing"
        self._bonded = ~self._on_flashing
        flexural_bond = self._of_faces("flexural_bond_mpa")
        self.flexural_bond = flexural_bond * self._bonded
        self._tensile_strength = flexural_bond / self._of_faces("flexural_to_direct")

    def wall(self) -> Wall:
        """The wall, unloaded."""
        ties = self.case.ties
        bending, shear, section_modulus = self._stud_sections()
        materials = Materials(
            face_laws=self._face_laws(),
            youngs_modulus=self._of_halves("youngs_modulus_mpa"),
            poisson_ratio=self._of_halves("poisson_ratio"),
            density=self._of_halves("density_kg_m3") * 1e-12,
            tie_tension=_backbone(ties.tension) if ties else _NO_TIE,
            tie_compression=_backbone(ties.compression) if ties else _NO_TIE,
            tie_scale=self._tie_scale(),
            stud_bending_stiffness=bending,
            stud_shear_stiffness=shear,
            stud_section_modulus=section_modulus,
            precompression=self.case.load.precompression_mpa,
        )
        return Wall(self.geometry, materials)

    def _stud_sections(self) -> tuple[Floats, Floats, float]:
        """Each stud's EI and its G times shear area, and their section modulus."""
        studs, count = self.case.studs, (len(self.geometry.studs),)
        if studs is None:
            return np.zeros(0), np.zeros(0), 1.0
        area = studs.width_mm * studs.depth_mm
        bending = self._draw("studs", "youngs_modulus_mpa", count) * area * studs.depth_mm**2 / 12
        return bending, self._draw("studs", "shear_modulus_mpa", count) * area * _SHEAR_AREA, area * studs.depth_mm / 6

    def _draw(self, table_name: str, key: str, shape: tuple[int, ...], independent: str = "") -> Floats:
        """A key's value for each item. Items of the kind `independent` get a stream of their own."""
        table: Table = getattr(self.case, table_name)
        value, possible, name = getattr(table, key), range_of(table, key), f"{table_name}.{key}"
        if not isinstance(value, Distribution):
            return np.full(shape, value, dtype=np.float64)
        assert possible is not None
        marginal = possible.marginal(value)
        if value.per == "wall":
            return np.full(shape, self.draws.field(name, marginal, (1,))[0])
        if independent:
            return self.draws.field(f"{name}.{independent}", marginal, shape)
        return self.draws.field(name, marginal, shape, value.correlation)

    def _of_halves(self, key: str) -> Floats:
        return self._draw("units", key, self._bond.unit_grid).ravel()[self._bond.units]

    def _of_faces(self, key: str) -> Floats:
        """A joint key on every face: each unit has a value for the bed under it and the perpend to its left."""
        value = getattr(self.case.joints, key)
        if isinstance(value, TimesBond):
            return value.times_ft * self._tensile_strength + value.plus
        faces, shape = self._bond.faces, self._bond.unit_grid
        units = self._bond.units_at(faces.cells)
        beds, perpends = self._draw("joints", key, shape), self._draw("joints", key, shape, "perpends")
        return np.where(faces.kind == FaceKind.BED_JOINT, beds.ravel()[units], perpends.ravel()[units])

    def _face_laws(self) -> Records:
        laws = joint_laws(
            tensile_strength=self._tensile_strength * self._bonded,
            normal_stiffness=self._of_faces("normal_stiffness_n_per_mm3"),
            shear_stiffness=self._of_faces("shear_stiffness_n_per_mm3"),
            tensile_fracture_energy=self._of_faces("tensile_fracture_energy_n_per_mm"),
            cohesion=self._of_faces("cohesion_mpa") * self._bonded,
            shear_fracture_energy=self._of_faces("shear_fracture_energy_n_per_mm"),
            friction=np.where(self._on_flashing, self.case.supports.flashing_friction, self._of_faces("friction")),
            dilatancy=self._of_faces("dilatancy"),
            compressive_strength=self._of_faces("compressive_strength_mpa"),
            cap_shear_factor=self._of_faces("cap_shear_factor"),
            crushing_peak=self.case.joints.crushing_peak_mm,
            crushing_softened=self.case.joints.crushing_softened_mm,
        )
        within_unit = self._bond.faces.kind == FaceKind.UNIT_CRACK
        halves = self._bond.faces.after[within_unit]
        laws[within_unit] = unit_crack_laws(
            _CRACK_PLANE_STIFFENING * self._of_halves("youngs_modulus_mpa")[halves] / self._bond.half_size[0],
            self._of_halves("tensile_strength_mpa")[halves],
            self._of_halves("fracture_energy_n_per_mm")[halves],
        )
        return laws

    def _tie_scale(self) -> Floats:
        ties, count = self.case.ties, len(self.geometry.ties)
        if ties is None:
            return np.zeros((0, 2))
        scale = self._draw("ties", "strength_factor", (count,))[:, None].repeat(2, axis=1)
        if ties.offset_fraction > 0:
            tested = mean_of(ties.strength_factor) * np.array(
                [max(ties.tension.force_kn), max(ties.compression.force_kn)]
            )
            rated = np.array([ties.rated_tension_kn, ties.rated_compression_kn])
            scale *= self.draws.offset_strengths(ties.offset_fraction, count, rated / tested)
        return scale


def _backbone(curve: TieCurve) -> Backbone:
    return backbone(curve.displacement_mm, [1000.0 * force for force in curve.force_kn])
