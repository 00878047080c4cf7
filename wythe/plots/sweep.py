"""Results against a sweep's first key, with a line for each combination of the others."""

from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np

from wythe.plots.guards import by_product
from wythe.plots.style import SERIES, literal, save_figure

from matplotlib.figure import Figure


@by_product
def save_sweep_plot(
    rows: list[dict[str, Any]], keys: Sequence[str], panels: dict[str, tuple[str, str, str]], path: Path
) -> None:
    """`panels` has the columns of each value and of its 95% interval. A cross marks a point where some did not peak."""
    first, *others = keys
    lines: dict[str, list[dict[str, Any]]] = {}
    numeric = all(type(row[first]) in (int, float) for row in rows)
    for row in sorted(rows, key=lambda row: row[first]) if numeric else rows:
        lines.setdefault(literal(", ".join(f"{key} = {row[key]}" for key in others)), []).append(row)
    known = {label: names for label, names in panels.items() if any(row[names[1]] is not None for row in rows)}
    panels = known or dict(list(panels.items())[:1])
    figure = Figure((1 + 3.6 * len(panels), 4), layout="constrained")
    for axes, (label, names) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels.items(), strict=True):
        for (name, line), colour, marker in zip(lines.items(), cycle(SERIES), cycle("os^Dv")):
            x = np.array([row[first] if numeric else literal(str(row[first])) for row in line])
            value, low, high = np.array([[row[column] for column in names] for row in line], float).T
            partial = np.array([row["peaked"] < row["samples"] for row in line])
            axes.plot(x, value, marker=marker, ms=4, ls="-" if numeric else "", color=colour, label=name)
            axes.vlines(x, low, high, colors=colour, linewidths=1)
            axes.plot(x[partial], np.where(np.isnan(value), low, value)[partial], "x", ms=11, color=colour)
        axes.set(xlabel=literal(first), ylabel=label)
        axes.grid(alpha=0.25)
    if others:
        figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False)
    save_figure(figure, path)
