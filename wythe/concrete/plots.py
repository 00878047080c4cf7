"""Concrete walls as built, their demands up the height, and their shape for ParaView."""

from itertools import cycle, pairwise, product
from pathlib import Path

import numpy as np

from wythe.arrays import Floats
from wythe.fem.concrete.mesh import TowerLayout, TowerMesh
from wythe.fem.concrete.tower import Tower
from wythe.fem.elements.hysteretic.fibre_walls import SIZE
from wythe.plots.guards import asked_for, by_product
from wythe.plots.paraview.sketch import Sketch
from wythe.plots.style import GREY, INK, ORANGE, RED, SERIES, literal, picture, save_figure
from wythe.stochastic.motions.suites import LEAST_COMBINED

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import LogLocator, NullFormatter

_APART = 2000.0  # mm, as drawn, between walls that no beam joins
_STRIPS = 8
_CONCRETE = "#d9d6cf"


def _starts(layout: TowerLayout) -> Floats:
    spans = {beams.first: beams.span for beams in layout.beams}
    return np.cumsum([0.0, *(w.sections[0].length + spans.get(n, _APART) for n, w in enumerate(layout.walls[:-1]))])


@asked_for
def save_walls(layout: TowerLayout, title: str, path: Path) -> None:
    """The elevation, over the section at the base with its bars and hoops."""
    figure = Figure((8, 8), layout="constrained")
    elevation, plan = figure.subplots(2, height_ratios=(3, 1))
    starts, storey = _starts(layout) / 1000, layout.storey_height / 1000
    for wall, start in zip(layout.walls, starts, strict=True):
        base = wall.sections[0]
        elevation.add_patch(
            Rectangle((start, 0), base.length / 1000, storey * layout.storeys, fc=_CONCRETE, ec=INK, lw=0.6)
        )
        edges, widths = (each / 1000 for each in base.strips)
        plan.stairs(widths / 2, start + edges, baseline=-widths / 2, fill=True, color=_CONCRETE)
        plan.plot([start + bar.at / 1000 for bar in base.bars], np.zeros(len(base.bars)), ".", color=INK, markersize=3)
        plan.annotate(
            literal(wall.name),
            (start + base.length / 2000, base.thickness / 2000),
            (0, 4),
            textcoords="offset points",
            ha="center",
        )
        if hoops := base.hoops:
            size = hoops.length / 1000, (base.thickness - 2 * hoops.cover) / 1000
            for at in (hoops.cover, base.length - hoops.cover - hoops.length):
                plan.add_patch(Rectangle((start + at / 1000, -size[1] / 2), *size, fill=False, ec=ORANGE))
    for beams, floor in product(layout.beams, range(1, layout.storeys + 1)):
        corner = starts[beams.second] - beams.span / 1000, floor * storey - beams.depth / 1000
        elevation.add_patch(Rectangle(corner, beams.span / 1000, beams.depth / 1000, color=GREY, lw=0))
    elevation.set_title(literal(title), fontsize="small", wrap=True)
    elevation.set(xlabel="Along the walls (m)", ylabel="Height (m)")
    plan.set(
        xlabel="Section at the base (m). Dots are bars, of which evenly spaced ones are gathered into ten", yticks=[]
    )
    for axes in (elevation, plan):
        axes.set_aspect("equal")
        axes.autoscale()
        axes.margins(0.05, 0.4 if axes is plan else 0.02)
        axes.spines[["top", "right"]].set_visible(False)
    plan.spines["left"].set_visible(False)
    save_figure(figure, path, bbox_inches="tight")


