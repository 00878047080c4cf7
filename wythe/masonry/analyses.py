"""How a masonry wall is pushed and shaken. Modules that draw are imported only when needed: they are slow to load."""

import math
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from wythe.cases.dynamic_analysis import DynamicAnalysis
from wythe.cases.files import CaseSource, changed_tables
from wythe.cases.kind import BaseCase
from wythe.cases.masonry.caveats import input_caveats
from wythe.cases.masonry.kind import is_for_a_design
from wythe.cases.masonry.sampling import DrawnWall
from wythe.cases.masonry.schema import Case
from wythe.cases.validation import validate
from wythe.cases.values import mean_of
from wythe.errors import InputWarning
from wythe.fem.core.model import Model
from wythe.fem.elements.ties import TieState
from wythe.fem.masonry.wall import Wall
from wythe.formatting import rounded
from wythe.masonry.push import analyse, solved
from wythe.masonry.results.batch import Results, parse_samples
from wythe.masonry.results.history import WallHistory
from wythe.masonry.results.rows import COLUMNS, wall_rows
from wythe.masonry.results.sensitivity import NOTE, sensitivity_table
from wythe.masonry.results.summary import stud_warning, summary_rows, wall_summary_rows
from wythe.masonry.results.wall import WallResult
from wythe.reporting.chapter import Chapter, Page
from wythe.results.description import Description
from wythe.results.history import History
from wythe.stochastic.draws import Draws
from wythe.stochastic.motions.record import Record
from wythe.store.journal import Rows
from wythe.store.manifest import read_manifest
from wythe.studies.analyses import Analyses, Stored, SweepTable
from wythe.studies.earthquake.time_history import time_history


