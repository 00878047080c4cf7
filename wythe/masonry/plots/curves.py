"""Load-deflection plots."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from wythe.cases.masonry.description import title_of
from wythe.cases.masonry.schema import Case
from wythe.formatting import shown_unit
from wythe.plots.guards import by_product
from wythe.plots.style import BLUE, INK, ORANGE, RED, literal, picture

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

if TYPE_CHECKING:
    from wythe.masonry.results.batch import Results
    from wythe.masonry.results.wall import WallResult

_MOST_CURVES = 200  # more only make a blot


def draw_batch_curves(axes: Axes, results: "Results", us: bool = False) -> None:
    """The first walls of a batch, with their peaks."""
    shown, (across, up) = slice(_MOST_CURVES), (shown_unit(unit, us)[0] for unit in ("mm", "kPa"))
    curves = results._curves(results.sample[shown].tolist())
    for status, colour in (("peaked", BLUE), ("no_peak", ORANGE), ("failed", RED)):
        samples = results.sample[shown][results.status[shown] == status]
        if lines := [np.column_stack(curves[sample]) * (across, up) for sample in samples if sample in curves]:
            opacity = min(0.8, 3 / len(lines) ** 0.5)
            label = f"{status}: {np.sum(results.status == status):,}"
            axes.add_collection(LineCollection(lines, colors=colour, linewidths=0.7, alpha=opacity, label=label))
    axes.plot(
        across * results.deflection_at_peak_mm[shown],
        up * results.peak_pressure_kpa[shown],
        ".",
        color=INK,
        ms=4,
        label="peak",
    )
    _label(axes, results.case, f"first {_MOST_CURVES} walls drawn" if len(results.sample) > _MOST_CURVES else None, us)


@by_product
def save_batch_curves(results: "Results", path: Path) -> None:
    """A batch's curves as a picture."""
    with picture(path) as axes:
        draw_batch_curves(axes, results)
        axes.set_title(literal(title_of(results.case)), fontsize="medium")


def draw_wall_curve(axes: Axes, result: "WallResult", case: Case) -> None:
    """One wall's curve."""
    axes.plot(result.deflection_mm, result.pressure_kpa, ".-", color=BLUE, ms=3, lw=1, label=result.status)
    if result.cracking_pressure_kpa is not None:
        axes.axhline(result.cracking_pressure_kpa, color=RED, lw=0.8, ls=":", label="cracking pressure")
    if result.stud_overstress_kpa is not None:
        axes.axhline(result.stud_overstress_kpa, color=ORANGE, ls="--", label="too high above this: a stud would fail")
    if result.peak_pressure_kpa is not None and result.deflection_at_peak_mm is not None:
        label = f"peak, {result.peak_pressure_kpa:.2f} kPa"
        axes.plot(result.deflection_at_peak_mm, result.peak_pressure_kpa, "o", color=INK, label=label)
    _label(axes, case, None)


@by_product
def save_wall_curve(result: "WallResult", case: Case, title: str, path: Path) -> None:
    """One wall's curve as a picture."""
    with picture(path) as axes:
        draw_wall_curve(axes, result, case)
        axes.set_title(literal(title), fontsize="medium")


def _label(axes: Axes, case: Case, legend_title: str | None, us: bool = False) -> None:
    axes.autoscale_view()
    axes.set(
        xlabel=f"Deflection at the centre ({shown_unit('mm', us)[1]})",
        ylabel=f"{case.load.direction.capitalize()} pressure ({shown_unit('kPa', us)[1]})",
        ylim=(0, None),
    )
    if case.load.direction == "in-plane":
        axes.set(xlabel="Sway at the top (mm)", ylabel="Mean shear stress (kPa)")
    axes.legend(loc="best", title=legend_title, fontsize="small", title_fontsize="small")
