"""Lays out studs and ties, round any openings."""

import math
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

from wythe.cases.masonry.dimensions import (
    courses_within,
    floor_level,
    floor_levels,
    is_by_a_corner,
    stud_positions,
    tie_rows,
)
from wythe.cases.masonry.schema import Case, StudsTable, TiesTable
from wythe.fem.masonry.brickwork import Brickwork
from wythe.fem.masonry.layout import Stud, Tie, Trimmer

_SHORTEST_SPAN = 50.0  # mm


class Stretch(NamedTuple):
    """Unbroken masonry on a vertical line, from the joint over course `base` to that over course `top`."""

    base: int
    top: int
    over_opening: bool
    under_opening: bool

    def among(self, rows: list[int]) -> list[int]:
        """Those of the rows that are in it, from the lowest up."""
        return sorted(row for row in rows if self.base <= row <= self.top)


def frame(case: Case, brickwork: Brickwork) -> tuple[tuple[Stud, ...], tuple[Tie, ...]]:
    """Studs from left to right, and their ties stud by stud.

    An opening or a movement joint gets a stud behind the half-unit on either side. An opening cuts the studs that would
    cross it, whose ends then bear on a trimmer between those two. A piece that is not held at two heights is left out.
    """
    if case.studs is None or case.ties is None:
        return (), ()
    course, jambs = brickwork.half_size[1], _jamb_lines(brickwork)
    added, lines = _edge_lines(case, brickwork), tie_lines(case, brickwork)
    floors = [floor_level(case, floor) * course for floor in case.floors if floor.studs == "end"]
    studs: list[Stud] = []
    ties: list[Tie] = []
    for number, x in enumerate(sorted(lines) if case.ties.staggered else lines):
        whole = replace(_whole_stud(case, case.studs, brickwork, x), plies=case.studs.jamb_studs if x in jambs else 1)
        at_edge = x in added or x in (min(lines), max(lines))
        rows = _rows(case, case.ties, brickwork, x, case.ties.staggered and number % 2 == 1, at_edge)
        rows = [row for row in rows if any(each.among([row]) for each in stretches(brickwork, x))]
        for stud in (part for piece in _pieces(whole, brickwork) for part in _ended_at(piece, floors)):
            holds = [*stud.supports, *(trimmer.y for trimmer in stud.trimmers)]
            if case.studs.framed and max(holds, default=0) - min(holds, default=0) < _SHORTEST_SPAN:
                continue
            own = [row for row in rows if stud.bottom <= row * course <= stud.top]
            rows = [row for row in rows if row not in own]
            ties += [Tie(x, row * course, len(studs) if case.studs.framed else None) for row in own]
            studs += [stud] * case.studs.framed
    return tuple(studs), tuple(ties)


def tie_lines(case: Case, brickwork: Brickwork) -> list[float]:
    """The x of each stud, or of each line of ties where there are no studs."""
    added, infill = _edge_lines(case, brickwork), infill_lines(case, brickwork)
    return sorted([*_undisplaced(case, brickwork), *added, *infill]) if added else list(stud_positions(case))


def joint_lines(brickwork: Brickwork) -> set[float]:
    """Behind the half-unit on either side of each movement joint."""
    return {(column + side) * brickwork.half_size[0] for column in brickwork.movement_joints for side in (-0.5, 0.5)}


def infill_lines(case: Case, brickwork: Brickwork) -> list[float]:
    """Midway across each gap that is over `line_spacing_mm` because a regular stud gave way to one at an edge."""
    if case.ties is None or case.ties.line_spacing_mm is None:
        return []
    kept = {*_undisplaced(case, brickwork), *_edge_lines(case, brickwork)}
    displaced, infill = set(stud_positions(case)) - kept, []
    for left, right in pairwise((0.0, *sorted(kept), brickwork.length)):
        widest = case.ties.line_spacing_mm / (1 if {left, right} <= kept else 2)  # half of it at an end of the wall
        if right - left > widest + 1e-6 and any(left < x < right for x in displaced):
            infill.append((left + right) / 2)
    return infill


def close_lines(case: Case, brickwork: Brickwork) -> list[float]:
    """Studs beside a jamb or a joint that the spacing alone does not call for, so that a framer might leave them out.

    There is at most one in each length of wall between two such edges. Studs that an opening cuts are not among them.
    """
    edges = sorted({*_edge_lines(case, brickwork), *infill_lines(case, brickwork)})
    if case.studs is None or (spacing := case.studs.spacing_mm) is None or not edges:
        return []
    regular, found = _undisplaced(case, brickwork), []
    for left, right in pairwise((-spacing / 2, *edges, brickwork.length + spacing / 2)):
        between = [x for x in regular if left < x < right]
        is_cut = any(low <= left and right <= high for low, high in map(brickwork.jambs, brickwork.openings))
        if not is_cut and between and len(between) * spacing >= right - left - 1e-6:
            found.append(min(between, key=lambda x: min(x - left, right - x)))
    return found


