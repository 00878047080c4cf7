"""The code rules and wind statistics, as quoted by Muhit, Stewart and Masia."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wythe.cases.masonry.checks.sense import LONGEST_OVERHANG, longest_overhang
from wythe.cases.masonry.geometry import geometry_of
from wythe.cases.masonry.schema import Case
from wythe.errors import InputError

# Peak annual wind pressure over the nominal one, lognormal: mean and COV (their Table 2).
CLIMATES = {"non-cyclonic": (0.33, 0.49), "cyclonic": (0.16, 0.71)}

# AS 5104's annual target beta, by relative cost of safety and consequence class (their Table 4).
CONSEQUENCE_CLASSES = {2: "minor", 3: "moderate", 4: "large"}
TARGETS = {"large": (3.1, 3.3, 3.7), "medium": (3.7, 4.2, 4.4), "small": (4.2, 4.4, 4.7)}

_SHARE_ON_ONE_TIE = 0.2  # AS 3700, flexible backing: of the load on a vertical line of ties
_WIDEST_SPACING = 610.0  # mm; 600, to the nearest course


@dataclass(frozen=True)
class TieRule:
    """AS 3700's nominal pressure for a veneer on a flexible backing: phi Ft / (0.2 H d)."""

    phi: float
    rated_kn: float
    height_mm: float
    spacing_mm: float

    @property
    def pressure_kpa(self) -> float:
        return 1e6 * self.phi * self.rated_kn / (_SHARE_ON_ONE_TIE * self.height_mm * self.spacing_mm)


def tie_rule(case: Case, source: str) -> TieRule:
    """H is the tallest storey as built, with no joint above or below; d is the widest strip that one stud carries.

    The rule is for a line of ties between horizontal supports, so the studs' inner supports divide the height.
    """
    held = {case.supports.top, case.supports.left, case.supports.right}
    exceptions = {
        "the wall has no ties": case.ties is None,
        "the backing is rigid": case.studs is not None and case.studs.backing == "rigid",
        "the backing is masonry": case.inner_leaf is not None,
        "the wall has a gable": case.gable is not None,
        "the wall has openings": bool(case.openings),
        "the pressure varies with height": case.load.profile is not None,
        "the suction varies along the wall": case.corner_zones is not None,
        "the ties are of two kinds": bool(case.added_ties),
        "the masonry is held at its top or sides": held != {"free"},
        "the studs cantilever": longest_overhang(case) > LONGEST_OVERHANG,
    }
    if reasons := " and ".join(reason for reason, holds in exceptions.items() if holds):
        raise InputError(
            f"{source}: needs a design pressure. AS 3700's formula for one does not apply, since {reasons}. Give "
            "--design-pressure KPA: the site's ultimate wind pressure on the wall, with its coefficients."
        )
    key = "rated_tension_kn" if case.load.direction == "outward" else "rated_compression_kn"
    if (rated := getattr(case.ties, key)) is None:
        raise InputError(f"{source}: ties.{key}: is missing, and AS 3700 needs it. Add it, or give --design-pressure.")
    geometry = geometry_of(case)
    lines = np.unique([tie.x for tie in geometry.ties])
    edges = np.concatenate([[0], (lines[1:] + lines[:-1]) / 2, [geometry.brickwork.length]])
    return TieRule(case.design.capacity_reduction_factor, rated, line_height(case), float(np.diff(edges).max()))


def line_height(case: Case) -> float:
    """The rule's H, in mm."""
    return float(np.diff([0.0, *_floors(case), geometry_of(case).brickwork.height]).max()) - case.joints.thickness_mm


def rule_warnings(case: Case, rule: TieRule) -> Iterator[str]:
    """Where a wall is not built as the rule supposes."""
    geometry = geometry_of(case)
    rows = np.array([tie.y for tie in geometry.ties if tie.x == geometry.ties[0].x])
    if (widest := max(rule.spacing_mm, np.diff(np.unique(rows)).max(initial=0.0))) > _WIDEST_SPACING:
        yield f"Ties are up to {widest:.0f} mm apart, but the tie rule is for at most 600 mm, so it may not apply."
    if np.sum(rows > rows.max() - 200) < 2:
        yield "The top row of ties is single, but AS 3700 asks it to carry twice the force. See ties.double_top_row."


def _floors(case: Case) -> list[float]:
    """The heights at which the studs are held, other than near their ends."""
    height = geometry_of(case).brickwork.height
    held = {y for stud in geometry_of(case).studs for y in stud.supports}
    return sorted(y for y in held if LONGEST_OVERHANG < y < height - LONGEST_OVERHANG)
