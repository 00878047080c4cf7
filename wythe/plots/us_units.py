"""Shows a metric figure in US units. What is drawn stays where it is, and the ticks move."""

from collections.abc import Sequence

from wythe.formatting import heading_in_units, in_units

from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator

_FOOT = 0.3048  # m


class _RoundWhenConverted(MaxNLocator):
    def __init__(self, factor: float) -> None:
        super().__init__(6, steps=[1, 2, 5, 10])
        self._factor = factor

    def tick_values(self, vmin: float, vmax: float) -> Sequence[float]:
        return [tick / self._factor for tick in super().tick_values(self._factor * vmin, self._factor * vmax)]


def _in_us_units(label: str) -> tuple[str, float]:
    return (label.replace("(m)", "(ft)"), 1 / _FOOT) if "(m)" in label else heading_in_units(label)


def relabel_in_us_units(figure: Figure) -> None:
    """Each axis whose label, or else the figure's, has a metric unit; and each measure in a title or a legend."""
    shared = figure.get_supxlabel(), figure.get_supylabel()
    for axes in figure.axes:
        for axis, common in zip((axes.xaxis, axes.yaxis), shared, strict=True):
            own = axis.get_label_text()
            label, factor = _in_us_units(own or common)
            if factor != 1.0:
                axis.set_label_text(own and label)
                axis.set_major_locator(_RoundWhenConverted(factor))
                axis.set_major_formatter(FuncFormatter(lambda value, _, by=factor: f"{round(by * value, 9) + 0.0:g}"))
    for text in figure.texts:
        if text.get_text() in shared:
            text.set_text(_in_us_units(text.get_text())[0])
    for text in figure.findobj(Text):
        text.set_text(in_units(text.get_text(), us=True))
