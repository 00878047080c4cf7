"""A house's plan, the loops of its bracing lines, and its shape for ParaView."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise, product
from pathlib import Path
from typing import Any

import numpy as np

from wythe.arrays import Floats
from wythe.cases.house.construction import braced_lines, grid_of
from wythe.cases.house.schema import HouseCase
from wythe.fem.house.grid import DIRECTIONS, Grid, Line
from wythe.fem.house.house import House
from wythe.house.results import Bracing
from wythe.plots.guards import asked_for, by_product
from wythe.plots.paraview.sketch import Sketch
from wythe.plots.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, literal, save_figure

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

_STATE_COLOURS = GREEN, ORANGE, RED, INK


@contextmanager
def _plans(grid: Grid, title: str, legend: list[Line2D], path: Path) -> Iterator[list[Axes]]:
    """One for each storey, in metres, with the grid drawn."""
    length, width, storeys = grid.extent("x") / 1000, grid.extent("y") / 1000, len(grid.heights)
    figure = Figure((8, 1.2 + storeys * float(np.clip(6.5 * width / length + 1, 2.6, 7))), layout="constrained")
    panels = list(figure.subplots(storeys, squeeze=False)[::-1, 0])
    for line in grid.lines:
        _along(panels[line.storey], line, 0, grid.extent(line.direction), color=GREY, linewidth=0.6, linestyle="--")
    for storey, axes in enumerate(panels):
        axes.set(aspect="equal", xlabel="x (m), east", ylabel="y (m), north")
        axes.margins(0.06 * max(1, width / length), 0.06 * max(1, length / width))
        axes.spines[["top", "right"]].set_visible(False)
        axes.set_title(("Ground storey", "Upper storey")[storey] * (storeys > 1), fontsize="small", loc="left")
    yield panels
    figure.suptitle(literal(title), fontsize="small", wrap=True)
    figure.legend(
        handles=legend, loc="outside lower center", ncols=3 if len(legend) > 4 else 4, fontsize="small", frameon=False
    )
    save_figure(figure, path)


def _along(axes: Axes, line: Line, start: float, end: float, **look: Any) -> None:
    points = np.array([[start, end], [line.position] * 2]) / 1000
    axes.plot(*points[:: 1 if line.direction == "x" else -1], solid_capstyle="butt", **look)


def _label(axes: Axes, grid: Grid, line: Line, text: str, colour: str) -> None:
    """Beside a line, in the widest bay that it crosses."""
    crossed = np.array(grid.positions["x" if line.direction == "y" else "y"]) / 1000
    place = (crossed[np.argmax(np.diff(crossed).round(6)) :][:2].mean(), line.position / 1000)[
        :: 1 if line.direction == "x" else -1
    ]
    turned: dict[str, Any] = {"rotation": 90, "ha": "right", "va": "center", "xytext": (-5, 0)}
    look = turned if line.direction == "y" else {"ha": "center", "va": "bottom", "xytext": (0, 4)}
    axes.annotate(text, (place[0], place[1]), textcoords="offset points", fontsize="x-small", color=colour, **look)


def _key(colour: str, label: str, marker: str | None = None) -> Line2D:
    return Line2D([], [], color=colour, linewidth=0 if marker else 4, marker=marker, label=label)


@asked_for
def save_bracing_plan(case: HouseCase, found: Bracing | None, path: Path) -> None:
    """The walls, spread evenly along their lines. With a check, each line's capacity and the centres too."""
    grid, braced = grid_of(case), braced_lines(case)
    legend = [_key(BLUE, "walls, spread along their line")]
    legend += [_key(PURPLE, "specifically designed", "s")] * any(line.specific for line in braced.values())
    if found:
        legend += [_key(RED, "breaks a rule")] * (not all(line.passes for line in found.lines))
        legend += [_key(INK, "centre of mass", "+"), _key(ORANGE, "centre of rigidity", "o")]
    checked = {Line(c.storey - 1, c.direction, c.position_mm): c for c in found.lines} if found else {}
    with _plans(grid, case.title, legend, path) as panels:
        for number, line in enumerate(grid.lines):
            axes, check, extent = panels[line.storey], checked.get(line), grid.extent(line.direction)
            colour, lengths = RED if check and not check.passes else BLUE, tuple[float, ...]()
            if given := braced.get(number):
                lengths = given.wall_lengths_mm
                _along(axes, line, extent / 2, extent / 2, color=PURPLE, marker="s" if given.specific else "", zorder=5)
            gap = (extent - sum(lengths)) / max(len(lengths), 1)
            for before, length in enumerate(lengths):
                start = sum(lengths[:before]) + (before + 0.5) * gap
                _along(axes, line, start + 30, start + length - 30, color=colour, linewidth=4)
            if check:
                _label(axes, grid, line, f"{check.capacity_kn:.1f} kN", colour)
        for axes, storey in zip(panels, found.storeys if found else (), strict=False):
            axes.plot(*np.divide(storey.centre_of_rigidity_mm, 1000), "o", color=ORANGE, markersize=8)
            axes.plot(*np.divide(storey.centre_of_mass_mm, 1000), "+", color=INK, markersize=14)


