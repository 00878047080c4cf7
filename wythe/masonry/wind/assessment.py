"""The reliability of a batch, or of a case whose capacity is stated."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from wythe.arguments import in_range, user_path
from wythe.arrays import Floats
from wythe.cases.files import CaseSource, load_wall, reload_case
from wythe.cases.kind import BaseCase
from wythe.cases.kinds import as_wall
from wythe.cases.masonry.caveats import capacity_caveats, model_error_caveat
from wythe.cases.masonry.checks.sense import case_warnings
from wythe.cases.masonry.schema import Case
from wythe.cases.reading import bundled
from wythe.cases.values import Distribution
from wythe.codes.as3700 import CLIMATES, TieRule, rule_warnings, tie_rule
from wythe.codes.targets import Target, target_of
from wythe.errors import InputError
from wythe.masonry.results.batch import Results
from wythe.masonry.results.summary import stud_warning
from wythe.masonry.wind.climates import (
    FEWEST_WALLS,
    MODEL_ERROR_COV,
    Climate,
    WindCheck,
    from_bounds,
    from_distribution,
    from_walls,
)
from wythe.masonry.wind.load import WindLoad, coefficients, family_named, variable
from wythe.stochastic import fitting
from wythe.store.manifest import mixed_versions, read_manifest
from wythe.store.parts import incompleteness
from wythe.studies.analyses import open_results

_FEW_WALLS = 30  # with fewer effective walls, the interval on beta is wide
_STRONGEST_WIND = 12.0  # kPa; a figure in psf is nearly always more


@dataclass(frozen=True)
class Reliability:
    """Reliability over `target_years` in each climate. `fits` are in kPa; `tie_rule` is None for a stated pressure.

    `judged` says what each climate's verdict is of, and `caveats` what it rests on.
    """

    nominal_pressure_kpa: float
    tie_rule: TieRule | None
    target_beta: float
    distribution: str
    walls: dict[str, int]
    fits: dict[str, fitting.GoodnessOfFit]
    climates: dict[str, Climate]
    warnings: tuple[str, ...]
    _checks: dict[str, WindCheck] = field(repr=False, compare=False)
    judged: str = ""
    caveats: tuple[str, ...] = ()
    target_years: int = 1


def reliability(
    source: Results | CaseSource,
    *,
    mean_kpa: float | None = None,
    cov: float | None = None,
    distribution: str = "lognormal",
    design_pressure_kpa: float | None = None,
    wind_mean: float | None = None,
    wind_cov: float | None = None,
    wind_distribution: str = "lognormal",
    overrides: Mapping[str, Any] | None = None,
    coefficient_cov: float | None = None,
    coefficient_bias: float | None = None,
    target: float | str | None = None,
    target_years: int | None = None,
) -> Reliability:
    """Assess a batch (Results or its folder), or a case with a stated `mean_kpa` and `cov`.

    The nominal wind pressure is AS 3700's, unless `design_pressure_kpa` is given. `wind_mean` (over the
    nominal pressure) and `wind_cov` add a climate named "custom". With `coefficient_cov` or `coefficient_bias`,
    those two are of the speed's part alone. `target` is a beta over `target_years`, or a name such as "en1990-rc2".
    On a batch, `overrides` may change only keys of the design table.
    """
    family = family_named("distribution", distribution)
    winds = wind_climates(wind_mean, wind_cov, wind_distribution, coefficient_bias, coefficient_cov)
    case, results, name = _open(source, mean_kpa is not None or cov is not None, overrides or {})
    aim = target_of(target, target_years, case.design.target_reliability)
    checks = wind_checks(case, name, winds, design_pressure_kpa, aim)
    nominal, rule = next((check.nominal, check.rule) for check in checks.values())
    if results is None:
        capacity = variable(family, in_range("mean", mean_kpa, 1e-3, 1e4), in_range("cov", cov, 0, 2))
        climates = {climate: from_distribution(check, capacity) for climate, check in checks.items()}
        caveats: tuple[str, ...] = ("The capacity's mean and COV are as stated, and were not computed.",)
        walls, fits, warnings = {}, dict[str, fitting.GoodnessOfFit](), []
    else:
        fits, climates = _of_batch(results, checks, family)
        walls = {key: results.summary()[key] for key in ("samples", "peaked", "no_peak", "failed")}
        caveats, warnings = capacity_caveats(case), list(_warnings(results, fits.get(family), climates))
    warnings += _case_warnings(case, rule, climates, aim.beta)
    if rule is None and nominal > _STRONGEST_WIND:
        warnings.append(f'A bare design pressure is in kPa, and this is a great one. For psf, give "{nominal:g} psf".')
    judged, caveats = what_is_judged(case, rule, nominal), (*caveats, *model_error_caveat(case))
    return Reliability(
        nominal, rule, aim.beta, family, walls, fits, climates, tuple(warnings), checks, judged, caveats, aim.years
    )


def what_is_judged(case: Case, rule: TieRule | None, nominal: float) -> str:
    """The pressure and the climates behind a verdict, in words."""
    wall = f"the wall under {case.load.direction} pressure only"
    if rule is None:
        return (
            f"This judges {wall}, against the stated design pressure of {nominal:.3f} kPa. The non-cyclonic and "
            "cyclonic climates are Australian: elsewhere, give your own with --wind-mean and --wind-cov."
        )
    return (
        f"This judges AS 3700's tie rule, and says nothing of any site: it takes {wall}, where the design wind is just "
        f"the {nominal:.3f} kPa that the rule allows for these ties, in Australian climates. For a site, give "
        "--design-pressure."
    )


def wind_checks(
    case: Case, name: str, winds: dict[str, WindLoad], pressure: float | None, target: Target | None = None
) -> dict[str, WindCheck]:
    """What the case called `name` is checked against in each climate."""
    if case.load.direction == "in-plane":
        raise InputError(f"{name}: load.direction: is in-plane, but reliability is assessed under wind pressure only.")
    rule = tie_rule(case, name) if pressure is None else None
    nominal = rule.pressure_kpa if rule else in_range("design-pressure", pressure, 1e-3, 1e3)
    target = target or Target(case.design.target_reliability)
    return {key: wind_check(case, wind, nominal, target, rule) for key, wind in winds.items()}


def wind_check(case: Case, wind: WindLoad, nominal: float, target: Target, rule: TieRule | None = None) -> WindCheck:
    """The same, in one wind about a nominal pressure."""
    peak = wind.peak(target.years)
    return WindCheck(peak, wind.stated, model_error_of(case), nominal, rule, target.beta, target.years)


def capacity_bounds(results: Results) -> tuple[Floats, Floats]:
    """A wall that did not peak is at least as strong as the pressure that it carried, and may be any stronger.

    A wall whose stud passed its strength is sure only of the pressure until then. Wind does not ease as a wall gives
    way, so a wall counts at the pressure that it sustains. Both bounds have any design.masonry_factor.
    """
    sustained, factors = (
        np.fmin(results.highest_pressure_kpa, results.sustained_pressure_kpa),
        masonry_factors(results),
    )
    least, most = (
        np.fmin(sustained, results.stud_overstress_kpa),
        np.where(results.status == "peaked", sustained, np.inf),
    )
    return factors * least, factors * most


def masonry_factors(results: Results) -> Floats:
    """The masonry governs unless a tie, a stud or the cavity set the peak; and always where it spans to an edge."""
    case = results.case
    spans = case.inner_leaf or {case.supports.left, case.supports.right, case.supports.top} != {"free"}
    by_others = np.isin(results.mode.astype(str), () if spans else ("ties", "studs", "cavity"))
    return np.where(by_others, 1.0, case.design.masonry_factor or 1.0)


def has_bounds_only(least: Floats, most: Floats) -> bool:
    """Whether no distribution can stand for these walls. If one can, it is fitted to `least`."""
    return bool(np.isinf(most).any() or (np.any(least < most) and not (least.min() > 0 and fitting.can_fit(least))))


def model_error_of(case: Case) -> Any:
    """As a distribution, or a number."""
    error = case.design.model_error
    return variable(error.distribution, error.mean, error.total_cov) if isinstance(error, Distribution) else error


def case_or_batch(
    source: Results | CaseSource, overrides: Mapping[str, Any], *free: str
) -> tuple[Case, Results | None, str]:
    """The case, the batch if it is one, and the case's name. On a batch, only the tables `free` can be overridden."""
    if not _is_batch(source):
        assert not isinstance(source, Results)
        return load_wall(source, overrides), None, "case" if isinstance(source, BaseCase) else os.fspath(source)
    assert not isinstance(source, BaseCase)
    results = source if isinstance(source, Results) else open_results(source)
    for key in overrides:
        if key.lower().split(".")[0] not in free:
            raise InputError(f"{results.folder}: {key}: would change the walls. Run a new batch with it.")
    case = as_wall(reload_case(results.case, overrides))
    return case, replace(results, case=case), str(results.folder / "case.toml")


