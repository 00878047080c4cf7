"""The pictures of a calculation: a wall with its dimensions, and a tie's law."""

from itertools import pairwise
from typing import Any

import numpy as np

from wythe.cases.masonry.dimensions import corner_spans, half_size, stud_positions, tie_rows
from wythe.cases.masonry.geometry import geometry_of
from wythe.cases.masonry.sampling import tie_strengths
from wythe.cases.masonry.schema import Case
from wythe.cases.values import mean_of
from wythe.fem.elements.ties import built_states
from wythe.formatting import in_units, shown_unit
from wythe.masonry.plots.elevation import draw_elevation, mark_doubled_ties, mark_scale
from wythe.plots.style import BLUE, GREY, INK, ORANGE, RED

from matplotlib.axes import Axes


def draw_dimensioned(axes: Axes, case: Case, us: bool = False) -> None:
    """The wall as it is modelled, with every tie."""
    geometry, (half, course, _) = geometry_of(case), half_size(case)
    length, height = geometry.brickwork.length, geometry.brickwork.height
    axes.set_axis_off()
    mark_doubled_ties(axes, geometry)
    for number, (start, end) in enumerate(corner_spans(case)):
        axes.fill_between(
            (start, end), 0, height, color=ORANGE, alpha=0.16, lw=0, zorder=2.2, label="_" * number + "corner zone"
        )
    if (
        seen := case.survey
        and geometry.ties[: len(geometry.ties) - len(case.added_ties)][::-1][: len(case.survey.ties)]
    ):
        look: dict[str, Any] = {"mfc": "none", "mec": BLUE, "ms": 13 * mark_scale(axes, geometry.brickwork)}
        axes.plot(*np.transpose([(tie.x, tie.y) for tie in seen]), "s", label="surveyed", zorder=2.4, **look)
    draw_elevation(axes, geometry, tie_states=built_states(tie_strengths(case)), legend_columns=5)
    if (scale := mark_scale(axes, geometry.brickwork)) < 0.6:  # a long wall's ties would hardly show
        axes.plot(
            *np.transpose([(tie.x, tie.y) for tie in geometry.ties]), ".", color=INK, ms=2 + 2 * scale, zorder=2.6
        )
    gap = 0.035 * max(length, 2.2 * height)
    for opening in geometry.brickwork.openings:
        left, right, sill, head = (
            opening.left * half,
            opening.right * half,
            opening.bottom * course,
            opening.top * course,
        )
        size = in_units(f"{right - left:.5g} x {head - sill:.5g} mm", us).replace(
            " x ", " x\n" if right - left < 5 * gap else " x "
        )
        words = size + in_units(f"\nsill {sill:.5g} mm", us) * (sill > 0)
        axes.text((left + right) / 2, (sill + head) / 2, words, ha="center", va="center", size=7)
    jambs = sorted({x * half for opening in geometry.brickwork.openings for x in (opening.left, opening.right)})
    _chain(axes, [0, *jambs, length] if jambs else [], -gap, us)
    _chain(axes, [0, length], -gap * (1 + bool(jambs)), us)
    _chain(axes, [0, *geometry.floors, height] if geometry.floors else [], -gap, us, upright=True)
    _chain(axes, [0, height], -gap * (1 + bool(geometry.floors)), us, upright=True)
    _chain(axes, sorted(stud_positions(case))[:2], height + 0.5 * gap, us)
    rows = [row * course for row in sorted(set(tie_rows(case)))]
    _chain(axes, [0, *rows[:1]], length + gap, us, upright=True)
    _chain(axes, rows[-2:], length + gap, us, upright=True)
    axes.set(xlim=(-2.8 * gap, length + 1.8 * gap), ylim=(-2.3 * gap, height + 1.4 * gap))


def _chain(axes: Axes, marks: list[float], offset: float, us: bool, upright: bool = False) -> None:
    """A line of dimensions between `marks`, at `offset` across them."""
    for low, high in pairwise(marks):
        line: Any = np.array([[low, high], [offset, offset]])[:: -1 if upright else 1]
        axes.plot(*line, color=INK, lw=0.5, marker="_" if upright else "|", ms=6, mew=0.6)
        look: dict[str, Any] = (
            {"ha": "right", "va": "center", "rotation": 90} if upright else {"ha": "center", "va": "bottom"}
        )
        axes.text(line[0].mean(), line[1].mean(), in_units(f"{high - low:.5g} mm", us), size=7, **look)


def draw_tie_law(axes: Axes, case: Case, us: bool = False) -> None:
    """The mean tie in tension and in compression, beside any rating."""
    assert case.ties is not None
    (across, length), (up, force) = shown_unit("mm", us), shown_unit("kN", us)
    ductility = mean_of(case.ties.ductility_factor or 1.0)
    for side, colour, dash in (("tension", BLUE, "-"), ("compression", RED, "--")):
        curve, scale = getattr(case.ties, side), up * mean_of(case.ties.strength_factor)
        x, y = across * ductility * np.array([0, *curve.displacement_mm]), scale * np.array([0, *curve.force_kn])
        axes.plot(x, y, color=colour, ls=dash, marker=".", label=side)
        if rated := getattr(case.ties, f"rated_{side}_kn"):
            axes.axhline(up * rated, color=GREY, ls=dash, lw=0.8, label=f"rating in {side}")
    axes.set(xlabel=f"Stretch or shortening ({length})", ylabel=f"Force ({force})", xlim=(0, None), ylim=(0, None))
    axes.legend(fontsize="small")