def stretches(brickwork: Brickwork, x: float) -> list[Stretch]:
    """The masonry at `x`, from the base up, as its openings and shelves divide it."""
    length, top = brickwork.half_size[0], brickwork.courses_at(x)
    cut = [opening for opening in brickwork.openings if opening.left * length <= x <= opening.right * length]
    sills, heads = {opening.bottom for opening in cut}, {opening.top for opening in cut}
    levels = sorted({0, top, *sills, *heads, *(shelf for shelf in brickwork.shelves if shelf < top)})
    return [Stretch(low, high, low in heads, high in sills) for low, high in pairwise(levels) if low not in sills]


def _jamb_lines(brickwork: Brickwork) -> set[float]:
    return {x for opening in brickwork.openings for x in brickwork.jambs(opening)}


def _end_lines(case: Case, brickwork: Brickwork) -> set[float]:
    if case.ties is None or case.ties.end_spacing_mm is None:
        return set()
    ends = (case.supports.left, 0.5), (case.supports.right, brickwork.columns - 0.5)
    return {column * brickwork.half_size[0] for held, column in ends if held == "free"}


def _edge_lines(case: Case, brickwork: Brickwork) -> set[float]:
    return _jamb_lines(brickwork) | joint_lines(brickwork) | _end_lines(case, brickwork)


def _undisplaced(case: Case, brickwork: Brickwork) -> list[float]:
    """The regular studs, but for those behind a half-unit that has one of its own."""
    added = _edge_lines(case, brickwork)
    return [x for x in stud_positions(case) if all(abs(x - other) > brickwork.half_size[0] / 2 for other in added)]


def _whole_stud(case: Case, table: StudsTable, brickwork: Brickwork, x: float) -> Stud:
    """Every floor holds it, and under a gable so does the roof."""
    top = brickwork.courses_at(x) * brickwork.half_size[1]
    supports = (0.0, top) if table.supports_mm is None else table.supports_mm
    if case.gable:
        supports = (*(y for y in supports if y < top), top)
    floors = (level * brickwork.half_size[1] for level in floor_levels(case))
    supports = (*supports, *(y for y in floors if y < top and y not in supports))
    return Stud(x, 0.0, max(top, *supports), supports)


def _ended_at(stud: Stud, floors: list[float]) -> list[Stud]:
    ends = stud.bottom, *sorted(y for y in floors if stud.bottom < y < stud.top), stud.top
    return [
        replace(
            stud,
            bottom=bottom,
            top=top,
            supports=tuple(y for y in stud.supports if bottom <= y <= top),
            trimmers=tuple(trimmer for trimmer in stud.trimmers if bottom <= trimmer.y <= top),
        )
        for bottom, top in pairwise(ends)
    ]


def _pieces(stud: Stud, brickwork: Brickwork) -> list[Stud]:
    length, course, _ = brickwork.half_size
    pieces = [stud]
    for opening in sorted(brickwork.openings, key=lambda opening: opening.bottom):
        if opening.left * length <= stud.x <= opening.right * length and stud.x not in brickwork.jambs(opening):
            whole = pieces.pop()
            sill, head = (Trimmer(level * course, *brickwork.jambs(opening)) for level in (opening.bottom, opening.top))
            pieces.append(replace(whole, top=sill.y, trimmers=(*whole.trimmers, sill)))
            pieces.append(replace(whole, bottom=head.y, trimmers=(head,)))
    kept = (piece for piece in pieces if piece.top > piece.bottom)
    return [replace(p, supports=tuple(y for y in p.supports if p.bottom <= y <= p.top)) for p in kept]


