"""Figures that a checker can work out by hand, to set beside the model's."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from wythe.cases.masonry.defects import tie_factors
from wythe.cases.masonry.dimensions import stud_positions, suction_along, tallest_storey
from wythe.cases.masonry.geometry import geometry_of
from wythe.cases.masonry.sampling import tie_strengths
from wythe.cases.masonry.schema import Case
from wythe.cases.values import mean_of
from wythe.codes.ties.measures import widths
from wythe.fem.masonry.meshing.mesh import mesh_of
from wythe.masonry.design.options import DIRECTIONS, Candidate
from wythe.masonry.results.design import DesignOption
from wythe.masonry.wind.climates import WindCheck
from wythe.stochastic.draws import Draws
from wythe.stochastic.reliability.limit_state import values_at


def hand_check(
    built: Candidate, found: DesignOption, checks: Mapping[str, WindCheck], is_as_built: bool = False
) -> list[tuple[str, str, str]]:
    """Rows of a quantity, and its value inward and outward. Ties as built may be of any layout, and so are summed."""
    of_ties = _all_ties if is_as_built else _one_tie
    columns = [
        {"Ultimate pressure, p": f"{checks[way].nominal:.3f} kPa"}
        | dict([*of_ties(built, way, checks[way].nominal), *_stud(built.case), *_reliability(found, way, checks[way])])
        for way in DIRECTIONS
    ]
    return [(name, columns[0][name], columns[1][name]) for name in columns[0]]


def _strip(case: Case) -> float:
    return max(widths(case, stud_positions(case)).values())


def _area(built: Candidate, way: str) -> float:
    return mesh_of(geometry_of(built.cases[way])).loaded_area / 1e6


def _one_tie(built: Candidate, way: str, pressure: float) -> Iterator[tuple[str, str]]:
    case, strength, strip = built.case, built.strengths_kn[DIRECTIONS.index(way)], _strip(built.case)
    area = strip * built.built_spacing_mm / 1e6
    yield f"Area on one tie, A = {strip:.4g} x {built.built_spacing_mm:.4g} mm", f"{area:.3f} m\u00b2"
    yield "Force on a tie if all share alike, p A", f"{pressure * area:.3f} kN"
    yield "Mean strength of a sound tie, F", f"{strength:.3f} kN"
    left = float(tie_factors(case, geometry_of(case), Draws(1, None))[:, int(way == "inward")].mean())
    yield "Mean share that missing, offset and corroded ties leave, k", f"{left:.2f}"
    yield "Pressure at which all ties would fail, k F / A", f"{left * strength / area:.2f} kPa"
    shared = tie_strengths(built.cases[way])[:, int(way == "inward")].sum() / _area(built, way)
    yield f"The same if all {built.count} ties shared the whole wall's load alike", f"{shared:.2f} kPa"
    if case.corner_zones:
        factor, rows = (
            max(suction_along(built.cases[way]), default=1.0),
            built.corner_spacing_mm or built.built_spacing_mm,
        )
        yield "Pressure in a corner zone over p, c", f"{factor:.2f}"
        words = f"The p at which its ties would fail, k F / (c x {strip:.4g} x {rows:.4g} mm)"
        yield words, f"{1e6 * left * strength / (factor * strip * rows):.2f} kPa"


def _all_ties(built: Candidate, way: str, pressure: float) -> Iterator[tuple[str, str]]:
    area = _area(built, way)
    strengths = tie_strengths(built.cases[way])[:, int(way == "inward")]
    old = len(strengths) - len(built.case.added_ties)
    yield (
        "Loaded area, A" + ", with a corner zone's weighted by its suction" * bool(built.case.corner_zones),
        f"{area:.2f} m\u00b2",
    )
    yield "Wind force on the wall, p A", f"{pressure * area:.2f} kN"
    yield f"Mean strength left in the {old} old ties, in all", f"{strengths[:old].sum():.2f} kN"
    if built.case.added_ties:
        yield f"That of the {len(strengths) - old} added ties", f"{strengths[old:].sum():.2f} kN"
    yield "Pressure at which all ties would fail: their sum over A", f"{strengths.sum() / area:.2f} kPa"


def _reliability(found: DesignOption, way: str, check: WindCheck) -> Iterator[tuple[str, str]]:
    mean, cov = getattr(found, f"mean_{way}_kpa"), getattr(found, f"cov_{way}")
    yield "Capacity R from the model: mean (COV)", f"{mean:.2f} kPa ({cov:.2f})"
    variables = {"R": (math.log(max(mean, 1e-3) / math.hypot(1, cov)), math.sqrt(math.log1p(cov**2)))}
    variables |= {"E": _logs(check.model_error, 1.0), "W": _logs(check.wind, check.nominal)}
    for name, words, unit in (("R", "R", " kPa"), ("E", "the model error E", ""), ("W", "the peak wind W", " kPa")):
        yield (
            f"Median of {words} (s, of its logarithm)",
            f"{math.exp(variables[name][0]):.3f}{unit} ({variables[name][1]:.3f})",
        )
    centres, spreads = np.transpose(list(variables.values()))
    yield (
        "Beta if all were lognormal, ln(R E / W) / \u221a(\u03a3 s\u00b2)",
        f"{centres @ (1, 1, -1) / np.linalg.norm(spreads):.2f}",
    )
    yield "Beta, distribution-free", f"{getattr(found, f'beta_{way}'):.2f}"


def _logs(variable: object, scale: float) -> tuple[float, float]:
    """Of the lognormal with the same median and the same value three standard deviations up."""
    median, high = np.log(scale * values_at(variable, [0.0, 3.0]))
    return float(median), float(high - median) / 3


def _stud(case: Case) -> Iterator[tuple[str, str]]:
    studs, strip = case.studs, _strip(case)
    if not (studs and studs.framed and studs.strength_mpa and studs.depth_mm):
        return
    second_moment = studs.second_moment_mm4 or (studs.width_mm or 0.0) * studs.depth_mm**3 / 12
    strength, modulus = mean_of(studs.strength_mpa), studs.section_modulus_mm3 or 2 * second_moment / studs.depth_mm
    span = tallest_storey(case)
    given = f"f = {strength:.3g} MPa, Z = {modulus:.0f} mm\u00b3, b = {strip:.4g} mm and L = {span:.5g} mm"
    alone = "alone" + " with no axial load" * bool(studs.axial_load_kn)
    yield (
        f"Pressure that breaks a mean stud {alone}, 8 f Z / (b L\u00b2), with {given}",
        f"{8000 * strength * modulus / (strip * span**2):.2f} kPa",
    )