def _is_batch(source: Results | CaseSource) -> bool:
    """A folder with the name of a bundled case is that case, unless it holds a batch."""
    if isinstance(source, Results | BaseCase):
        return isinstance(source, Results)
    folder = user_path(source)
    return folder.is_dir() and (os.fspath(source) not in bundled() or (folder / "run.json").exists())


def _open(source: Results | CaseSource, stated: bool, overrides: Mapping[str, Any]) -> tuple[Case, Results | None, str]:
    if stated and _is_batch(source):
        raise InputError("--mean and --cov: go with a case, not with a batch. Leave them out.")
    if not stated and not _is_batch(source):
        name = source if isinstance(source, str | os.PathLike) else "case"
        raise InputError(f"{name}: is not a batch folder. Give a batch, or a case with --mean and --cov.")
    return case_or_batch(source, overrides, "design")


def _of_batch(
    results: Results, checks: dict[str, WindCheck], family: str
) -> tuple[dict[str, fitting.GoodnessOfFit], dict[str, Climate]]:
    capacities, most = capacity_bounds(results)
    if len(results.sample) < fitting.FEWEST:
        raise InputError(f"{results.folder}: has {len(results.sample)} walls. Run at least {fitting.FEWEST}.")
    if has_bounds_only(capacities, most):
        return {}, {climate: from_bounds(check, capacities, most) for climate, check in checks.items()}
    if unloaded := int(np.sum(capacities <= 0)):
        raise InputError(f"{results.folder}: {unloaded} of its walls sustain no pressure at all. Check its case.")
    if not fitting.can_fit(capacities):
        raise InputError(
            f"{results.folder}: its walls are all alike. Use its case with --mean {capacities[0]} --cov 0."
        )
    fitted = {name: fitting.fit_distribution(name, capacities) for name in fitting.FAMILIES}
    climates = {climate: from_walls(check, capacities, most, fitted, family) for climate, check in checks.items()}
    return {name: fitting.goodness_of_fit(name, capacities) for name in fitting.FAMILIES}, climates


