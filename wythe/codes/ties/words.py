"""A wall's extra ties, in words that a bricklayer can follow."""

import math
from collections.abc import Iterator

from wythe.cases.masonry.dimensions import corner_reach, half_size
from wythe.cases.masonry.framing import close_lines, infill_lines
from wythe.cases.masonry.geometry import geometry_of
from wythe.cases.masonry.schema import Case, TiesTable
from wythe.codes.ties import measures
from wythe.codes.ties.scopes import FRAMES, backing


def extra_ties_in_words(case: Case) -> list[str]:
    """Each phrase is true of the wall as it is laid out."""
    if case.ties is None:
        return []
    return [*_top_and_base(case, case.ties), *_openings(case), *_lines(case, case.ties)]


def _top_and_base(case: Case, ties: TiesTable) -> Iterator[str]:
    shelves = bool(geometry_of(case).brickwork.shelves)
    if (measures.TOP_ROW.of(case) or 0) >= 2:
        place = "stud" if backing(case) in FRAMES else "place"
        yield f"two ties at each {place} in the top row" + " and in the row under each shelf angle" * shelves
    if (ties.edge_distance_mm or case.gable) and (top := measures.FROM_TOP.of(case)) is not None:
        edge = "the sloping top" if case.gable else "the top"
        yield f"a row within {_mm(case, top)} of {edge}" + " and below each shelf angle" * shelves
    if ties.base_distance_mm and (base := measures.FROM_BASE.of(case)) is not None:
        yield f"a row within {_mm(case, base)} of the base" + " and above each shelf angle" * shelves


def _openings(case: Case) -> Iterator[str]:
    if beside := measures.BESIDE_OPENINGS.of(case):
        yield f"ties at most {_mm(case, beside)} apart beside each opening"
    if (distance := measures.HEAD_AND_SILL.of(case)) is not None:
        sides = "above" if measures.below_openings(case) is None else "above and below"
        yield f"a row within {_mm(case, distance)} {sides} each opening"


def _lines(case: Case, ties: TiesTable) -> Iterator[str]:
    if beside := measures.BESIDE_JOINTS.of(case):
        yield f"ties at most {_mm(case, beside)} apart on both sides of each movement joint"
    if ties.end_spacing_mm and (along := measures.ALONG_ENDS.of(case)):
        within = math.ceil(measures.FROM_ENDS.of(case) or 0.0)
        yield f"ties at most {_mm(case, along)} apart within {within} mm of each free end"
    if ties.edge_spacing_mm and (along := measures.along_end_lines(case)):
        yield f"ties at most {_mm(case, along)} apart on the line nearest each end"
    if ties.corner_spacing_mm and case.corner_zones and (along := measures.by_corners(case)):
        ends = "each corner" if len(set(case.corner_zones.ends)) == 2 else f"the {case.corner_zones.ends[0]} end"
        line, reach = "stud" if backing(case) in FRAMES else "line", math.ceil(corner_reach(case))
        yield f"ties at most {_mm(case, along)} apart on every {line} within {reach} mm of {ends}"
    brickwork, is_framed = geometry_of(case).brickwork, backing(case) in FRAMES
    places = [f"{x:.0f}" for x in sorted([*infill_lines(case, brickwork), *close_lines(case, brickwork)])]
    if len(places) == 1:
        yield f"an extra {'stud, with its ties,' if is_framed else 'line of ties'} {places[0]} mm from the left end"
    elif places:
        lines = "studs, with their ties," if is_framed else "lines of ties"
        yield f"extra {lines} {', '.join(places[:-1])} and {places[-1]} mm from the left end"


def _mm(case: Case, distance: float) -> str:
    """Rounded up, to a tenth where courses are not whole millimetres. A tie on the very edge is within a course."""
    course = half_size(case)[1]
    parts = 1 if float(course).is_integer() else 10
    return f"{math.ceil(parts * max(distance, course) - 1e-6) / parts:.5g} mm"