class WallAnalyses(Analyses[Case, WallResult, Results, WallHistory]):
    columns, mass_name = COLUMNS, "mass out of plane"

    def push(self, case: Case, draws: Draws, poll: Callable[[], None]) -> Rows:
        return wall_rows(*analyse(DrawnWall(case, draws), poll=poll))

    def solve(self, case: Case, draws: Draws, out: Path | None) -> WallResult:
        drawn = DrawnWall(case, draws)
        if out is None:
            return solved(drawn)
        from wythe.masonry.files.pushed import PushRecorder, write_push

        write_push(drawn, result := solved(drawn, recorder := PushRecorder(drawn)), recorder, out)
        return result

    def shake(self, analysis: DynamicAnalysis, record: Record, scale: float, out: Path | None) -> WallHistory:
        if out is None:
            return _wall_history(*time_history(analysis, record, scale))
        from wythe.masonry.files.shaken import HistoryRecorder

        history, wall = time_history(analysis, record, scale, recorder := HistoryRecorder(analysis, record))
        assert isinstance(wall, Wall)
        recorder.write(found := _wall_history(history, wall), wall, out)
        return found

    def results(self, folder: Path, case: Case, seed: int, requested: int, rows: Iterator[list[str]]) -> Results:
        return Results(folder, case, seed, requested, **parse_samples(rows, folder / "samples.csv"))

    def describe_push(self, result: WallResult, case: Case) -> Description:
        heading, warned = "Mean wall" if result.sample is None else f"Wall {result.sample}", []
        if result.stud_overstress_kpa is not None:
            passed = f"a stud passed its strength at {result.stud_overstress_kpa:.2f} kPa, so the peak is too high"
            warned.append(f'{passed}. Set studs.beyond_strength = "fail"')
        return Description(
            heading, wall_summary_rows(result, case), result.columns(), notes=input_caveats(case), warnings=warned
        )

    def describe_batch(self, results: Results) -> Description:
        found, warned = results.summary(), list(filter(None, [stud_warning(results)]))
        title, notes = found["title"] or str(results.folder), input_caveats(results.case)
        return Description(title, summary_rows(found), found, notes=notes, warnings=warned)

    def describe_specimens(self, case: Case) -> Description:
        from wythe.masonry.virtual_lab import describe_specimens

        return describe_specimens(case)

    def describe_sensitivity(self, results: Results) -> Description:
        batch, shares = self.describe_batch(results), results.sensitivity()
        values = batch.values | {"sensitivity": {name: share._asdict() for name, share in shares.items()}}
        return batch._replace(values=values, table=sensitivity_table(shares), notes=[NOTE, *batch.notes])

    def describe_history(self, history: WallHistory, case: Case) -> Description:
        studs, warned = case.studs, []
        if (
            studs
            and studs.beyond_strength == "flag"
            and history.stud_stress_mpa > mean_of(studs.strength_mpa or math.inf)
        ):
            warned.append('a stud passed its strength, but was kept whole: set studs.beyond_strength = "fail"')
        return Description("", history.rows(), history.summary(), warnings=warned)

    def sweep_table(self, cases: Sequence[Case], pressure_kpa: float | None) -> SweepTable[Results]:
        from wythe.masonry.sweep_table import WindSweep

        return WindSweep(cases, pressure_kpa)

    def chapter(self, batches: Mapping[str, Results], options: dict[str, Any], us: bool) -> Chapter:
        from wythe.masonry.reporting.wind import wind_chapter

        return wind_chapter(batches, options, us)

    def warm_up(self, *cases: Case) -> None:
        for case in {case.analysis.units: case for case in cases}.values():
            super().warm_up(case)

    def draw_batch(self, results: Results) -> None:
        from wythe.masonry.plots.curves import save_batch_curves

        save_batch_curves(results, results.folder / "curves.png")

    def check_replay(self, results: Results, again: WallResult) -> None:
        assert again.sample is not None
        results._check_replay(again.sample, again.highest_pressure_kpa)

    def cases_to_check(self, source: CaseSource, overrides: Mapping[str, Any]) -> dict[str, BaseCase]:
        from wythe.masonry.design.request import read_walls

        walls, has_elevations = read_walls(source, overrides)
        return {
            each.name * has_elevations: self._to_check(each.source, each.overrides, has_elevations) for each in walls
        }

    def _to_check(self, source: CaseSource, overrides: Mapping[str, Any], is_elevation: bool) -> BaseCase:
        """One that has studs but no load is filled in as a design or an assessment would."""
        from wythe.masonry.design.safe_side import SafeSide

        tables, name = changed_tables(source, overrides)
        if not is_for_a_design(tables):
            return validate(tables, name)
        as_built = bool(tables.get("survey") or tables.get("added_ties"))
        case = SafeSide(source, overrides, count_returns=True, as_built=as_built).case
        text = (
            "this case has no [load], so only `wythe design` or `assess` can use it. It has what they assume. "
            'For `solve` or `run`, add load.direction = "inward" and the ties.'
        )
        stand_in = (
            "each elevation is shown with what a design assumes. Its ties only stand in for those it will choose."
        )
        warnings.warn(stand_in if is_elevation else text, InputWarning, stacklevel=2)
        return case

    def own_page(self, source: Path | Stored, us: bool | None) -> Page | None:
        from wythe.masonry.reporting.calculation import assessment_calculation, calculation, schedule_calculation
        from wythe.masonry.results import assessment, design, schedule

        openers = {
            "design": design.open_design,
            schedule.COMMAND: schedule.open_schedule,
            assessment.COMMAND: assessment.open_assessment,
        }
        found: object = source
        if isinstance(source, Path) and (opener := openers.get(read_manifest(source).get("command", ""))):
            found = opener(source)
        if us is not None and isinstance(found, design.TieDesign | schedule.TieSchedule | assessment.WallAssessment):
            found = replace(found, units="us" if us else "metric")
        if isinstance(found, schedule.TieSchedule):
            return schedule_calculation(found)
        if isinstance(found, assessment.WallAssessment):
            return assessment_calculation(found)
        return calculation(found) if isinstance(found, design.TieDesign) else None

    def draw_as_built(self, case: Case, path: Path) -> None:
        from wythe.masonry.files.pushed import draw_as_built

        draw_as_built(case, path)


def _wall_history(history: History, wall: Model) -> WallHistory:
    assert isinstance(wall, Wall)
    deflection, cavity = history.responses["deflection_mm"], history.responses["cavity_mm"]
    return WallHistory(
        **vars(history),
        first_crack_s=history.limit_states_s.get("crack"),
        first_tie_broken_s=history.limit_states_s.get("tie_broken"),
        failed_ties=int(np.sum(wall.ties.states() >= TieState.FAILED)),
        stud_stress_mpa=rounded(history.responses["stud_stress_mpa"].max(initial=0.0)),
        least_cavity_mm=rounded(cavity.min()) if np.isfinite(cavity).any() else None,
        deflection_mm=deflection - deflection[:1],
        tie_force_kn=history.responses["tie_force_kn"],
    )


ANALYSES = WallAnalyses
