"""The geometry that a case describes."""

from wythe.cases.schema import Case
from wythe.fem.bond import Bond
from wythe.fem.layout import Geometry, Stud, Tie


def bond_of(case: Case) -> Bond:
    """The grid of half-units."""
    units, joint = case.units, case.joints.thickness_mm
    half_size = ((units.length_mm + joint) / 2, units.height_mm + joint, units.thickness_mm)
    return Bond(case.wall.courses, 2 * case.wall.units_long, half_size)


def geometry_of(case: Case) -> Geometry:
    """Ties are numbered stud by stud, in the order of `above_courses`."""
    bond, supports = bond_of(case), case.studs.supports_mm
    studs = tuple(Stud(x, 0.0, max(bond.height, *supports), supports) for x in case.studs.positions_mm)
    heights = [course * bond.half_size[1] for course in case.ties.above_courses]
    return Geometry(
        bond=bond,
        ties=tuple(Tie(stud.x, y, number) for number, stud in enumerate(studs) for y in heights),
        studs=studs,
        outward=1.0 if case.load.direction == "outward" else -1.0,
        points_along=case.analysis.points_along,
        points_through=case.analysis.points_through,
    )
