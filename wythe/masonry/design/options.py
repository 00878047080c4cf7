"""The ties and spacings that a design tries, each laid out and checked by its code."""

import hashlib
import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from wythe.arguments import measure, spelled
from wythe.cases.files import load_wall
from wythe.cases.masonry.dimensions import courses_within, half_size, tie_row_step, tie_rows
from wythe.cases.masonry.geometry import geometry_of
from wythe.cases.masonry.library.names import DECLARED
from wythe.cases.masonry.library.ties import DUTIES, TIES
from wythe.cases.masonry.schema import Case, TiesTable
from wythe.cases.values import Distribution, mean_of
from wythe.codes.ties import CODES, Rulebook, RuleCheck, rulebook
from wythe.errors import InputError, InputWarning
from wythe.masonry.design.safe_side import SafeSide
from wythe.masonry.design.site import WindSite
from wythe.masonry.earthquake_rules import with_earthquake

DIRECTIONS = "inward", "outward"
SIDES = "compression", "tension"  # of the ties, in those directions
OWN = "own"  # the case's tie, where it has no name
_UK_TYPES = "type-4", "type-3", "type-2", "type-1"
_MOST_OPTIONS = 60


@dataclass(frozen=True)
class Candidate:
    """A tie in a layout. One with `given_rows` is laid out as the case says, with no ties added for the code."""

    tie: str
    spacing_mm: float
    case: Case
    rules: tuple[RuleCheck, ...]

    @cached_property
    def cases(self) -> dict[str, Case]:
        return {way: changed(self.case, {"load.direction": way}) for way in DIRECTIONS}

    @property
    def complies(self) -> bool | None:
        return all(rule.passes for rule in self.rules) if self.rules else None

    @property
    def ties(self) -> TiesTable:
        assert self.case.ties is not None
        return self.case.ties

    @property
    def given_rows(self) -> bool:
        return self.ties.above_courses is not None

    @property
    def courses(self) -> int:
        return _widest_step(self.case) if self.given_rows else tie_row_step(self.case)

    @property
    def built_spacing_mm(self) -> float:
        return self.courses * half_size(self.case)[1]

    @property
    def corner_spacing_mm(self) -> float | None:
        """The widest gap between its rows by a corner, if they are closer there."""
        if self.ties.corner_spacing_mm is None:
            return None
        gaps = math.ceil(self.courses / courses_within(self.case, self.ties.corner_spacing_mm))
        return round(math.ceil(self.courses / gaps) * half_size(self.case)[1], 3)

    @property
    def spacings(self) -> frozenset[int]:
        """In whole mm: that of its rows, and any closer one by its corners."""
        return frozenset(map(round, filter(None, (self.built_spacing_mm, self.corner_spacing_mm))))

    @property
    def is_of_a_duty(self) -> bool:
        return self.tie in DUTIES

    def is_built_as(self, other: "Candidate") -> bool:
        """Whether it has the same ties in the same places, whatever keys put them there."""
        own, others = (sorted((tie.x, tie.y) for tie in geometry_of(each.case).ties) for each in (self, other))
        return self.tie == other.tie and own == others

    @cached_property
    def count(self) -> int:
        return len(geometry_of(self.case).ties)

    @cached_property
    def ties_per_m2(self) -> float:
        """Of the masonry, and counting those at edges and openings."""
        geometry, (length, course, _) = geometry_of(self.case), half_size(self.case)
        return 1e6 * self.count / (len(geometry.brickwork.cells) * length * course)

    @property
    def strengths_kn(self) -> tuple[float, float]:
        """The means, in compression and in tension."""
        factor = mean_of(self.ties.strength_factor)
        return factor * max(self.ties.compression.force_kn), factor * max(self.ties.tension.force_kn)

    @property
    def weight(self) -> float:
        """The strength that is built into a square metre."""
        return self.ties_per_m2 * sum(self.strengths_kn)

    @property
    def total_strength(self) -> float:
        """That built into the whole wall."""
        return self.count * sum(self.strengths_kn)

    def folder(self, direction: str) -> str:
        """The name of its batch."""
        layout = "given-rows" if self.given_rows else f"{self.courses}-courses"
        return batch_name(f"{self.tie}-{layout}", self.cases[direction])


