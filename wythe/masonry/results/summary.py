"""A wall, and a batch of walls, in words."""

from typing import TYPE_CHECKING, Any

import numpy as np

from wythe.cases.masonry.dimensions import service_deflection
from wythe.cases.masonry.geometry import geometry_of
from wythe.cases.masonry.schema import Case
from wythe.formatting import number, span
from wythe.results.batch import counts_in_words
from wythe.results.push import status_in_words

if TYPE_CHECKING:
    from wythe.masonry.results.batch import Results
    from wythe.masonry.results.wall import WallResult


def wall_summary_rows(wall: "WallResult", case: Case) -> list[tuple[str, str]]:
    """One wall in words."""
    stressed_by = "bending and axial load" if case.studs and case.studs.axial_load_kn else "bending"
    peak = f"{number(wall.peak_pressure_kpa, 3, 'kPa')} at {number(wall.deflection_at_peak_mm, 1, 'mm')}"
    crack = f", on top of course {wall.crack_course}" if wall.crack_course is not None else ""
    first = ""
    if wall.first_failed_tie is not None:
        tie = geometry_of(case).ties[wall.first_failed_tie]
        first = f"; the first was tie {wall.first_failed_tie}, at ({tie.x:.5g}, {tie.y:.5g} mm)"
    limited = f", set by the {wall.mode}"
    if wall.stud_overstress_kpa is not None:
        limited = f", which is too high: a stud passed its strength at {wall.stud_overstress_kpa:.2f} kPa"
    limits = {
        _service_limit(service_deflection(case)): wall.service_pressure_kpa,
        "first tie fails": wall.first_tie_pressure_kpa,
        "first stud fails": wall.first_stud_pressure_kpa,
    }
    return [
        ("status", status_in_words(wall.status, wall.note)),
        ("peak", peak + limited if wall.mode else f"none; it reached {wall.highest_pressure_kpa:.3f} kPa"),
        *_sustained_rows(wall),
        ("cracking", number(wall.cracking_pressure_kpa, 3, "kPa") + crack),
        *((name, number(pressure, 3, "kPa")) for name, pressure in limits.items() if pressure is not None),
        ("failed ties", f"{wall.failed_ties} by the end{first}" if wall.failed_ties else "0"),
        ("stud stress", f"{wall.stud_stress_mpa:.1f} MPa in {stressed_by}, up to the highest pressure"),
    ]


def _service_limit(deflection: float) -> str:
    return f"deflects {deflection:.3g} mm (service limit)"


def _sustained_rows(wall: "WallResult") -> list[tuple[str, str]]:
    if wall.sustained_pressure_kpa is None or round(wall.sustained_pressure_kpa, 3) >= round(
        wall.highest_pressure_kpa, 3
    ):
        return []
    return [("sustained", f"{wall.sustained_pressure_kpa:.3f} kPa, if the pressure never drops as the wall gives way")]


def summary_rows(found: dict[str, Any]) -> list[tuple[str, str]]:
    """A summary in words."""
    names = {"cracking": "first crack", "first_tie": "first tie fails", "first_stud": "first stud fails"}
    names["service"] = _service_limit(found["service_deflection_mm"])
    sustained = (
        "if the pressure never drops: mean {mean_kpa:.3f} kPa, least {min_kpa:.2f} kPa; "
        "below the peak in {below_peak} of {walls}"
    )
    overstressed = found["studs_overstressed"]
    too_high = f", which is too high: a stud passed its strength in {overstressed} of {found['samples']} walls"
    return [
        ("walls", counts_in_words(found)),
        (
            f"mean capacity, {found['direction']}",
            f"{number(found['mean_kpa'], 3, 'kPa')} (95%: {span(found['mean_interval_kpa'], 3)} kPa)"
            + too_high * bool(overstressed),
        ),
        ("COV", f"{number(found['cov'], 3)} (95%: {span(found['cov_interval'], 3)})"),
        ("least, median, most", ", ".join(number(found[f"{k}_kpa"]) for k in ("min", "median", "max")) + " kPa"),
        *([("sustained", sustained.format(**found["sustained"]))] if found["sustained"]["below_peak"] else []),
        *(
            (
                names[name],
                "mean {mean_kpa:.2f} kPa, least {min_kpa:.2f} kPa; in {reached} of {0}".format(
                    found["samples"], **limit
                ),
            )
            for name, limit in found["limits"].items()
            if limit["reached"]
        ),
        ("centre's deflection at peak", "mean " + number(found["mean_deflection_at_peak_mm"], 1, "mm")),
        ("greatest stud stress", number(found["max_stud_stress_mpa"], 1, "MPa")),
        ("peak set by", ", ".join(f"{mode} in {count}" for mode, count in found["modes"].items()) or "-"),
    ]


def stud_warning(results: "Results") -> str | None:
    """What to know if studs passed their strength."""
    if not (count := np.isfinite(results.stud_overstress_kpa).sum()):
        return None
    return (
        f"In {count} of {len(results.sample)} walls a stud passed its strength before the peak, from "
        f"{np.nanmin(results.stud_overstress_kpa):.2f} kPa. Studs stayed elastic, so those peaks are too high: "
        'set studs.beyond_strength = "fail".'
    )
