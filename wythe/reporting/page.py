"""Gathers batches into one self-contained HTML page."""

import base64
import io
import os
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from wythe import assessment_tables as tables
from wythe.assessment import Reliability, reliability
from wythe.cases.errors import InputError
from wythe.cases.files import flatten, load_case, tables_of
from wythe.description import description_rows
from wythe.figures import number, span
from wythe.job import make_folder
from wythe.output.curves import draw_batch_curves
from wythe.output.style import figure_of, new_axes
from wythe.reporting import damage, statistics
from wythe.results import Results, open_results
from wythe.store.atomic import write_whole
from wythe.store.manifest import read_manifest
from wythe.summary import summary_rows


@dataclass(frozen=True)
class Picture:
    caption: str
    source: str


def report(
    *batches: Results | str | os.PathLike[str], out: str | os.PathLike[str] | None = None, **options: Any
) -> Path:
    """Write a report on one batch or several, and return its path. `options` are those of `reliability`.

    `out` is an .html file, or a folder for report.html; by default, the first batch's.
    """
    if not 1 <= len(batches) <= 26:
        raise InputError(f"A report takes 1 to 26 batches, not {len(batches)}.")
    opened = [batch if isinstance(batch, Results) else open_results(batch) for batch in batches]
    path = Path(out or opened[0].folder)
    if path.suffix.lower() not in (".html", ".htm"):
        path /= "report.html"
    make_folder(path.parent)
    sections = {chr(ord("A") + index): _section(results, options) for index, results in enumerate(opened)}
    capacities = {letter: section["results"].capacities_kpa for letter, section in sections.items()}
    caption = "The capacities of the walls that peaked, on normal probability paper"
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    page = environment.get_template("report.html.jinja").generate(
        sections=sections,
        comparison=_picture(caption, statistics.draw_comparison, capacities, size=(7, 3.4)) if opened[1:] else None,
        inputs=_inputs([section["inputs"] for section in sections.values()]),
        tables=tables,
        number=number,
        span=span,
        version=version("wythe"),
    )
    write_whole(path, page)
    return path


def _section(results: Results, options: dict[str, Any]) -> dict[str, Any]:
    found = reliability(results, **options)
    return {
        "results": results,
        "title": results.case.title or results.folder.resolve().name,
        "found": found,
        "summary": results.summary(),
        "facts": [*description_rows(results.case), *summary_rows(results.summary())],
        "pictures": _pictures(results, found),
        "walls": _walls(results),
        "inputs": flatten(tables_of(load_case(results.case, options.get("overrides")))),
        "versions": read_manifest(results.folder).get("versions", {}),
    }


def _pictures(results: Results, found: Reliability) -> list[Picture]:
    capacities, square = results.capacities_kpa, (4.8, 4.0)
    pictures = [
        _picture("Pressure against deflection", draw_batch_curves, results),
        _picture("Reliability as the design changes", statistics.draw_beta_curve, results, found),
    ]
    if found.fits:
        pictures += [
            _picture("Capacities, and the fitted distributions", statistics.draw_histogram, capacities),
            _picture("The same on normal probability paper", statistics.draw_probability, capacities),
            _picture("Convergence of the mean", statistics.draw_convergence, capacities, True, size=(4.8, 2.6)),
            _picture("Convergence of the COV", statistics.draw_convergence, capacities, False, size=(4.8, 2.6)),
        ]
    pictures.append(_picture("Where walls had cracked by the last step", damage.draw_crack_map, results, size=square))
    if results.case.ties:
        caption = "Ties past their peak by the last step. A number is the % of walls whose first tie failed there"
        pictures.append(_picture(caption, damage.draw_tie_map, results, size=square))
    return pictures


def _walls(results: Results) -> list[Picture]:
    ranked = np.argsort(results.peak_pressure_kpa)[: len(results.capacities_kpa)]
    chosen = {"Weakest": 0, "Median": len(ranked) // 2, "Strongest": -1} if len(ranked) else {}
    pictures = []
    for name, rank in chosen.items():
        sample, peak = int(results.sample[ranked[rank]]), results.peak_pressure_kpa[ranked[rank]]
        caption = f"{name}: wall {sample}, {peak:.2f} kPa"
        pictures.append(_picture(caption, damage.draw_stored_wall, results, sample, size=(3.6, 4.1)))
    return pictures


def _inputs(cases: list[dict[str, Any]]) -> list[tuple[str, list[str]]]:
    """Each key's value in every case, or its one value if they all agree."""
    order = list(dict.fromkeys(key.split(".")[0] for case in cases for key in case))
    keys = sorted(dict.fromkeys(key for case in cases for key in case), key=lambda k: order.index(k.split(".")[0]))
    rows = [(key, [str(case.get(key, "-")) for case in cases]) for key in keys if key != "title"]
    return [(key, values[:1] if len(set(values)) == 1 else values) for key, values in rows]


def _picture(caption: str, draw: Callable[..., None], *data: Any, size: tuple[float, float] = (4.8, 3.4)) -> Picture:
    axes, png = new_axes(*size), io.BytesIO()
    draw(axes, *data)
    figure_of(axes).savefig(png, format="png", dpi=160, metadata={"Software": None})
    return Picture(caption, f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}")
