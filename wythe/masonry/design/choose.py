"""A design from end to end: the options, their batches, the search and the answer."""

import dataclasses
import math
import os
import warnings
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from wythe.arguments import MOST_SEED, whole_number
from wythe.arrays import Floats
from wythe.cases.files import CaseSource
from wythe.cases.masonry.description import title_of
from wythe.errors import InputWarning
from wythe.masonry.design import figures, wording
from wythe.masonry.design.building.sited import SitedWall
from wythe.masonry.design.building.study import BuildingStudy
from wythe.masonry.design.hand_check import hand_check
from wythe.masonry.design.options import DIRECTIONS, SIDES, Candidate
from wythe.masonry.design.request import Asked, Request, read_request
from wythe.masonry.design.search import MOST_WALLS, Search
from wythe.masonry.design.site import Measure
from wythe.masonry.design.trials import TRIAL_WALLS, Trials
from wythe.masonry.design.walls import Walls
from wythe.masonry.files.schedule import write_schedule_files
from wythe.masonry.results import schedule
from wythe.masonry.results.answers import save_answer
from wythe.masonry.results.batch import Results
from wythe.masonry.results.design import DesignOption, TieDesign, Trial, open_design, save_design, set_aside
from wythe.masonry.results.rows import COLUMNS
from wythe.masonry.wind.assessment import capacity_bounds
from wythe.masonry.wind.climates import FEWEST_WALLS
from wythe.stochastic.parallel.workers import Workers, with_workers
from wythe.store.job import Progress, open_job
from wythe.store.manifest import BatchDefinition, case_to_resume, mixed_versions, read_manifest
from wythe.store.scratch import folder_for
from wythe.studies.batches import checked_jobs


def design(
    case: CaseSource,
    *,
    out: str | os.PathLike[str] | None = None,
    wind_class: str | None = None,
    corner: bool = False,
    pressure_kpa: Measure = None,
    suction_kpa: Measure = None,
    service_pressure_kpa: Measure = None,
    wind_speed: str | None = None,
    exposure: str | None = None,
    roof_height: str | None = None,
    effective_area: str | None = None,
    kzt: float | None = None,
    ke: float | None = None,
    climate: str | None = None,
    return_period: float | None = None,
    wind_cov: float | None = None,
    wind_distribution: str | None = None,
    coefficient_cov: float | None = None,
    coefficient_bias: float | None = None,
    target: float | str | None = None,
    target_years: int | None = None,
    code: str | None = None,
    depart: bool = False,
    count_returns: bool = False,
    ties: Sequence[str] | None = None,
    spacing_mm: Sequence[float | str] | None = None,
    overrides: Mapping[str, Any] | None = None,
    samples: int | None = None,
    seed: int = 1,
    units: str = "metric",
    jobs: int | None = None,
    progress: Progress | None = None,
    corner_suction_kpa: Measure = None,
    corner_zone: Measure = None,
    earthquake: Mapping[str, Any] | None = None,
) -> TieDesign | Any:
    """Of `ties` and `spacing_mm`, find the least tie strength for its area that meets the code and the target beta.

    The site is an AS 4055 `wind_class`; or ASCE 7's `wind_speed`, `exposure` and `roof_height`, each with its unit, as
    in "115 mph"; or an ultimate `pressure_kpa` and `suction_kpa`. Outside Australia, also give the wind speed's
    `return_period` in years, `wind_cov` for the pressure of the year's peak speed, and `coefficient_cov`.

    `target` is a beta over `target_years`, or a name such as "en1990-rc2"; by default it is the case's. `code` is "au",
    "us", "uk" or "none". With `depart`, an option may break its rules. On a frame, returns and other supports at the
    masonry's edges count only with `count_returns`.

    A file with [[elevations]], or with `corners`, gives a TieSchedule. With stated pressures, its corner zones are
    `corner_zone` wide and have `corner_suction_kpa`. A file's [site] gives any of these arguments that are left out.
    `earthquake` has the arguments of `demand`, and adds its static force on the ties as a rule.

    An option gets at most `samples` walls in each direction: by default 300, or 100 for several elevations.
    Walls that `out` has are used again, whatever the
    site. Pass the result to `report` for the calculation. The other arguments are as for `run`.
    """
    given: dict[str, Any] = locals()
    given |= {"ties": _listed(ties), "spacing_mm": _listed(spacing_mm)}
    lead_design(Request.of(given), folder := folder_for(out), jobs, progress)
    return open_design(folder) if read_manifest(folder)["command"] == "design" else schedule.open_schedule(folder)


