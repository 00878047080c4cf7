"""Code forces on a wall or another component, and how they compare with a batch's capacities."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np
from scipy import stats
from scipy.spatial import KDTree

from wythe.arguments import in_range, measure, whole_number
from wythe.arrays import Floats
from wythe.cases.dynamic_analysis import DynamicAnalysis
from wythe.cases.files import CaseSource
from wythe.cases.house.construction import grid_of
from wythe.cases.masonry.caveats import static_demand_caveats
from wythe.cases.masonry.excitation import CarryingHouse
from wythe.cases.masonry.geometry import geometry_of
from wythe.cases.masonry.schema import Building, Case
from wythe.cases.values import mean_of
from wythe.codes.component_forces import IN_WORDS, interaction
from wythe.codes.components import Duty, duty_of
from wythe.codes.force_formulas import RANGES, SECOND_HAND, Place, factors_by_formula
from wythe.errors import InputError, InputWarning
from wythe.fem.masonry.brickwork import Brickwork
from wythe.masonry.results.batch import Results
from wythe.masonry.results.summary import stud_warning
from wythe.masonry.wind.assessment import capacity_bounds, case_or_batch, masonry_factors, model_error_of
from wythe.stochastic import fitting
from wythe.stochastic.draws import Draws
from wythe.stochastic.motions.record import G
from wythe.stochastic.reliability.limit_state import Variables, integrated

INPUTS = (*RANGES, "component", "group")


@dataclass(frozen=True)
class CodeForce:
    """One formula's force. The last three need a batch; `exceedance_probability` needs every wall to have peaked."""

    factors: dict[str, float]
    coefficient: float
    force_kn: float | Any  # None for a component of no given weight
    pressure_kpa: float | Any  # None for one that is no wall
    mean_tie_force_kn: float | None
    greatest_tie_force_kn: float | None
    exceedance_probability: float | None = None
    walls_exceeded: tuple[int, int] | None = None  # at least and at most, of the batch's walls
    exceeded_share_interval: tuple[float, float] | None = None
    caveats: tuple[str, ...] = ()


def demand(
    source: Results | CaseSource | None = None,
    *,
    component: str = "veneer-connections",
    group: str = "I",
    overrides: Mapping[str, Any] | None = None,
    weight_kn: float | str | None = None,
    level: float | None = None,
    building_period_s: float | None = None,
    building_height_mm: float | str | None = None,
    building_weight_kn: float | str | None = None,
    storeys: int | None = None,
    **given: float | None,
) -> dict[str, CodeForce]:
    """The equivalent static force on the wall of a case or a batch, by each formula whose inputs are given.

    "plain" takes a `coefficient` on the weight, and "nehrp-1991" takes `av` and `cc`. The rest need the case's building
    or house. Their inputs are as follows, with those that may be left out in brackets.

    - "recommended": `av`, `soil`, `r` (`aa`, `yield_av`, and for equipment `part_period`)
    - "asce-7-16": `sds`, `ap`, `rp` (`ip`)
    - "asce-7-22": `sds`, `car`, `rpo` (`ip`, `r_mu`)
    - "nzs-1170.5": `c0` (`part_period`, `cph`, `part_risk`)
    - "as-1170.4": `kpz`, `ch0`, `rc` (`ic`, `ac`)
    - "eurocode-8": `ag_s`, `qa`, `part_period` (`gamma_a`)

    With no source, the force is on a component of `weight_kn`, such as equipment. Its `level` is its height over the
    building's. With `building_weight_kn` and `storeys`, "recommended" also gives the report's interaction factors.
    """
    if unknown := given.keys() - RANGES.keys():
        raise TypeError(f"demand() got unexpected arguments: {', '.join(sorted(unknown))}")
    duty, bare = duty_of(component, group), Bare(weight_kn, level, building_period_s, building_height_mm)
    if source is None:
        if overrides:
            raise InputError("--set: changes a case, and there is none. Leave it out.")
        found = factors_by_formula(given, duty, bare.place())
        forces = {method: bare.force(factors) for method, factors in found.items()}
    else:
        if any(each is not None for each in vars(bare).values()) or duty.is_equipment:
            raise InputError(
                "Equipment, --weight, --level, --building-period and --building-height are for a component on its own. "
                "Leave out the case; or for a wall, leave those out, and give its [building]."
            )
        case, results, name = case_or_batch(source, overrides or {}, "building", "house", "design")
        if results is not None:
            _check_batch(results)
        found = factors_by_formula(given, duty, _place(case, name))
        forces = {method: _force(factors, case, results) for method, factors in found.items()}
    if building_weight_kn is not None or storeys is not None:
        forces["recommended"] = _with_interaction(forces.get("recommended"), building_weight_kn, storeys)
    caveats = tuple(_caveats(forces, duty, given, f"--component {component}, in a building of --group {group.upper()}"))
    return {method: replace(force, caveats=(*force.caveats, *caveats)) for method, force in forces.items()}