class Options:
    """Makes the candidates for one wall, site and code. With `depart`, the case's own detailing stands."""

    def __init__(
        self,
        wall: SafeSide,
        site: WindSite,
        code: str | None,
        ties: Sequence[str] | None,
        us: bool,
        depart: bool,
        earthquake: Mapping[str, Any] | None = None,
    ) -> None:
        self._wall, self._us, self.depart = wall, us, depart
        self.is_guessed = code is None and site.source is None  # the country
        self._names = _checked(ties) if ties else _default_ties(wall.case)
        self.code = _code(code, site, wall.case, self._names, us)
        book = rulebook(self.code, wall.case, site.situation)
        self.book: Rulebook = with_earthquake(book, wall.case, earthquake or {}, wall.name)
        self._detailing = {k: v for k, v in self.book.detailing.items() if not (depart and k in wall.given_keys)}

    def tried(self, spacings: Sequence[float | str] | None) -> list[Candidate]:
        """From the least strength on a square metre up."""
        given = [measure("spacing", each, "mm", 100, 1500, self._us) for each in spacings or ()] or self._spacings()
        if len(self._names) * len(given) > _MOST_OPTIONS:
            raise InputError(f"--ties and --spacing: make over {_MOST_OPTIONS} options. Give fewer.")
        found = [self.at(name, spacing) for name in self._names for spacing in sorted(given)]
        if (own := self.as_given()) and own.given_rows:
            found += [own, *(self._candidate(name, own.spacing_mm, {}) for name in self._names)]
        distinct = {candidate.case: candidate for candidate in reversed(found)}  # the closer spacing names an option
        return sorted(distinct.values(), key=lambda each: (round(each.weight, 9), -each.spacing_mm, each.tie))

    def at(self, name: str, spacing: float, by_corners: float | None = None) -> Candidate:
        """With the extra ties that the code asks for."""
        top_row = {} if "ties.double_top_row" in self._wall.given_keys else {"ties.double_top_row": True}
        built = courses_within(self._wall.case, spacing) * half_size(self._wall.case)[1]
        rows = {"ties.spacing_mm": max(built, 50.0)} | ({"ties.corner_spacing_mm": by_corners} if by_corners else {})
        return self._candidate(name, spacing, rows | top_row | self._detailing)

    def as_given(self) -> Candidate | None:
        """The case's own ties in its own layout, if it has one."""
        case = self._wall.case
        if case.ties is None or not self._wall.lays_out_ties:
            return None
        spacing = case.ties.spacing_mm or _widest_step(case) * half_size(case)[1]
        return self._candidate(_own_name(case), spacing, {})

    def code_minimum(self) -> Candidate | None:
        """The least that the rules allow: the lightest class, or else the lightest tie tried, in the widest rows."""
        if self.book.widest_rows_mm is None:
            return None
        found = (self.at(name, self.book.widest_rows_mm) for name in (DUTIES if self.code == "au" else self._names))
        return min((each for each in found if each.complies), key=lambda each: each.weight, default=None)

    def lightest_with(self, strengths: Sequence[float], like: Candidate) -> str | None:
        """Of the ties that were tried and of their family, the lightest that has these strengths and is allowed."""
        family = next((each for each in (DUTIES, _UK_TYPES) if like.tie in each), ())
        found = (
            self._candidate(name, like.spacing_mm, {}) if like.given_rows else self.at(name, like.spacing_mm)
            for name in (*family, *self._names)
        )
        enough = [
            each
            for each in found
            if all(has >= needs - 1e-6 for has, needs in zip(each.strengths_kn, strengths, strict=True))
            and (each.complies is not False or like.complies is False)
        ]
        return min(enough, key=lambda each: each.weight).tie if enough else None

    def _spacings(self) -> list[float]:
        base = self._wall.case
        assert base.ties is not None
        usual = (609.6, 406.4, 304.8) if self._us or self.code == "us" else (600.0, 450.0, 300.0)
        usual = (450.0, 300.0, 225.0) if base.inner_leaf or self.code == "uk" else usual
        return [*usual, *filter(None, [self.book.widest_rows_mm, self._wall.lays_out_ties and base.ties.spacing_mm])]

    def _candidate(self, name: str, spacing: float, layout: Mapping[str, Any]) -> Candidate:
        base = self._wall.case
        name = _own_name(base) if name == OWN else name
        case = changed(_with_tie(base, name, self._wall.offset), {**layout, "load.direction": "inward"})
        return Candidate(name, spacing, case, self.book.check(case))


