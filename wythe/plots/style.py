"""The look that all figures share. They are drawn without pyplot, so they need no display."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from wythe.arguments import readable
from wythe.formatting import PICTURES_IN_US_UNITS
from wythe.plots.us_units import relabel_in_us_units

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import offset_copy

INK, BLUE, RED, ORANGE, GREEN, PURPLE, GREY = (
    "#222222",
    "#1f5f9e",
    "#c1121f",
    "#e08e0b",
    "#2a7f62",
    "#7b4397",
    "#8a8a8a",
)
BRICK = "#e3c4a8"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, RED, GREY)


def new_axes(width: float = 6.4, height: float = 4.2) -> Axes:
    """Axes on a figure of their own, of this size in inches."""
    return _styled(Figure((width, height), layout="constrained"))


@contextmanager
def picture(path: Path, width: float = 6.4, height: float = 4.2) -> Iterator[Axes]:
    """Axes that are saved to `path` when done."""
    axes = new_axes(width, height)
    yield axes
    save_figure(figure_of(axes), path, bbox_inches="tight")


def save_figure(figure: Figure, path: Path, **options: Any) -> None:
    """As a picture file, in the units that the command shows."""
    if PICTURES_IN_US_UNITS.get():
        relabel_in_us_units(figure)
    figure.savefig(path, dpi=130, **options)


def figure_of(axes: Axes) -> Figure:
    """The whole figure that `axes` are on."""
    figure = axes.figure.figure
    assert isinstance(figure, Figure)
    return figure


def legend_below(axes: Axes, columns: int, mark_scale: float = 1.0) -> None:
    """A legend under the axes and their labels, whose marks are of full size."""
    figure, look = (
        figure_of(axes),
        dict[str, Any](ncols=columns, fontsize="small", frameon=False, markerscale=1 / mark_scale),
    )
    if (
        figure.axes == [axes] and figure.get_constrained_layout()
    ):  # which would shrink the axes under a legend of theirs
        figure.legend(loc="outside lower center", **look)
    else:
        below = offset_copy(axes.transAxes, figure, y=-34, units="points")
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=below, **look)


def literal(text: str) -> str:
    """A user's words, kept from being read as mathematics."""
    return readable(text).replace("$", r"\$")


def user_axes(width: float = 6.4, height: float = 4.2) -> Axes:
    """As `new_axes`, but on a figure of pyplot's, which a notebook or `pyplot.show` displays."""
    from matplotlib import pyplot

    return _styled(pyplot.figure(figsize=(width, height), layout="constrained"))


def _styled(figure: Figure) -> Axes:
    axes = figure.subplots()
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    axes.set_axisbelow(True)
    return axes
