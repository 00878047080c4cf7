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
    found, ties = describe(case), case.ties
    size = " x ".join(f"{found[key]:g}" for key in ("length_mm", "height_mm", "thickness_mm"))
    curve = ties.tension if case.load.direction == "outward" else ties.compression
    end = "breaks at" if curve.force_kn[-1] == 0 else f"never breaks, and holds {curve.force_kn[-1]:g} kN beyond"
    strength = max(curve.force_kn) * mean_of(ties.strength_factor)
    return [
        (
            "wall",
            f"{size} mm: {found['units_long']:g} units by {found['courses']} courses, {case.analysis.units}",
        ),
        ("studs", f"{found['studs']} at {_listed(found['stud_positions_mm'])} mm"),
        (
            "ties",
            f"{found['ties']} at heights {_listed(found['tie_heights_mm'])} mm; {ties.offset_fraction:.0%} offset",
        ),
        (
            "tie law",
            f"mean strength {strength:.3g} kN under this load; {end} {curve.displacement_mm[-1]:g} mm",
        ),
        ("load", f"self-weight, then {case.load.direction} pressure"),
        ("random", ", ".join(found["random"]) or "nothing"),
    ]


def _listed(numbers: list[float]) -> str:
    return ", ".join(f"{number:g}" for number in numbers)