def changed(case: Case, overrides: Mapping[str, Any]) -> Case:
    """Without its warnings: those of the answer are given with it."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return load_wall(case, overrides)


def batch_name(words: str, case: Case) -> str:
    """It ends in a digest of the case, so that whichever design asks for those walls again finds them."""
    text = case.model_dump_json(exclude_defaults=True, exclude={"design": {"measured_inputs"}})
    return f"{words}-{case.load.direction}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"


def _widest_step(case: Case) -> int:
    rows = sorted({0, *tie_rows(case)})
    return max(high - low for low, high in pairwise(rows))


def _checked(ties: Sequence[str]) -> list[str]:
    names = [spelled(name, (*TIES, OWN)) or name.strip() for name in ties]
    if unknown := [name for name in names if name not in (*TIES, OWN)]:
        raise InputError(
            f"--ties: {unknown[0]} is not in the library. Choose from {', '.join(TIES)}, or {OWN} for the case's."
        )
    return names


def _code(asked: str | None, site: WindSite, case: Case, names: Sequence[str], us: bool) -> str | None:
    """That of the wind code; for a stated pressure, the country of the ties, or else of the bricks."""
    if asked is not None:
        if (code := spelled(asked, (*CODES, "none"))) is None:
            raise InputError(f"--code: is {asked}, but must be one of {', '.join(CODES)}, or none.")
        return None if code == "none" else code
    if site.source:
        return {"as4055": "au", "asce7": "us"}[site.source]
    if any(name in (*_UK_TYPES, "uk-timber-frame") for name in names):
        return "uk"
    country = (case.units.type or "").partition("-")[0]
    return "us" if us else country if country in CODES else None


def _has_library_law(case: Case, name: str) -> bool:
    assert case.ties is not None
    laws = {f"ties.{side}": getattr(case.ties, side).model_dump(mode="json") for side in SIDES}
    return all(TIES[name].values[key] == law for key, law in laws.items())


def _own_name(case: Case) -> str:
    """A case that only names its tie has whatever that name allows. Figures of its own, or measured ones, stand."""
    assert case.ties is not None
    name, measured = case.ties.type, {"ties", "ties.compression", "ties.tension"} & set(case.design.measured_inputs)
    is_named = name and _has_library_law(case, name) and mean_of(case.ties.strength_factor) == 1
    return name if name and is_named and not measured else OWN


def _default_ties(case: Case) -> list[str]:
    """The case's own tie; or the three duties, if that is the light one, which is also what a case with none gets."""
    assert case.ties is not None
    unnamed = case.ties.type is None and mean_of(case.ties.strength_factor) == 1 and _has_library_law(case, DUTIES[0])
    return list(DUTIES) if unnamed or _own_name(case) == DUTIES[0] else [_own_name(case)]


def _with_tie(base: Case, name: str, offset: float) -> Case:
    """`offset` is the share of offset ties to give one that has a rating, down to which they may fall."""
    assert base.ties is not None
    factors = {"strength_factor": 1.0, "ductility_factor": min(mean_of(base.ties.ductility_factor or 1.0), 1.0)}
    as_named = {
        f"ties.{key}" + ".mean" * isinstance(value, Distribution): mean
        for key, mean in factors.items()
        if (value := getattr(base.ties, key))
    }
    if name in DUTIES:
        return changed(base, _just_meeting(base, name) | as_named)
    if name != OWN:
        return changed(base, {"ties.type": name} | as_named)
    duty, factor = base.ties.type, mean_of(base.ties.strength_factor)
    if duty in DUTIES and factor != 1 and _has_library_law(base, duty):  # so many times its class, not the tested make
        return changed(base, _just_meeting(base, duty))
    has_rating = base.ties.rated_compression_kn and base.ties.rated_tension_kn
    return changed(base, {"ties.offset_fraction": offset}) if offset and has_rating else base


def _just_meeting(base: Case, duty: str) -> dict[str, Any]:
    """A tie whose mean strengths are its class's. A class is tested on offset ties, so offsets take off no more."""
    compression, tension, stiffness = DECLARED
    return {
        "ties.offset_fraction": 0.0,
        "defects": [
            each.model_dump(mode="json", exclude_none=True) for each in base.defects if each.kind != "offset_ties"
        ],
        stiffness: None,
        compression: TIES[duty].values["ties.rated_compression_kn"],
        tension: TIES[duty].values["ties.rated_tension_kn"],
    }
