"""What the calculation of a design or an assessment shows."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from wythe.cases.kinds import as_wall
from wythe.cases.masonry.description import description_rows
from wythe.cases.masonry.geometry import geometry_of
from wythe.cases.masonry.library.sources import SOURCES, Source
from wythe.cases.masonry.schema import Case
from wythe.masonry.design.wording import named
from wythe.masonry.earthquake_rules import is_of_earthquake
from wythe.masonry.plots.ageing import draw_ageing
from wythe.masonry.plots.curves import draw_batch_curves
from wythe.masonry.plots.damage import draw_stored_wall
from wythe.masonry.plots.drawing import draw_dimensioned, draw_tie_law
from wythe.masonry.plots.elevation import elevation_size
from wythe.masonry.reporting import assessment_tables, schedule_tables
from wythe.masonry.reporting.design_tables import options_notes, options_table, rules_table
from wythe.masonry.reporting.inputs import Input, inputs_of
from wythe.masonry.results.assessment import WallAssessment
from wythe.masonry.results.batch import Results
from wythe.masonry.results.design import OUT_OF_DATE, DesignOption, TieDesign
from wythe.masonry.results.schedule import TieSchedule
from wythe.masonry.wind.assessment import capacity_bounds
from wythe.reporting.chapter import Page
from wythe.reporting.pictures import Picture, embedded
from wythe.store.manifest import read_manifest, stored_case
from wythe.studies.analyses import open_results

from matplotlib.axes import Axes

_IN_THE_INPUTS = "load", "tie law", "random", "tie rows", "from the library"


def calculation(found: TieDesign) -> Page:
    """Of one wall's design."""
    us, shown = found.units == "us", found.shown
    caption = f"{'The design' if found.chosen else 'Not to be built'}: {named(shown)}, {shown.ties} in all"
    values = _wall_values(found.folder, shown, us, caption, is_by_class=not found.out_of_date)
    values |= {
        "design": found,
        "options": options_table(found, us),
        "options_notes": options_notes(found),
        "out_of_date": OUT_OF_DATE,
        "hand_check": [("", "Inward", "Outward"), *found.hand_check],
        "sources": _sources(found.sources, values["inputs"]),
    }
    return Page(Path(__file__).with_name("calculation.html.jinja"), values, us)


def _wall_values(folder: Path, shown: DesignOption, us: bool, caption: str, is_by_class: bool = True) -> dict[str, Any]:
    """What every calculation shows of a wall that was solved."""
    batches = {way: open_results(folder / name) for way, name in shown.batches.items()}
    way, walls = shown.weaker, getattr(shown, f"walls_{shown.weaker}")
    case, capacities = batches[way].case, capacity_bounds(batches[way])[0][:walls]
    size = elevation_size(geometry_of(case).brickwork, 4.3, 7.4)
    weakest = (
        f"The weakest of {walls} walls under {way} pressure, which carried {capacities.min():.2f} kPa, at its last step"
    )
    return {
        "drawing": _drawing(case, caption, us),
        "rules": rules_table(shown),
        "curves": [
            embedded(f"Each wall under {name} pressure", draw_batch_curves, batch, us, size=(4.2, 2.8))
            for name, batch in batches.items()
        ],
        "weakest": embedded(weakest, _draw_weakest, batches[way], int(np.argmin(capacities)), size=size),
        "facts": [(name, text) for name, text in description_rows(case) if name not in _IN_THE_INPUTS],
        "inputs": list(inputs_of(case, shown.tie if is_by_class else None)),
        "tie_law": embedded("The mean tie's law", draw_tie_law, case, us, size=(5.2, 2.6)),
        "manifest": read_manifest(batches[way].folder),
        "batches": list(shown.batches.values()),
    }


def _drawing(case: Case, caption: str, us: bool) -> Picture:
    return embedded(caption, draw_dimensioned, case, us, size=elevation_size(geometry_of(case).brickwork, 4.3, 7.4))


def _sources(keys: Sequence[str], inputs: Sequence[Input]) -> dict[str, Source]:
    return {key: SOURCES[key] for key in (*keys, *(each.source for each in inputs if each.source))}


def _draw_weakest(axes: Axes, results: Results, sample: int) -> None:
    axes.set_axis_off()
    draw_stored_wall(axes, results, sample, legend_columns=5)


def schedule_calculation(found: TieSchedule) -> Page:
    """Of a whole building."""
    us, designs = found.units == "us", [(each, each.shown) for each in found.elevations if each.shown]
    walls = [_wall_values(found.folder, shown, us, each.name) for each, shown in designs]
    common = [each for each in walls[0]["inputs"] if all(each in wall["inputs"] for wall in walls)]
    sources = _sources(found.sources, [each for wall in walls for each in wall["inputs"]])
    for wall, (design, _) in zip(walls, designs, strict=True):
        wall["inputs"] = [each for each in wall["inputs"] if each not in common]
        wall |= {"design": design, "hand_check": [("", "Inward", "Outward"), *design.hand_check]}
    values = {
        "found": found,
        "is_clear": all(each.chosen and each.chosen.complies is not False for each in found.elevations),
        "schedule": schedule_tables.schedule_table(found),
        "schedule_notes": schedule_tables.schedule_notes(found),
        "findings": schedule_tables.findings(found),
        "rests_on": schedule_tables.rests_on(found),
        "code_rules": schedule_tables.code_rules(found),
        "results": schedule_tables.results_table(found),
        "passed_over": schedule_tables.passed_over_table(found),
        "passed_over_note": schedule_tables.PASSED_OVER_NOTE,
        "walls": walls,
        "inputs": common,
        "tie_law": walls[0]["tie_law"],
        "sources": sources,
        "manifest": walls[0]["manifest"],
        "batches": [name for wall in walls for name in wall["batches"]],
    }
    return Page(Path(__file__).with_name("schedule.html.jinja"), values, us)


def assessment_calculation(found: WallAssessment) -> Page:
    """Of a wall that stands. Its drawing has any added ties, and all else is of the wall without them."""
    us, standing, repaired = found.units == "us", found.as_it_stands, found.repaired
    values = _wall_values(found.folder, standing, us, "The wall as it stands")
    drawn = stored_case(found.folder / (repaired or standing).batches["outward"])
    caption = "The wall, with the ties to add" if repaired else "The wall as it stands"
    checks = ("As it stands", found.hand_check), ("With the added ties", found.repaired_hand_check)
    of_earthquake = repaired and replace(repaired, rules=tuple(filter(is_of_earthquake, repaired.rules)))
    values |= {
        "found": found,
        "drawing": _drawing(as_wall(drawn), caption, us),
        "verdicts": assessment_tables.verdicts_table(found),
        "verdict_note": assessment_tables.VERDICT_NOTE,
        "added": assessment_tables.added_table(found),
        "surveyed": assessment_tables.survey_table(as_wall(drawn)),
        "ageing": found.ageing and embedded("Beta in the weaker direction", draw_ageing, found, size=(5.6, 3.4)),
        "repaired_rules": of_earthquake and rules_table(of_earthquake),
        "hand_checks": [(name, [("", "Inward", "Outward"), *rows]) for name, rows in checks if rows],
        "sources": _sources(found.sources, values["inputs"]),
        "batches": [name for each in filter(None, (standing, repaired)) for name in each.batches.values()],
    }
    return Page(Path(__file__).with_name("assessment.html.jinja"), values, us)