def _caveats(
    forces: Mapping[str, CodeForce], duty: Duty, given: Mapping[str, float | None], component: str
) -> Iterator[str]:
    if unopened := [method for method in forces if method in SECOND_HAND]:
        yield f"Second-hand, from public calculators and not from the standards: {', '.join(unopened)}."
    if not duty.is_required and forces.keys() & {"nehrp-1991", "recommended"}:
        yield "The report requires no force on this component in this group. It is given with the least P."
    if "recommended" in forces and duty.is_equipment and given.get("part_period") is None:
        yield "The equipment is taken as tuned to the building, which is the worst case. Give its --part-period."
    if forces.keys() & {"nehrp-1991", "recommended"}:
        yield f"The NEHRP factors are for {component}."
    if any("alpha_1" in force.factors for force in forces.values()):
        yield "alpha_1 and alpha_2 are for a uniform building. The report's force takes both as 1, as here."


def _with_interaction(force: CodeForce | None, building_weight: float | str | None, storeys: int | None) -> CodeForce:
    if force is None or force.force_kn is None or building_weight is None or storeys is None:
        raise InputError("--building-weight and --storeys: go together, and need --weight and the recommended formula.")
    ratio = force.force_kn / force.coefficient / measure("building-weight", building_weight, "kN", 1, 1e8)
    alphas = interaction(force.factors, whole_number("storeys", storeys, 1, 200), ratio)
    return replace(force, factors=force.factors | alphas)


@dataclass(frozen=True)
class Bare:
    """A component that is no wall of a case."""

    weight: float | str | None
    level: float | None
    building_period: float | None
    building_height: float | str | None

    def place(self) -> Place:
        def needed(name: str, read: Callable[[str, Any], float], method: str) -> float:
            if (value := getattr(self, name)) is None:
                raise InputError(f"--{name.replace('_', '-')}: is missing, and the {method} formula needs it.")
            return read(name.replace("_", "-"), value)

        return Place(
            partial(needed, "level", lambda flag, value: in_range(flag, value, 0, 1)),
            partial(needed, "building_period", lambda flag, value: in_range(flag, value, 0.02, 30)),
            partial(needed, "building_height", lambda flag, value: measure(flag, value, "mm", 2000, 1e6) / 1000),
        )

    def force(self, factors: dict[str, float]) -> CodeForce:
        share = factors.pop("coefficient")
        force = None if self.weight is None else share * measure("weight", self.weight, "kN", 1e-4, 1e6)
        return CodeForce(factors, share, force, None, None, None)


def _place(case: Case, name: str) -> Place:
    """A wall counts at its mid-height."""
    own = cache(partial(_building, case))

    def building(method: str) -> Building:
        if (found := own()) is None:
            fix = (
                "Add the table, or give --set building.period_s=0.3 --set building.height_mm=6000 with your own figures"
            )
            raise InputError(f"{name}: building: is missing, and the {method} formula needs it. {fix}.")
        return found

    def level(method: str) -> float:
        middle = building(method).wall_base_mm + geometry_of(case).brickwork.height / 2
        return min(middle / building(method).height_mm, 1.0)

    return Place(level, lambda method: building(method).period_s, lambda method: building(method).height_mm / 1000)


def _building(case: Case) -> Building | None:
    """A house counts with its height to the ceiling, and its main period with the veneer on it."""
    if case.house is None:
        return case.building
    house = CarryingHouse(case, case.house).case
    period, height = DynamicAnalysis(house, Draws(1, None)).period, sum(grid_of(house).heights)
    return Building(period_s=period, height_mm=height, wall_base_mm=case.house.wall_base_mm)


def _check_batch(results: Results) -> None:
    load = results.case.load
    is_uneven = geometry_of(results.case).along or (load.profile and set(load.profile.factor) != {1.0})
    if load.direction == "in-plane" or is_uneven:
        fix = "Give a batch under even pressure, or the case alone"
        raise InputError(f"{results.folder}: load: is not the even pressure that these forces are. {fix}.")
    problems = [stud_warning(results)]
    if others := len(results.sample) - len(results.capacities_kpa):
        problems.append(f"{others} walls have no capacity, so there are only bounds on the walls exceeded.")
    if results.case.openings:
        problems.append("The batch's pressure may also act on its openings, where an earthquake's does not.")
    for problem in filter(None, problems):
        warnings.warn(f"{results.folder}: {problem}", InputWarning, stacklevel=3)