def _listed(values: Any) -> list[Any] | None:
    return None if values is None else [values] if isinstance(values, str | int | float) else list(values)


def lead_design(request: Request, out: Path, jobs: int | None, progress: Progress | None) -> None:
    """`design`, with the case read and the answer stored by the leading rank alone."""
    with_workers(checked_jobs(jobs), partial(_lead, request, out, progress))


def _lead(request: Request, out: Path, progress: Progress | None, workers: Workers) -> None:
    seed = whole_number("seed", request.seed, 0, MOST_SEED)
    walls, asked = Walls(out, seed, workers, progress), read_request(request)
    if asked.walls[0].corners is not None:
        return _lead_building(asked, out, walls)
    with asked.naming_the_file():
        study = _Study(asked, out, walls)
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # the options are of today's library
        identity = case_to_resume(out, study.wall.identity)
    with open_job(out, {out: BatchDefinition("design", identity, seed)}, COLUMNS, workers, None):
        set_aside(out)
        save_design(study.run())
        walls.finish()


def _lead_building(asked: Asked, out: Path, walls: Walls) -> None:
    with asked.naming_the_file():
        study = BuildingStudy(asked, out, walls)
    with walls.folder_of_answers(schedule.COMMAND, study.elevations[0].sited.wall.case, schedule.FILES):
        found, layouts = study.run()
        if layouts:
            write_schedule_files(
                found, {each.name: layout.case for each, layout in zip(found.elevations, layouts, strict=True)}
            )
        save_answer(found, out / schedule.FILES[0])


