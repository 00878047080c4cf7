"""The geometry that a case describes."""

from functools import lru_cache

from wythe.cases.dimensions import gap_of, grid_size, half_size
from wythe.cases.framing import frame
from wythe.cases.schema import Case
from wythe.cases.values import mean_of
from wythe.fem.bond import Bond
from wythe.fem.layout import Edges, Geometry


@lru_cache(maxsize=4)
def geometry_of(case: Case) -> Geometry:
    """Kept for the next wall of a batch."""
    supports, analysis, profile = case.supports, case.analysis, case.load.profile
    edges = Edges(supports.base, supports.top, supports.left, supports.right, supports.top_held_down)
    jointed = frozenset(edge for edge, held in vars(edges).items() if held in ("bonded", "flashing", "fixed"))
    gaps = tuple(gap_of(case, opening) for opening in case.openings)
    bond = Bond(*grid_size(case), half_size(case), jointed, case.wall.bond == "running", gaps)
    studs, ties = frame(case, bond)
    return Geometry(
        bond=bond,
        ties=ties,
        studs=studs,
        edges=edges,
        direction=case.load.direction,
        profile=(profile.height_mm, profile.factor) if profile else ((0.0,), (1.0,)),
        gap_loads=tuple(opening.pressure for opening in case.openings),
        solid=(analysis.refinement, mean_of(case.units.poisson_ratio)) if analysis.units == "solid" else None,
        second_order=analysis.second_order,
        points_along=analysis.points_along,
        points_through=analysis.points_through,
    )
