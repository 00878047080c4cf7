"""The report's chapter on batches of walls under wind."""

from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from wythe.cases.files import flatten, reload_case
from wythe.cases.kind import tables_of
from wythe.cases.masonry.description import description_rows, title_of
from wythe.errors import InputError
from wythe.masonry.plots import damage
from wythe.masonry.plots.curves import draw_batch_curves
from wythe.masonry.reporting import statistics, wind_tables
from wythe.masonry.results.batch import Results
from wythe.masonry.results.sensitivity import FEWEST, NOTE, sensitivity, sensitivity_table
from wythe.masonry.results.summary import summary_rows
from wythe.masonry.wind.assessment import Reliability, capacity_bounds, reliability
from wythe.reporting.chapter import Chapter, for_each_batch
from wythe.reporting.pictures import Picture, embedded
from wythe.store.manifest import read_manifest


def wind_chapter(batches: Mapping[str, Results], options: dict[str, Any], us: bool) -> Chapter:
    """`options` are those of `reliability`, but may have a design pressure for each batch."""
    pressures = for_each_batch(options.get("design_pressure_kpa"), len(batches))
    sections = {
        letter: _section(results, options | {"design_pressure_kpa": pressure}, us)
        for (letter, results), pressure in zip(batches.items(), pressures, strict=True)
    }
    extras: dict[str, Any] = {"tables": wind_tables, "comparison": None}
    if len(batches) > 1:
        caption = "The capacities of the walls that reached a peak load, on normal probability paper"
        capacities = {letter: results.capacities_kpa for letter, results in batches.items()}
        extras["comparison"] = embedded(caption, statistics.draw_comparison, capacities, size=(7, 3.4), us=us)
    return Chapter(Path(__file__).with_name("wind.html.jinja"), sections, "wind", extras, list(_annual_betas(sections)))


def _annual_betas(sections: Mapping[str, dict[str, Any]]) -> Iterator[tuple[str, float]]:
    """Those of the verdicts. A beta over several years is left out."""
    for letter, section in sections.items():
        found, way = section["found"], section["results"].case.load.direction
        for name, climate in found.climates.items() if found.target_years == 1 else ():
            beta = climate.distribution_free.beta if climate.distribution_free else climate.beta_bounds[0]
            yield f"{letter}. Wind, {way}: {name}, with a design pressure of {found.nominal_pressure_kpa:.3f} kPa", beta


def _section(results: Results, options: dict[str, Any], us: bool) -> dict[str, Any]:
    found = reliability(results, **options)
    return {
        "results": results,
        "title": title_of(results.case) or results.folder.resolve().name,
        "found": found,
        "summary": results.summary(),
        "facts": [*description_rows(results.case), *summary_rows(results.summary())],
        "pictures": _pictures(results, found, us),
        "walls": _walls(results, us),
        "sensitivity": _sensitivity(results),
        "inputs": flatten(tables_of(reload_case(results.case, options.get("overrides")))),
        "versions": read_manifest(results.folder).get("versions", {}),
    }


def _pictures(results: Results, found: Reliability, us: bool) -> list[Picture]:
    drawn = partial(embedded, us=us)
    capacities, square = capacity_bounds(results)[0], (4.8, 4.0)
    pictures = [
        drawn("Pressure against deflection", draw_batch_curves, results),
        drawn("Reliability as the design changes", statistics.draw_beta_curve, results, found),
    ]
    if found.fits:
        pictures += [
            drawn(
                "Capacities under a sustained pressure, and the fitted distributions",
                statistics.draw_histogram,
                capacities,
            ),
            drawn("The same on normal probability paper", statistics.draw_probability, capacities),
            drawn("Convergence of the mean", statistics.draw_convergence, capacities, True, size=(4.8, 2.6)),
            drawn("Convergence of the COV", statistics.draw_convergence, capacities, False, size=(4.8, 2.6)),
        ]
    pictures.append(drawn("Where walls had cracked by the last step", damage.draw_crack_map, results, size=square))
    if results.case.ties:
        caption = "Ties past their peak by the last step. A number is the % of walls whose first tie failed there"
        pictures.append(drawn(caption, damage.draw_tie_map, results, size=square))
    return pictures


def _sensitivity(results: Results) -> dict[str, Any]:
    try:
        return {"table": sensitivity_table(sensitivity(results)), "note": NOTE}
    except InputError:
        note = f"This needs {FEWEST} walls that reached a peak, and that differ."
        own = " A bond field or tie law of your own must also be given again, from Python."
        return {"table": [], "note": note + own * bool(results.case.custom)}


def _walls(results: Results, us: bool) -> list[Picture]:
    ranked = np.argsort(results.peak_pressure_kpa)[: len(results.capacities_kpa)]
    chosen = {"Weakest": 0, "Median": len(ranked) // 2, "Strongest": -1} if len(ranked) else {}
    pictures = []
    for name, rank in chosen.items():
        sample, peak = int(results.sample[ranked[rank]]), results.peak_pressure_kpa[ranked[rank]]
        caption = f"{name}, at {peak:.3f} kPa: wall {sample}"
        pictures.append(embedded(caption, damage.draw_stored_wall, results, sample, size=(3.6, 4.1), us=us))
    return pictures