class _Study:
    """Whatever can be refused is refused as this is made, before the folder is touched."""

    def __init__(self, asked: Asked, out: Path, walls: Walls) -> None:
        request = self._request = asked.request
        most = whole_number(
            "samples", MOST_WALLS if request.samples is None else request.samples, FEWEST_WALLS, 100_000
        )
        sited, self._out, self._walls = SitedWall(asked.walls[0], request), out, walls
        self.wall, self._site, self._target, self._us = sited.wall, sited.site, sited.target, sited.us
        self._options, self._checks = sited.options, sited.checks
        self._tried = self._options.tried(request.spacing_mm)
        self._search = Search(self._checks, most, self._solve)

    def run(self) -> TieDesign:
        """If every option breaks a rule, they are judged all the same, but none is chosen."""
        search = self._search
        allowed = [each for each in self._tried if self._request.depart or each.complies is not False]
        met = search.first_met(allowed or self._tried)
        built = met or max(allowed or self._tried, key=search.beta)
        given, least = self._options.as_given(), self._options.code_minimum()
        for each in filter(None, (built, least, given if given and given.given_rows else None)):
            search.look(each)
        self._walls.ahead = TRIAL_WALLS
        trials = Trials(self._walls, built, search.capacities[built], self._checks)
        parts = trials.stronger_parts(search.weaker(built))
        remedies = [] if met else trials.remedies(search.weaker(built))
        shown = dataclasses.replace(self._figures(built), governs=self._governing(built, parts))
        if is_chosen := bool(met and allowed):
            needs = (has * trials.least_factor(way) for way, has in zip(DIRECTIONS, built.strengths_kn, strict=True))
            required: dict[str, Any] = {
                f"required_{s}_kn": _up(need, getattr(shown, f"{s}_kn")) for s, need in zip(SIDES, needs, strict=True)
            }
            shown = dataclasses.replace(shown, **required)
        return self._conclude(built, shown, is_chosen, least, parts, remedies)

    def _solve(self, option: Candidate, way: str, count: int, ahead: int) -> Floats:
        name, self._walls.ahead = option.folder(way), ahead + TRIAL_WALLS
        self._walls.solve({name: option.cases[way]}, max(count, self._walls.at_hand(name)))
        return capacity_bounds(self._walls.results(name))[0]

    def _batches(self, option: Candidate) -> dict[str, Results]:
        return {way: self._walls.results(option.folder(way)) for way in DIRECTIONS}

    def _figures(self, option: Candidate) -> DesignOption:
        return figures.solved(option, self._batches(option), self._checks, self._site.situation.service)

    def _governing(self, built: Candidate, parts: list[Trial]) -> str:
        """If no part's strength matters, it is what ended the walls."""
        if parts[0].gain >= wording.NOTICEABLE:
            return parts[0].name
        return "cavity" if "cavity" in self._batches(built)[parts[0].direction].mode else "deflection"

    def _conclude(
        self,
        built: Candidate,
        shown: DesignOption,
        is_chosen: bool,
        least: Candidate | None,
        parts: list[Trial],
        remedies: list[Trial],
    ) -> TieDesign:
        wall, site, target, book, batches = (
            self.wall,
            self._site,
            self._target,
            self._options.book,
            self._batches(built),
        )
        judged = {each.case: self._figures(each) for each in self._search.capacities} | {built.case: shown}
        options = [
            judged.get(each.case) or figures.unsolved(each, built, shown, batches, self._checks) for each in self._tried
        ]
        chosen, minimum = shown if is_chosen else None, judged[least.case] if least else None
        found = [
            *self._required(built, chosen),
            *([wording.code_minimum(minimum, chosen, book.name)] if minimum else []),
        ]
        given, others_asked_for = self._options.as_given(), self._request.ties or self._request.spacing_mm
        if given and given.is_built_as(built):
            given = None
        if given and (given.given_rows or not others_asked_for):
            found.insert(0, wording.given_ties(given, judged.get(given.case), book.name, is_chosen))
        existing = judged[given.case] if given and given.given_rows else None
        replaces = bool(existing and (existing.verdict != "met" or existing.complies is False))
        found += [wording.governs(parts), *([wording.advice(remedies, target)] if remedies else [])]
        mixed = (text for results in batches.values() for text in mixed_versions(read_manifest(results.folder)))
        sources = "muhit", site.source, target.source, *(rule.source for rule in shown.rules)
        (pressure, suction), (service_pressure, service_suction) = site.situation.ultimate, site.situation.service
        return TieDesign(
            title=title_of(wall.case, shaken=True),
            question=wording.question(wall.case, site, target),
            answer=wording.answer(chosen, built, wall, site, self._options, target, replaces)
            if chosen
            else wording.refusal(shown, options, book.name, target, self._request.depart),
            pressure_kpa=round(pressure, 6),
            suction_kpa=round(suction, 6),
            service_pressure_kpa=round(service_pressure, 6),
            service_suction_kpa=round(service_suction, 6),
            target_beta=target.beta,
            wind=site.wind.stated,
            options=tuple(options),
            chosen=chosen,
            shown=shown,
            findings=(*found, wording.service(shown, built.case, site)),
            code_rules=book.not_applying,
            working=site.working,
            caveats=(
                *wording.target_basis(target, self._options.code),
                *site.caveats,
                *wording.caveats(wall, built, shown, batches),
                *dict.fromkeys(mixed),
            ),
            sources=tuple(dict.fromkeys(filter(None, sources))),
            units="us" if self._us else "metric",
            folder=self._out,
            site=site.name,
            target_years=target.years,
            code=book.name if book.rules else None,
            code_minimum=minimum,
            trials=(*parts, *remedies),
            hand_check=tuple(hand_check(built, shown, self._checks)),
            hints=(*wording.hints(wall, built, self._options, options, target), *site.hints),
        )

    def _required(self, built: Candidate, chosen: DesignOption | None) -> list[str]:
        if chosen is None:
            return []
        needs = [getattr(chosen, f"required_{side}_kn") for side in SIDES]
        return [wording.required(chosen, self._options.lightest_with(needs, built))]


def _up(strength: float, most: float) -> float:
    """To two figures."""
    step = 10.0 ** (math.floor(math.log10(strength)) - 1)
    return min(round(step * math.ceil(strength / step - 1e-9), 6), most)
