"""The curves and time histories of a house or a tower."""

import io
from itertools import cycle, islice
from pathlib import Path

import numpy as np

from wythe.plots.guards import by_product
from wythe.plots.style import BLUE, GREEN, INK, ORANGE, RED, literal, picture, save_figure
from wythe.results.batch import BatchResults
from wythe.results.history import History
from wythe.results.push import PushResult
from wythe.store.tables import StoredTables, TableColumns

from matplotlib.axes import Axes
from matplotlib.figure import Figure

_MOST_CURVES = 200


@by_product
def save_push(result: PushResult, gauge: str, title: str, path: Path) -> None:
    """The base shear against the displacement, and where each limit state was first reached."""
    with picture(path) as axes:
        axes.plot(result.displacement_mm, result.force_kn, color=BLUE, linewidth=1)
        for (state, at), colour in zip(result.limit_states_mm.items(), cycle((GREEN, ORANGE))):
            step = int(np.argmin(np.abs(result.displacement_mm - at) > 1e-5 * abs(at)))
            axes.plot(
                at, result.force_kn[step], "o", color=RED if state == "collapse" else colour, label=f"{state} limit"
            )
            axes.legend(frameon=False, fontsize="small")
        axes.set(xlabel=gauge, ylabel="Base shear (kN)")
        axes.set_title(literal(title), fontsize="small", wrap=True)


def draw_batch_curves(axes: Axes, results: BatchResults, columns: TableColumns, gauge: str) -> None:
    """The curves of the first samples."""
    with StoredTables(results.folder, columns) as tables:
        for _, text in islice(tables.rows("curves"), _MOST_CURVES):
            if text:
                axes.plot(*np.loadtxt(io.StringIO(text), delimiter=",", ndmin=2).T[2:], color=BLUE, lw=0.6, alpha=0.5)
    axes.set(xlabel=gauge, ylabel="Base shear (kN)")


@by_product
def save_batch(results: BatchResults, columns: TableColumns, gauge: str, path: Path) -> None:
    """Those curves, under the case's title."""
    with picture(path) as axes:
        draw_batch_curves(axes, results, columns, gauge)
        axes.set_title(literal(results.case.title), fontsize="small", wrap=True)


@by_product
def save_history(history: History, name: str, title: str, path: Path) -> None:
    """The ground's acceleration over the displacement that is called `name`."""
    figure = Figure((8, 4.6), layout="constrained")
    ground, moved = figure.subplots(2, sharex=True)
    ground.plot(history.time_s, history.support_acceleration_g, color=INK, linewidth=0.6)
    ground.set_title(literal(title), fontsize="small", wrap=True)
    moved.plot(history.time_s, history.furthest_mm, color=BLUE, linewidth=0.8)
    for (state, time), colour in zip(history.limit_states_s.items(), cycle((GREEN, ORANGE))):
        moved.axvline(time, color=RED if state == "collapse" else colour, linestyle=":", label=f"{state} limit")
        moved.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    ground.set(ylabel="Ground (g)")
    moved.set(xlabel="Time (s)", ylabel=name)
    for axes in (ground, moved):
        axes.grid(alpha=0.25)
    save_figure(figure, path)
