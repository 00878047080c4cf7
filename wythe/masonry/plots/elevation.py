"""The wall seen from outside: units, studs, ties, supports and cracks. It needs no OpenGL."""

from collections import Counter
from typing import Any

import numpy as np

from wythe.arrays import Flags, Floats, Ints
from wythe.fem.elements.ties import TieState
from wythe.fem.masonry.brickwork import Brickwork, FaceKind
from wythe.fem.masonry.layout import Geometry
from wythe.fem.masonry.leaf_state import CRACKED
from wythe.plots.style import BLUE, BRICK, GREEN, GREY, INK, ORANGE, PURPLE, RED, figure_of, legend_below

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

_TIE_MARKS = {
    TieState.MISSING: ("x", "none", "tie missing"),
    TieState.ELASTIC: ("o", "white", "tie"),
    TieState.YIELDED: ("o", ORANGE, "tie yielded"),
    TieState.FAILED: ("s", BLUE, "tie past its peak"),
    TieState.BROKEN: ("X", INK, "tie broken"),
}


def elevation_size(brickwork: Brickwork, tallest: float = 5.6, widest: float = 12.0) -> tuple[float, float]:
    """A figure's size in inches that suits the wall's shape."""
    shape = brickwork.length / brickwork.height
    width = float(np.clip(1.0 + (tallest - 1.9) * shape, 4.6, widest))
    return width, min(tallest, 1.9 + (width - 1.0) / shape)


def face_lines(brickwork: Brickwork, chosen: Flags) -> list[Floats]:
    """The two ends of each chosen face."""
    reach = 0.5 * np.eye(2)[1 - brickwork.faces.axis] * brickwork.half_size[:2]
    return list(np.stack([brickwork.face_centres - reach, brickwork.face_centres + reach], axis=1)[chosen])


def draw_wall(axes: Axes, geometry: Geometry, faint: bool = False) -> None:
    """Units, studs and supports; `faint` leaves the colours to what is drawn on top."""
    brickwork, scale = geometry.brickwork, mark_scale(axes, geometry.brickwork)
    corners = 0.5 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * brickwork.half_size[:2]
    axes.add_collection(
        PolyCollection(list(brickwork.centres[:, None] + corners), color="#e9e9e9" if faint else BRICK, linewidths=0.3)
    )
    joints = face_lines(brickwork, brickwork.faces.kind <= FaceKind.PERPEND)
    axes.add_collection(LineCollection(joints, colors="white", linewidths=0.7 * scale))
    if geometry.studs:
        x, bottom, top = np.array([(stud.x, stud.bottom, stud.top) for stud in geometry.studs]).T
        axes.vlines(
            x,
            bottom,
            top,
            colors=GREY,
            linewidths=[3 * scale * stud.plies for stud in geometry.studs],
            alpha=0.5,
            label="stud",
        )
        supports = np.array([(stud.x, y) for stud in geometry.studs for y in stud.supports])
        axes.plot(*supports.T, "_", color=INK, ms=12 * scale, mew=2 * scale, label="stud support")
    for number, opening in enumerate(brickwork.openings):
        lintel = list(brickwork.centres[brickwork.lintels == number, None] + corners)
        axes.add_collection(PolyCollection(lintel, color="#a9a49c", linewidths=0.3))
        for level in (opening.bottom, opening.top) if geometry.studs else ():
            axes.hlines(
                level * brickwork.half_size[1], *brickwork.jambs(opening), colors=GREY, linewidths=3 * scale, alpha=0.5
            )
    _draw_supports(axes, geometry)
    axes.grid(visible=False)
    axes.set(xlabel="Along the wall (mm)", ylabel="Height (mm)", aspect="equal")
    axes.margins(0.02)


