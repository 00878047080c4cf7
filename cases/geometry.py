"""The geometry that a case describes."""

from wythe.cases.schema import Case
from wythe.cases.values import mean_of
from wythe.fem.bond import Bond
from wythe.fem.layout import Edges, Geometry, Stud, Tie


def bond_of(case: Case) -> Bond:
    """The grid of half-units."""
    units, joint, supports = case.units, case.joints.thickness_mm, case.supports
    half_size = ((units.length_mm + joint) / 2, units.height_mm + joint, units.thickness_mm)
    jointed = {"base": supports.base != "edge", "top": supports.top == "fixed"}
    return Bond(case.wall.courses, round(2 * case.wall.units_long), half_size, frozenset(filter(jointed.get, jointed)))


def geometry_of(case: Case) -> Geometry:
    """Ties are numbered stud by stud, in the order of `above_courses`."""
    bond, analysis = bond_of(case), case.analysis
    studs: tuple[Stud, ...] = ()
    if case.studs:
        supports = case.studs.supports_mm
        studs = tuple(Stud(x, 0.0, max(bond.height, *supports), supports) for x in case.studs.positions_mm)
    heights = [course * bond.half_size[1] for course in (case.ties.above_courses if case.ties else ())]
    return Geometry(
        bond=bond,
        ties=tuple(Tie(stud.x, y, number) for number, stud in enumerate(studs) for y in heights),
        studs=studs,
        edges=Edges(case.supports.base, case.supports.top, case.supports.top_held_down),
        direction=case.load.direction,
        solid=(analysis.refinement, mean_of(case.units.poisson_ratio)) if analysis.units == "solid" else None,
        second_order=analysis.second_order,
        points_along=analysis.points_along,
        points_through=analysis.points_through,
    )