def _warnings(results: Results, fit: fitting.GoodnessOfFit | None, climates: dict[str, Climate]) -> Iterator[str]:
    count = len(results.sample)
    if unknown := count - len(results.capacities_kpa):
        yield (
            f"{unknown} of {count} walls have no known capacity (failed or no_peak), so there are only bounds on "
            "beta. The lower gives each of them the pressure that it carried; the upper lets it never fail. Neither "
            "assumes a distribution."
        )
    if warning := stud_warning(results):
        yield f"{warning} Each such wall is counted at the pressure at which its stud did."
    if older := int(np.sum(np.isnan(results.sustained_pressure_kpa) & (results.status == "peaked"))):
        yield (
            f"{older} of {count} walls were solved by an earlier release, and count at their peak. A wall that "
            "gives way suddenly may never reach its peak in wind, so beta may be too high. Run the batch again in a "
            "new folder."
        )
    yield from incompleteness(manifest := read_manifest(results.folder), count, "walls")
    yield from mixed_versions(manifest)
    if any(climate.verdict == "withheld" for climate in climates.values()):
        yield f"No verdict is given, since one needs {FEWEST_WALLS} walls. Run more."
    if fit and fit.p_value < 0.05:
        yield f"The Anderson-Darling test rejects the chosen distribution (p = {fit.p_value:.3f}); compare the others."
    for name, climate in climates.items():
        if (free := climate.distribution_free) is None or climate.beta is None:
            continue
        if not free.effective_walls >= _FEW_WALLS:
            yield (
                f"In {name} wind, beta rests on about {free.effective_walls:.0f} of the "
                f"{count} walls, so its interval is wide. More walls would narrow it."
            )
        if not free.beta_interval[0] <= climate.beta <= free.beta_interval[1]:
            yield f"In {name} wind, the fitted beta of {climate.beta:.2f} is outside the distribution-free interval."


def _case_warnings(case: Case, rule: TieRule | None, climates: dict[str, Climate], target: float) -> Iterator[str]:
    yield from (f"{key}: {text}." for key, text in case_warnings(case))
    yield from rule_warnings(case, rule) if rule else ()
    betas = {name: c.beta_with_model_scatter for name, c in climates.items() if c.beta_with_model_scatter is not None}
    lost = [n for n, beta in betas.items() if beta < target and climates[n].verdict[:3] == "met"]
    if lost or isinstance(model_error_of(case), float):
        scatter = (
            "no scatter, as if the model were exact" if isinstance(model_error_of(case), float) else "little scatter"
        )
        found = ", ".join(f"{beta:.2f} {name}" for name, beta in betas.items())
        yield (
            f"The model error has {scatter}. With an assumed COV of {MODEL_ERROR_COV}, beta would be {found}"
            + ", and the target would not be met" * bool(lost)
            + ". Set design.model_error to use one."
        )


def wind_climates(
    mean: float | None = None,
    cov: float | None = None,
    family: str = "lognormal",
    coefficient_bias: float | None = None,
    coefficient_cov: float | None = None,
) -> dict[str, WindLoad]:
    """The built-in climates, and the user's own if any of it is given."""
    winds = {name: WindLoad("lognormal", *statistics) for name, statistics in CLIMATES.items()}
    if {mean, cov, coefficient_bias, coefficient_cov} != {None} or family != "lognormal":
        speed = in_range("wind-mean", mean, 1e-3, 10), in_range("wind-cov", cov, 0.01, 3)
        lasting = coefficients(coefficient_bias, coefficient_cov, 0.0)
        winds["custom"] = WindLoad(family_named("wind-distribution", family), *speed, *lasting)
    return winds