def _draw_supports(axes: Axes, geometry: Geometry) -> None:
    brickwork, (length, course, _) = geometry.brickwork, geometry.brickwork.half_size
    tops, ends = brickwork.column_tops * course, np.arange(brickwork.columns + 1) * length
    outline: dict[str, Any] = {
        "base": (ends[[0, -1]], (0, 0)),
        "right": (ends[[-1, -1]], (0, tops[-1])),
        "top": (ends.repeat(2)[1:-1], tops.repeat(2)),
        "left": ((0, 0), (0, tops[0])),
    }
    for edge, line in outline.items():
        jointed, held = edge in brickwork.jointed_edges, getattr(geometry.edges, edge)
        if jointed or held != "free":
            look: dict[str, Any] = {"lw": 3.0} if jointed else {"lw": 1.5, "ls": "--"}
            axes.plot(*line, color=INK, label=f"{edge}: {'a beam that turns' if held == 'free' else held}", **look)
    shelves = [level * course for level in brickwork.shelves]
    for label, heights, style in (("shelf angle", shelves, "-"), ("floor", set(geometry.floors) - set(shelves), ":")):
        if heights:
            axes.hlines(list(heights), 0, brickwork.length, colors=INK, ls=style, linewidths=2, label=label)
    if joints := list(brickwork.movement_joints):
        axes.vlines(ends[joints], 0, tops[joints], colors=BLUE, linewidths=1.5, label="movement joint")


def draw_elevation(
    axes: Axes,
    geometry: Geometry,
    damage: Floats | None = None,
    tie_states: Ints | None = None,
    crushed: Flags | None = None,
    legend_columns: int = 3,
    hinges: Floats | None = None,
) -> None:
    """The wall with each face's damage and each tie's TieState, or as built. `hinges` are where studs have failed."""
    draw_wall(axes, geometry)
    scale = mark_scale(axes, geometry.brickwork)
    if damage is not None:
        styles = (
            ((damage > 0.05) & (damage <= CRACKED), 0.8, "part cracked"),
            (damage > CRACKED, 2.8, "crack"),
        )
        for chosen, width, label in styles:
            if chosen.any():
                lines = face_lines(geometry.brickwork, chosen)
                axes.add_collection(
                    LineCollection(lines, colors=RED, linewidths=width * scale**0.5, label=label, zorder=3)
                )
    if crushed is not None and crushed.any():
        axes.plot(
            *geometry.brickwork.face_centres[crushed].T, "D", color=PURPLE, ms=7 * scale, label="crushed", zorder=4
        )
    if hinges is not None and len(hinges):
        axes.plot(*hinges.T, "*", mfc="yellow", mec=INK, ms=14 * scale, label="stud failed", zorder=2.6)
    places = np.array([(tie.x, tie.y) for tie in geometry.ties]).reshape(-1, 2)
    states = np.zeros(len(places), np.int64) if tie_states is None else tie_states
    if added := [(tie.x, tie.y) for tie in geometry.ties if tie.is_added]:
        axes.plot(*np.transpose(added), "D", mfc=GREEN, mec=INK, mew=0.5, ms=10 * scale, label="added", zorder=2.45)
    for state, (marker, colour, label) in _TIE_MARKS.items():
        if np.any(states == state):
            look: dict[str, Any] = {"mfc": colour, "mec": INK, "mew": 0.7 * scale, "ms": 6 * scale, "zorder": 2.5}
            axes.plot(*places[states == state].T, marker, label=label, **look)
    legend_below(axes, legend_columns, scale)


def mark_doubled_ties(axes: Axes, geometry: Geometry) -> None:
    """A ring round two ties in one place, which would otherwise be counted as one."""
    counts = Counter((tie.x, tie.y) for tie in geometry.ties)
    scale = mark_scale(axes, geometry.brickwork)
    for count in sorted(set(counts.values()) - {1}):
        places = np.array([place for place, there in counts.items() if there == count])
        look: dict[str, Any] = {"mfc": "white", "mec": INK, "mew": 0.9 * scale, "ms": (6 + 2.5 * count) * scale}
        axes.plot(*places.T, "o", label=f"{count} ties", zorder=2.4, **look)


def mark_scale(axes: Axes, brickwork: Brickwork) -> float:
    """On the size of marks and lines, so that they cover no more of a long wall than of a short one."""
    width, height = axes.get_position().size * figure_of(axes).get_size_inches()
    points_a_mm = 72 * min(width / brickwork.length, height / brickwork.height)
    return float(np.clip(points_a_mm / 0.1, 0.25, 1.0))