@by_product
def save_drift_plan(house: House, peaks: Floats, title: str, path: Path) -> None:
    """Each line in the colour of the worst limit that it reached."""
    grid, limits = house.grid, house.drift_limits
    names = ["within every limit", *(f"past {state}, {100 * drift:g}%" for state, drift in limits.items())]
    with _plans(grid, title, list(map(_key, _STATE_COLOURS, names)), path) as panels:
        for number in house.built.bracing_lines():
            line, drift = grid.lines[number], peaks[number] / grid.line_heights[number]
            colour = _STATE_COLOURS[sum(drift >= limit for limit in limits.values())]
            width = 4 if number in house.built.braced else 1
            _along(panels[line.storey], line, 0, grid.extent(line.direction), color=colour, linewidth=width)
            _label(panels[line.storey], grid, line, f"{peaks[number]:.1f} mm, {drift:.2%}", INK)


@by_product
def save_loops(grid: Grid, racking: Floats, forces_kn: Floats, title: str, path: Path) -> None:
    """Force against displacement, for each line that carried a hundredth of the most that any did."""
    loaded = np.abs(forces_kn).max(axis=0)
    shown = np.flatnonzero(loaded >= 0.01 * loaded.max())
    across = min(len(shown), 4 if len(shown) in (4, 7, 8) or len(shown) > 9 else 3)
    rows = -(-len(shown) // across)
    figure = Figure((max(2.5 * across + 0.6, 6), 2.3 * rows + 1), layout="constrained")
    panels = figure.subplots(rows, across, sharex=True, sharey=True, squeeze=False).ravel()
    for axes, number in zip(panels, shown, strict=False):
        axes.plot(racking[:, number], forces_kn[:, number], color=BLUE, linewidth=0.6)
        axes.set_title(grid.lines[number].name.capitalize(), fontsize="small")
        axes.tick_params(labelbottom=True)
        axes.grid(alpha=0.25)
    for axes in panels[len(shown) :]:
        axes.set_visible(False)
    figure.suptitle(literal(title), fontsize="small", wrap=True)
    figure.supxlabel("Displacement over the storey (mm)", fontsize="medium")
    figure.supylabel("Force (kN)", fontsize="medium")
    save_figure(figure, path)


def house_sketch(house: House, displacements: Floats, drifts: Floats) -> Sketch:
    """Each braced line is a sheet from end to end. `drifts` are the greatest so far, of each line in each frame."""
    grid, levels = house.grid, np.cumsum([0.0, *house.grid.heights]).tolist()
    ys, xs = (grid.positions[way] for way in DIRECTIONS)
    node = {place: number for number, place in enumerate(product(xs, ys, levels))}
    moves = np.array([(grid.gauge("x", y, z), grid.gauge("y", x, z), 0 * house.mass) for x, y, z in node])
    sheets, owners = [], []
    for number in np.unique(house.built.braced):
        line = grid.lines[number]
        low, high = levels[line.storey : line.storey + 2]
        ends = [
            (at, line.position) if line.direction == "x" else (line.position, at)
            for at in grid.positions["y" if line.direction == "x" else "x"]
        ]
        for start, end in pairwise(ends):
            sheets.append([node[*start, low], node[*end, low], node[*end, high], node[*start, high]])
            owners.append(number)
    panels = [
        [node[west, south, z], node[east, south, z], node[east, north, z], node[west, north, z]]
        for z, (west, east), (south, north) in product(levels[1:], pairwise(xs), pairwise(ys))
    ]
    parts = {"bracing": (np.array(sheets), 100 * drifts[:, owners]), "ceiling": (np.array(panels), None)}
    scale = 0.0, 100 * house.drift_limits["ultimate"]
    moved = np.einsum("pdu,fu->fpd", moves, displacements)
    return Sketch(np.array(list(node)), moved, parts, "peak_drift_percent", "Peak drift (%)", scale, (0.5, -1.0, 0.7))
