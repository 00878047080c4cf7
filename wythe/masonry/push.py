"""Pushes one wall, and puts what happened into the user's units."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from wythe.arrays import Floats
from wythe.cases.masonry.dimensions import service_deflection
from wythe.cases.masonry.sampling import DrawnWall
from wythe.cases.masonry.schema import Case
from wythe.fem.elements.ties import TieState
from wythe.fem.linalg.threads import one_thread
from wythe.fem.masonry.pushover import Point, Pushover, Settings
from wythe.fem.masonry.wall import Wall
from wythe.fem.masonry.weakest_panel import push_by_panels
from wythe.fem.solvers.sustained import sustained_load
from wythe.formatting import rounded
from wythe.masonry.results.states import Watcher
from wythe.masonry.results.wall import WallResult

_FIRSTS = (  # the pressure of each event, and the columns that go with it
    ("cracking_pressure_kpa", "crack_course"),
    ("first_tie_pressure_kpa", "first_failed_tie"),
    ("first_stud_pressure_kpa",),
    ("stud_overstress_kpa",),
    ("service_pressure_kpa",),
    ("sustained_pressure_kpa",),
)


def solved(drawn: DrawnWall, watcher: Watcher | None = None) -> WallResult:
    """Solve a wall, and keep its states."""
    watcher = watcher or Watcher(drawn)
    return replace(analyse(drawn, watcher)[0], _states=watcher.states())


def analyse(
    drawn: DrawnWall, watch: Callable[[Wall, Point], None] | None = None, poll: Callable[[], None] = lambda: None
) -> tuple[WallResult, Wall]:
    """The result, and the wall as it was left. `watch` sees each step, and `poll` is called as the work goes on."""
    with one_thread():
        wall = drawn.wall()
        outcome = push_by_panels(wall, settings_of(drawn.case), watch and (lambda point: watch(wall, point)), poll)
    result = _result(drawn, wall, outcome)
    for panel in outcome.stronger_panels:
        result = _with_stronger(result, _result(drawn, wall, panel), panel)
    return result, wall


def _with_stronger(weakest: WallResult, other: WallResult, outcome: Pushover) -> WallResult:
    """What happened sooner in a stronger panel, and below the wall's highest pressure, is the wall's first."""
    changes: dict[str, Any] = {"imbalance": max(weakest.imbalance, other.imbalance)}
    for name, *with_it in _FIRSTS:
        own, its = getattr(weakest, name), getattr(other, name)
        if its is not None and its <= weakest.highest_pressure_kpa and (own is None or its < own):
            changes |= {each: getattr(other, each) for each in (name, *with_it)}
    below = np.maximum.accumulate(other.pressure_kpa) <= weakest.highest_pressure_kpa
    stresses = (point.stud_stress for point, counts in zip(outcome.points, below, strict=True) if counts)
    return replace(weakest, **changes, stud_stress_mpa=max(weakest.stud_stress_mpa, rounded(max(stresses, default=0))))


def settings_of(case: Case) -> Settings:
    """How a case is to be solved."""
    analysis = case.analysis
    limits = analysis.deflection_limit_mm, analysis.stop_below_peak
    return Settings(analysis.step_mm, *limits, analysis.tolerance, service_deflection(case), analysis.early_end)


def _result(drawn: DrawnWall, wall: Wall, outcome: Pushover) -> WallResult:
    points = np.array(outcome.points).reshape(-1, len(Point._fields))
    travel, deflection, load, imbalance, stud_stress, stud_usage, furthest, _, balanced = points.T
    pressure = 1000.0 * load / wall.mesh.loaded_area
    peaked, top = outcome.status == "peaked", outcome.highest() if outcome.points else None
    rising = slice((top or 0) + 1)
    sure = (
        np.minimum(pressure, pressure[top]) if top is not None else pressure
    )  # a step that did not settle counts for no more

    def carried(event: int | None) -> float | None:
        return None if event is None else rounded(pressure[outcome.highest(event)])

    return WallResult(
        sample=drawn.draws.sample,
        status=outcome.status,
        peak_pressure_kpa=rounded(pressure[top]) if peaked else None,
        deflection_at_peak_mm=rounded(deflection[top]) if peaked else None,
        cracking_pressure_kpa=carried(outcome.cracked_at),
        crack_course=outcome.crack_course,
        first_failed_tie=outcome.first_tie,
        failed_ties=int(np.sum(wall.ties.states() >= TieState.FAILED)),
        mode=outcome.mode() if peaked else None,
        stud_stress_mpa=rounded(stud_stress[rising].max(initial=0.0)),
        stud_overstress_kpa=None if drawn.geometry.studs_fail else _pressure_at(1.0, stud_usage[rising], sure),
        highest_pressure_kpa=rounded(sure.max(initial=0.0)),
        steps=len(points),
        imbalance=rounded(imbalance[balanced > 0].max(initial=0.0)),
        note=_note(wall, outcome, pressure[-1] if outcome.points else 0.0),
        deflection_mm=deflection,
        mean_deflection_mm=travel,
        pressure_kpa=pressure,
        first_tie_pressure_kpa=carried(outcome.tie_failed_at),
        first_stud_pressure_kpa=carried(outcome.stud_failed_at),
        service_pressure_kpa=_pressure_at(service_deflection(drawn.case), furthest, sure),
        sustained_pressure_kpa=rounded(sustained_load(travel, sure)),
    )


def _pressure_at(limit: float, response: Floats, pressure: Floats) -> float | None:
    """The highest pressure carried before a response first passed its limit."""
    if not np.any(response > limit):
        return None
    after = int(np.argmax(response > limit))
    step = slice(max(after - 1, 0), after + 1)
    return rounded(max(np.interp(limit, response[step], pressure[step]), pressure[:after].max(initial=0.0)))


def _note(wall: Wall, outcome: Pushover, pressure: float) -> str | None:
    if outcome.cannot_stand:
        return f"the wall cannot carry any pressure: {outcome.cannot_stand}"
    if outcome.stud_torn:
        return "a stud broke under uplift, which ends the analysis"
    if (outcome.error is not None or outcome.fell_out) and outcome.status == "peaked":
        return f"collapsed after step {len(outcome.points) - 1}"
    if outcome.error is not None:
        place = wall.worst_place(outcome.error.last.residual)
        return f"step {len(outcome.points)} after {pressure:.3f} kPa: {outcome.error}; worst at {place}"
    if outcome.status == "failed":
        return "the wall cannot carry any pressure"
    if outcome.cavity_closed and outcome.mode() == "cavity":
        return "the cavity closed while the pressure was still rising"
    if outcome.status == "no_peak" and outcome.points[-1].load < outcome.points[outcome.highest()].load:
        return "the pressure had fallen, but might still pass its highest beyond analysis.deflection_limit_mm"
    if outcome.status == "no_peak":
        return "no peak within analysis.deflection_limit_mm"
    if outcome.unsettled:
        return f"a loose piece was still sliding in {outcome.unsettled} of its steps; the results come from the others"
    return None