def _force(factors: dict[str, float], case: Case, results: Results | None) -> CodeForce:
    geometry, coefficient = geometry_of(case), factors.pop("coefficient")
    pressure = coefficient * mean_of(case.units.density_kg_m3) * G * case.units.thickness_mm * 1e-6
    force = (
        pressure
        * len(geometry.brickwork.cells)
        * geometry.brickwork.half_size[0]
        * geometry.brickwork.half_size[1]
        * 1e-6
    )
    ties = (force / len(geometry.ties), force * _greatest_share(case)) if geometry.ties else (None, None)
    return CodeForce(factors, coefficient, force, pressure, *ties, **(_chances(results, pressure) if results else {}))


def _greatest_share(case: Case) -> float:
    """Of the masonry that is nearer to one tie than to any other. Ties at one place share theirs."""
    geometry = geometry_of(case)
    places, doubled = np.unique([(tie.x, tie.y) for tie in geometry.ties], axis=0, return_counts=True)
    return float((tie_shares(geometry.brickwork, places) / doubled).max())


def tie_shares(brickwork: Brickwork, places: Floats) -> Floats:
    """The share of the masonry that is nearest to each place."""
    within = (np.argwhere(np.ones((4, 4))) - 1.5) / 4 * brickwork.half_size[:2]
    nearest = KDTree(places).query((brickwork.centres[:, None] + within).reshape(-1, 2))[1]
    return np.asarray(np.bincount(nearest, minlength=len(places)) / len(nearest))


def _chances(results: Results, pressure: float) -> dict[str, Any]:
    (least, most), count = capacity_bounds(results), len(results.sample)
    if not count:
        raise InputError(f"{results.folder}: has no walls yet. Run the batch first.")
    exceeded = int(np.sum(most < pressure)), int(np.sum(least < pressure))
    interval = tuple(float(stats.binomtest(k, count).proportion_ci()[end]) for end, k in enumerate(exceeded))
    probability = None
    if len(results.capacities_kpa) == count and fitting.can_fit(results.capacities_kpa):
        capacity = fitting.fit_distribution("lognormal", masonry_factors(results) * results.capacities_kpa)
        probability = integrated(Variables(model_error_of(results.case), capacity, 1.0), pressure)
    found = {"exceedance_probability": probability, "walls_exceeded": exceeded, "exceeded_share_interval": interval}
    return found | {"caveats": static_demand_caveats(results.case)}


_LABELS = {"unbounded": "Fp / W before the code's limits"}


def force_title(method: str) -> str:
    """A formula's name, and the force `Fp` that it gives as a share of the weight `W`."""
    return f"{method}: Fp / W = {IN_WORDS[method]}" if method in IN_WORDS else method


def force_rows(force: CodeForce) -> list[tuple[str, str]]:
    """One formula's factors and forces."""
    rows: list[tuple[str, str]] = [
        (
            "factors",
            ", ".join(f"{_LABELS.get(symbol, symbol)} {value:.3g}" for symbol, value in force.factors.items())
            or "none",
        ),
        ("Fp / W", f"{force.coefficient:.3f}"),
    ]
    if force.force_kn is not None:
        pressure = f", a pressure of {force.pressure_kpa:.3f} kPa" if force.pressure_kpa else ""
        rows.append(("force", f"{force.force_kn:.2f} kN{pressure}"))
    if force.mean_tie_force_kn is not None:
        greatest = f"{force.greatest_tie_force_kn:.3f} kN on the one with the most wall round it"
        rows.append(("force on a tie", f"{force.mean_tie_force_kn:.3f} kN on average, {greatest}"))
    if force.walls_exceeded and force.exceeded_share_interval:
        count = " to ".join(map(str, sorted(set(force.walls_exceeded))))
        rows.append(("walls exceeded", "{} (95%: {:.1%} to {:.1%})".format(count, *force.exceeded_share_interval)))
    if force.exceedance_probability is not None:
        beyond = ", extrapolated beyond the weakest wall" * (force.walls_exceeded == (0, 0))
        chance = f"{force.exceedance_probability:.2g}" if force.exceedance_probability > 1e-6 else "under 1e-06"
        rows.append(("static chance of exceeding", f"{chance}, by the fitted lognormal{beyond}"))
    return rows