def _rows(case: Case, ties: TiesTable, brickwork: Brickwork, x: float, staggered: bool, at_edge: bool) -> list[int]:
    """The course under each tie on the line at `x`.

    One is added a course under a rake, and above and below an opening, unless there is one within a course.
    """
    top, shelves = brickwork.courses_at(x), brickwork.shelves
    rows = [row for row in tie_rows(case) if row < top or not case.gable]
    if staggered:
        rows = [row for panel in _by_panel(rows, shelves) for row in _between(panel)]
    if case.gable and top > 1 and all(row < top - 2 for row in rows):
        rows.append(top - 1 - (top - 1 in shelves))
    for stretch in stretches(brickwork, x):
        rows = _into_joints(stretch, rows) if ties.edge_distance_mm else rows
        rows += _near_edges(case, ties, stretch, rows)
    if ties.double_top_row:
        rows += [max(panel) for panel in _by_panel(rows, shelves)]
    for opening in brickwork.openings:
        left, right = brickwork.jambs(opening)
        for row in (opening.bottom - 1, opening.top + 1) if left <= x <= right else ():
            if 0 < row < top and row not in shelves and all(abs(row - other) > 1 for other in rows):
                rows.append(row)
    if ties.edge_distance_mm:
        rows += _at_corners(case, brickwork, x, rows, courses_within(case, ties.edge_distance_mm))
    if ties.edge_spacing_mm and at_edge:
        for low, high in pairwise(sorted({0, *shelves, *rows})):
            rows += _filling(low, high, courses_within(case, ties.edge_spacing_mm))
    for spacing, bottom, head in _closer_parts(case, ties, brickwork, x):
        for stretch in stretches(brickwork, x):
            for low, high in pairwise(sorted({stretch.base, *stretch.among(rows), stretch.top})):
                rows += _filling(low, high, courses_within(case, spacing)) if low < head and high > bottom else []
    return rows


def _into_joints(stretch: Stretch, rows: list[int]) -> list[int]:
    """A row that is level with a head or a sill has no mortar joint there, so it moves a course into the masonry."""
    moves = {stretch.base: 1} if stretch.over_opening else {}
    moves |= {stretch.top: -1} if stretch.under_opening else {}
    moved = (row + moves.get(row, 0) * (stretch.top - stretch.base > 1) for row in rows)
    return [new for old, new in zip(rows, moved, strict=True) if new == old or new not in rows]


def _near_edges(case: Case, ties: TiesTable, stretch: Stretch, rows: list[int]) -> list[int]:
    """The rows that bring a tie near enough to the top and the bottom of a stretch."""
    base, top, own, added = stretch.base, stretch.top, stretch.among(rows), []
    if top - base < 2:  # it has no joint to take one
        return []
    if ties.edge_distance_mm and (not own or top - own[-1] > courses_within(case, ties.edge_distance_mm)):
        added.append(top - 1)
    if distance := ties.edge_distance_mm if stretch.over_opening else ties.base_distance_mm:
        reach, gap = courses_within(case, distance), min([*own, *added, top]) - base
        if gap > reach:
            added.append(base + (1 if stretch.over_opening else min(reach, gap // 2)))
    return added


def _at_corners(case: Case, brickwork: Brickwork, x: float, rows: list[int], reach: int) -> list[int]:
    """Beside an opening that no line crosses, the rows that bring a tie near enough to its head and its sill."""
    added: list[int] = []
    for opening in (each for each in brickwork.openings if x in brickwork.jambs(each)):
        left, right = brickwork.jambs(opening)
        if any(left < line < right for line in tie_lines(case, brickwork)):
            continue
        for stretch, (edge, way) in product(stretches(brickwork, x), ((opening.top, 1), (opening.bottom, -1))):
            near = any(0 <= way * (row - edge) <= reach for row in stretch.among(rows + added))
            if stretch.base < edge + way < stretch.top and not near:
                added.append(edge + way)
    return added


def _closer_parts(case: Case, ties: TiesTable, brickwork: Brickwork, x: float) -> list[tuple[float, int, int]]:
    """Each spacing that is asked of the line at `x`, and the courses between which it holds."""
    parts = []
    if ties.end_spacing_mm and x in _end_lines(case, brickwork):
        parts.append((ties.end_spacing_mm, 0, brickwork.courses))
    if ties.corner_spacing_mm and is_by_a_corner(case, x):
        parts.append((ties.corner_spacing_mm, 0, brickwork.courses))
    if spacing := ties.jamb_spacing_mm:
        parts += [(spacing, 0, brickwork.courses)] * (x in joint_lines(brickwork))
        parts += [(spacing, each.bottom, each.top) for each in brickwork.openings if x in brickwork.jambs(each)]
    return parts


def _filling(low: int, high: int, step: int) -> list[int]:
    """The fewest rows between two others that leave no gap over `step`, evenly spread."""
    gaps = math.ceil((high - low) / step)
    return [low + (high - low) * gap // gaps for gap in range(1, gaps)]


def _by_panel(rows: list[int], shelves: tuple[int, ...]) -> list[list[int]]:
    panels = ([row for row in rows if base < row <= top] for base, top in pairwise((0, *shelves, math.inf)))
    return [panel for panel in panels if panel]


def _between(rows: list[int]) -> list[int]:
    """Midway between the rows. The top one stays, since a free edge needs it."""
    return [*((low + high) // 2 for low, high in pairwise(sorted(set(rows)))), *[max(rows)] * rows.count(max(rows))]
