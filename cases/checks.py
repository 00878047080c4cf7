"""What a case must satisfy across its keys, and what makes it doubtful."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import TypeAlias

from wythe.cases.schema import Case, TieCurve
from wythe.cases.values import Distribution, Table, TimesBond, mean_of, range_of

Findings: TypeAlias = Iterator[tuple[str, str]]  # the key, and what is wrong and how to mend it

MOST_UNITS = 20_000
MOST_TIES = 20_000
MOST_SOLID = 4_000  # units, times the refinement cubed


def _wall_size(case: Case) -> tuple[float, float]:
    joint = case.joints.thickness_mm
    return case.wall.units_long * (case.units.length_mm + joint), case.wall.courses * (case.units.height_mm + joint)


def _size(case: Case) -> Findings:
    if (units := case.wall.units_long * case.wall.courses) > MOST_UNITS:
        yield "wall", f"has {units:,.0f} units, over the limit of {MOST_UNITS:,}; model a shorter length of it"
    if case.wall.courses < 2:
        yield "wall.courses", "must be at least 2, so that there is a bed joint"
    if case.ties and case.studs and (ties := len(case.ties.above_courses) * len(case.studs.positions_mm)) > MOST_TIES:
        yield "ties", f"there are {ties:,}, over the limit of {MOST_TIES:,}; use fewer rows or studs"


def _tie_heights(case: Case) -> Findings:
    if case.ties and (highest := max(case.ties.above_courses)) > case.wall.courses:
        yield "ties.above_courses", f"course {highest} is above the wall; use 1 to {case.wall.courses}"


def _curve(key: str, curve: TieCurve) -> Findings:
    x, y = curve.displacement_mm, curve.force_kn
    if len(x) != len(y):
        yield key, f"has {len(x)} displacements and {len(y)} forces; give one force for each displacement"
    if any(b <= a for a, b in pairwise(x)):
        yield f"{key}.displacement_mm", "must increase from each point to the next"
    if y[0] == 0 or any(a == 0 < b for a, b in pairwise(y)):
        yield f"{key}.force_kn", "may be 0 only at the end, where the tie breaks; leave out the origin"


def _compression(case: Case) -> Findings:
    if case.ties:
        yield from _curve("ties.compression", case.ties.compression)


def _tension(case: Case) -> Findings:
    if case.ties:
        yield from _curve("ties.tension", case.ties.tension)


def _offset(case: Case) -> Findings:
    if case.ties is None or case.ties.offset_fraction == 0:
        return
    for side in ("compression", "tension"):
        key = f"rated_{side}_kn"
        tested = max(getattr(case.ties, side).force_kn) * mean_of(case.ties.strength_factor)
        if (rated := getattr(case.ties, key)) is None:
            yield f"ties.{key}", "is missing; offset ties need it, so give it or set offset_fraction = 0"
        elif rated > tested:
            yield (
                f"ties.{key}",
                f"is over the tested mean of {tested:g} kN, so offset ties would gain; lower it",
            )


def _stud_positions(case: Case) -> Findings:
    if case.studs is None:
        return
    positions, length = case.studs.positions_mm, _wall_size(case)[0]
    if max(positions) > length:
        yield "studs.positions_mm", f"{max(positions):g} is beyond the wall; use 0 to {length:g}"
    if len(set(positions)) < len(positions):
        yield "studs.positions_mm", "has a position twice; for a double stud, double width_mm"


def _stud_supports(case: Case) -> Findings:
    if case.studs is None:
        return
    supports = case.studs.supports_mm
    if max(supports, default=0) - min(supports, default=0) < 50:
        yield "studs.supports_mm", "does not hold the studs; give two heights or more, at least 50 mm apart"
    elif max(supports) > 2 * (height := _wall_size(case)[1]):
        yield (
            "studs.supports_mm",
            f"{max(supports):g} is over twice the wall's height of {height:g}; lower it",
        )


def _crushing(case: Case) -> Findings:
    if case.joints.crushing_softened_mm <= case.joints.crushing_peak_mm:
        yield "joints.crushing_softened_mm", "must be greater than crushing_peak_mm"


def _correlations(case: Case) -> Findings:
    for name in Case.model_fields:
        table = getattr(case, name, None)
        for key, value in getattr(table, "__dict__", {}).items():
            if isinstance(value, Distribution) and value.correlation > 0:
                if name not in ("joints", "units"):
                    yield (
                        f"{name}.{key}.correlation",
                        "applies only to joints and units along a course; remove it",
                    )
                elif value.per == "wall":
                    yield f"{name}.{key}.correlation", 'has no meaning with per = "wall"; remove one of them'


def _backing(case: Case) -> Findings:
    if (case.ties is None) != (case.studs is None):
        yield "studs" if case.ties else "ties", "is missing; give both ties and studs, or neither for a single leaf"


def _edges(case: Case) -> Findings:
    supports = case.supports
    if supports.base == "edge" and supports.top == "free" and case.ties is None:
        yield "supports.base", 'lets the wall fall over; use "bonded" or "flashing", or add ties or a top support'
    if supports.top != "fixed" and supports.top_held_down:
        yield "supports.top_held_down", 'needs top = "fixed"; set that, or remove it'
    if case.load.direction == "in-plane" and (supports.top != "fixed" or supports.base == "edge"):
        yield "load.direction", 'in-plane load needs supports.top = "fixed" and a "bonded" or "flashing" base'


def _solid_size(case: Case) -> Findings:
    refinement, units = case.analysis.refinement, case.wall.units_long * case.wall.courses
    if case.analysis.units == "rigid" and refinement > 1:
        yield "analysis.refinement", 'applies only to units = "solid"; remove it'
    elif case.analysis.units == "solid" and units > (most := MOST_SOLID // refinement**3):
        yield "analysis.units", f"solid walls are limited to {most:,} units at refinement {refinement}; use rigid ones"


RULES: tuple[Callable[[Case], Findings], ...] = (
    _size,
    _tie_heights,
    _compression,
    _tension,
    _offset,
    _stud_positions,
    _stud_supports,
    _crushing,
    _correlations,
    _backing,
    _edges,
    _solid_size,
)


def doubts(table: Table, prefix: str = "") -> Findings:
    """Values that are possible but unusual, and distributions that lose a tail."""
    for key, value in table:
        possible = range_of(table, key)
        if possible is None:
            if isinstance(value, Table):
                yield from doubts(value, f"{prefix}{key}.")
        elif value is not None and not isinstance(value, TimesBond):
            number, (low, high) = max(value) if isinstance(value, tuple) else mean_of(value), possible.usual
            if number != 0 and not low <= number <= high:
                yield prefix + key, f"{number:g} is outside the usual {low:g} to {high:g}; check its unit"
            if isinstance(value, Distribution) and (cut := sum(possible.marginal(value).cut())) > 0.001:
                yield (
                    prefix + key,
                    f"{cut:.1%} of the distribution is impossible and is cut off, which moves its mean",
                )
