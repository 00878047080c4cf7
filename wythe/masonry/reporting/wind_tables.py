"""A reliability assessment as tables of text, for the terminal and the report. The first row is the header."""

from collections.abc import Callable
from typing import TypeAlias

from wythe.codes.as3700 import CLIMATES, CONSEQUENCE_CLASSES
from wythe.codes.targets import Target
from wythe.formatting import number, span
from wythe.masonry.wind.assessment import Reliability
from wythe.masonry.wind.climates import MODEL_ERROR_COV, Climate

TextTable: TypeAlias = list[list[str]]

_VERDICT_WORDS = {"withheld": "too few walls", "marginal": "too close to call", "undecided": "bounds too wide"}


def verdict_in_words(verdict: str) -> str:
    """With its meaning, unless it is "met" or "not met"."""
    return f"{verdict}: {_VERDICT_WORDS[verdict]}" if verdict in _VERDICT_WORDS else verdict


def climate_in_words(name: str) -> str:
    """With the country of a built-in one."""
    return f"Australia, {name}" if name in CLIMATES else name


def basis(found: Reliability) -> str:
    """Where the nominal pressure comes from."""
    if (rule := found.tie_rule) is None:
        return f"{found.nominal_pressure_kpa:.3f} kPa, as stated"
    terms = f"{rule.phi:g} x {rule.rated_kn:g} kN / (0.2 x {rule.height_mm:g} mm x {rule.spacing_mm:g} mm)"
    return f"{found.nominal_pressure_kpa:.3f} kPa by AS 3700: {terms}"


def results_table(found: Reliability) -> TextTable:
    """Beta by each method, and the calibration, with a column for each climate."""
    target, aim = f"for beta {found.target_beta:g}", Target(found.target_beta, found.target_years)
    rows: dict[str, Callable[[Climate], str]] = {
        "Peak wind / nominal: mean, COV": lambda c: "{mean:.3g}, {cov:.3g} ({distribution})".format(**c.wind),
        f"Target beta {aim}": lambda c: verdict_in_words(c.verdict),
        "Beta, distribution-free": lambda c: number(c.distribution_free.beta if c.distribution_free else None),
        "Its 95% interval": lambda c: span(c.distribution_free.beta_interval if c.distribution_free else None),
        "Bounds on beta": lambda c: span(c.beta_bounds),
        f"Beta, {found.distribution} capacity": lambda c: number(c.beta),
        f"Beta, if the model error had a COV of {MODEL_ERROR_COV}": lambda c: number(c.beta_with_model_scatter),
        f"Failure probability {aim.period}": lambda c: "-" if c.beta is None else f"{c.failure_probability:.1e}",
        "Beta, closed form": lambda c: number(c.closed_form_beta),
        "Beta, FORM": lambda c: number(c.form.beta if c.form else None),
        "Design point: model error": lambda c: _listed(c.form.design_point if c.form else {}, slice(1)),
        "Design point: capacity, wind (kPa)": lambda c: _listed(c.form.design_point if c.form else {}, slice(1, None)),
        "Sensitivity: model error, capacity, wind": lambda c: _listed(c.form.sensitivity if c.form else {}),
        f"Phi {target}": lambda c: number(c.calibrated_phi, 3),
        f"Rated tie strength {target} (kN)": lambda c: number(c.calibrated_tie_strength_kn, 3),
        f"Nominal pressure {target} (kPa)": lambda c: number(c.calibrated_pressure_kpa, 3),
        f"Bounds on phi {target}": lambda c: span(c.calibrated_phi_bounds, 3),
        f"Bounds on the pressure {target} (kPa)": lambda c: span(c.calibrated_pressure_bounds_kpa, 3),
    }
    table = [[label, *map(cell, found.climates.values())] for label, cell in rows.items()]
    return [["", *map(climate_in_words, found.climates)], *(row for row in table if set(row[1:]) != {"-"})]


def fits_table(found: Reliability) -> TextTable:
    """Each fitted distribution, and the beta that it would give."""
    rows = [
        [
            name,
            *(number(value, 3) for value in (fit.mean, fit.cov, fit.characteristic, fit.p_value)),
            *(number(climate.beta_by_distribution[name]) for climate in found.climates.values()),
        ]
        for name, fit in found.fits.items()
    ]
    header = [
        "Fit",
        "Mean (kPa)",
        "COV",
        "5% value (kPa)",
        "Anderson-Darling p",
        *(f"Beta, {name}" for name in found.climates),
    ]
    return [header, *rows] if rows else []


def targets_table(found: Reliability) -> TextTable:
    """AS 5104's targets, and what would just meet each."""
    key, label = ("calibrated_phi", "Phi, {}") if found.tie_rule else ("calibrated_pressure_kpa", "Pressure, {} (kPa)")
    rows = [
        [
            cells[0]["cost_of_safety"],
            f"{cells[0]['consequence_class']} ({CONSEQUENCE_CLASSES[cells[0]['consequence_class']]})",
            f"{cells[0]['target']:g}",
            *(number(cell[key]) + _unless_met(cell["verdict"]) for cell in cells),
        ]
        for cells in zip(*(climate.targets for climate in found.climates.values()), strict=True)
    ]
    header = ["Cost of safety", "Consequence class", "Target", *map(label.format, found.climates)]
    return [header, *rows] if rows else []


def _unless_met(verdict: str) -> str:
    return "" if verdict == "met" else f" ({_VERDICT_WORDS.get(verdict, verdict)})"


def _listed(values: dict[str, float], which: slice = slice(None)) -> str:
    return ", ".join(number(value) for value in list(values.values())[which]) or "-"
