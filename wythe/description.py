"""What a case amounts to, in the numbers that an engineer would check first."""

from typing import Any

from wythe.cases.files import tables_of
from wythe.cases.geometry import geometry_of
from wythe.cases.schema import Case
from wythe.cases.values import Distribution, Table, mean_of


def describe(case: Case) -> dict[str, Any]:
    """The wall's sizes, counts and positions."""
    geometry = geometry_of(case)
    bond = geometry.bond
    return {
        "title": case.title,
        "length_mm": bond.length,
        "height_mm": bond.height,
        "thickness_mm": bond.thickness,
        "units_long": bond.columns / 2,
        "courses": bond.courses,
        "half_units": len(bond.cells),
        "studs": len(geometry.studs),
        "stud_positions_mm": sorted({stud.x for stud in geometry.studs}),
        "ties": len(geometry.ties),
        "tie_heights_mm": sorted({tie.y for tie in geometry.ties}),
        "direction": case.load.direction,
        "random": [
            f"{name}.{key}"
            for name, table in case
            if isinstance(table, Table) and name != "design"
            for key, value in table
            if isinstance(value, Distribution) and value.cov > 0
        ],
        "case": tables_of(case),
    }


def description_rows(case: Case) -> list[tuple[str, str]]:
    """The description in words."""
    found, supports, load = describe(case), case.supports, case.load
    size = " x ".join(f"{found[key]:g}" for key in ("length_mm", "height_mm", "thickness_mm"))
    dead = "self-weight" + (f" and {load.precompression_mpa:g} MPa on top" if load.precompression_mpa else "")
    live = "shear, as stress on the wall's section" if load.direction == "in-plane" else "pressure"
    return [
        ("wall", f"{size} mm: {found['units_long']:g} units by {found['courses']} courses, {case.analysis.units}"),
        ("supports", f"base {supports.base}, top {supports.top}{' and held down' * supports.top_held_down}"),
        *_backing_rows(case, found),
        ("load", f"{dead}, then {load.direction} {live}{', with second order' * case.analysis.second_order}"),
        ("random", ", ".join(found["random"]) or "nothing"),
    ]


def _backing_rows(case: Case, found: dict[str, Any]) -> list[tuple[str, str]]:
    if (ties := case.ties) is None:
        return [("ties", "none: a single leaf")]
    curve = ties.tension if case.load.direction == "outward" else ties.compression
    end = "breaks at" if curve.force_kn[-1] == 0 else f"never breaks, and holds {curve.force_kn[-1]:g} kN beyond"
    strength = max(curve.force_kn) * mean_of(ties.strength_factor)
    heights = _listed(found["tie_heights_mm"])
    return [
        ("studs", f"{found['studs']} at {_listed(found['stud_positions_mm'])} mm"),
        ("ties", f"{found['ties']} at heights {heights} mm; {ties.offset_fraction:.0%} offset"),
        ("tie law", f"mean strength {strength:.3g} kN under this load; {end} {curve.displacement_mm[-1]:g} mm"),
    ]


def _listed(numbers: list[float]) -> str:
    return ", ".join(f"{number:g}" for number in numbers)