@by_product
def save_profiles(tower: Tower, title: str, path: Path) -> None:
    """The greatest drift and strains in each storey, and each criterion's demand over its limit."""
    figure, peaks = Figure((9, 7.5), layout="constrained"), tower.demands.peaks
    drift, *panels = figure.subplots(2, 3, sharey=True).ravel()
    floors = np.arange(peaks.shape[1] + 1) * tower.mesh.layout.storey_height / 1000
    steps = np.repeat(floors, 2)[1:-1]
    drift.plot(np.repeat(100 * tower.peak_drifts, 2), steps, color=INK)
    drift.set_xlabel("Storey drift (%)")
    labels = {
        "compressive_strain": "Compressive strain at an end (%)",
        "tensile_strain": "Tensile strain at an end (%)",
    }
    labels |= {"rotation_ratio": "Plastic rotation", "crushing_ratio": "Strain a quarter along", "shear_ratio": "Shear"}
    for axes, (key, label) in zip(panels, labels.items(), strict=True):
        is_ratio = key.endswith("ratio")
        for name, values, colour in zip(tower.members, peaks[key], cycle(SERIES)):
            axes.plot(np.repeat(values * (1 if is_ratio else 100), 2), steps, color=colour, lw=1, label=literal(name))
        axes.set_xlabel(label + ", over its limit" * is_ratio)
        if is_ratio:
            axes.axvline(1, color=RED, linestyle=":")
    for axes in (drift, *panels):
        axes.set(xlim=(0, None), ylim=(0, floors[-1]))
        axes.grid(alpha=0.25)
    panels[0].legend(frameon=False, fontsize="small", loc="upper right")
    figure.supylabel("Height (m)", fontsize="medium")
    figure.suptitle(literal(title), fontsize="small", wrap=True)
    save_figure(figure, path)


@by_product
def save_suite(periods: Floats, target: Floats, combined: Floats, path: Path) -> None:
    """Each scaled pair's root sum of squares, over the target."""
    with picture(path) as axes:
        axes.loglog(periods, combined.T, color=GREY, linewidth=0.5)[0].set_label("Each pair, as a root sum of squares")
        axes.loglog(periods, combined.mean(axis=0), color=INK, label="Their mean")
        axes.loglog(periods, target, color=RED, label="Design spectrum")
        axes.loglog(periods, LEAST_COMBINED * target, "--", color=RED, label="Least mean: 90% of 1.3 times that")
        axes.set(xlabel="Period (s)", ylabel="Sa at 5% damping (g)")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:g}", minor_formatter=NullFormatter())
        axes.legend(frameon=False, fontsize="small")


def tower_sketch(mesh: TowerMesh, displacements: Floats) -> Sketch:
    """Each element is cut into strips, which show the vertical strain."""
    layout, levels = mesh.layout, len(mesh.levels)
    held = np.pad(displacements, ((0, 0), (0, 1)))  # so that unknown -1 is zero
    deformations = (mesh.of_walls @ displacements.T).T.reshape(len(held), len(layout.walls), -1, SIZE)
    points, moved, strains = [], [], []
    for number, (wall, start) in enumerate(zip(layout.walls, _starts(layout), strict=True)):
        section = wall.sections[0]
        along, (sway, lift, turn) = (
            np.linspace(0, section.length, _STRIPS + 1),
            held[:, np.transpose(mesh.nodes[number])].swapaxes(0, 1),
        )
        arms = along - section.centroid
        points += [(start + x, 0.0, z) for z, x in product(mesh.levels, along)]
        rise = lift[..., None] - turn[..., None] * arms / (section.length / 2)
        moved.append(np.stack([sway[..., None] + 0 * rise, 0 * rise, rise], axis=-1).reshape(len(held), -1, 3))
        axial, curvature = (deformations[:, number, :, row, None] for row in (0, 1))
        strains.append((axial - curvature * (arms[1:] + arms[:-1]) / 2).reshape(len(held), -1))
    node = np.arange(len(points)).reshape(len(layout.walls), levels, -1)
    sheets = np.stack([node[:, :-1, :-1], node[:, :-1, 1:], node[:, 1:, 1:], node[:, 1:, :-1]], axis=-1).reshape(-1, 4)
    parts: dict[str, tuple[np.ndarray, Floats | None]] = {"walls": (sheets, 100 * np.hstack(strains))}
    if layout.beams:
        links = [
            [node[b.first, low, -1], node[b.second, low, 0], node[b.second, high, 0], node[b.first, high, -1]]
            for b in layout.beams
            for low, high in pairwise(range(levels))
        ]
        parts["beams"] = np.array(links), None
    return Sketch(
        np.array(points), np.hstack(moved), parts, "strain_percent", "Strain (%)", (-0.3, 0.3), (0.0, -1.0, 0.0)
    )
