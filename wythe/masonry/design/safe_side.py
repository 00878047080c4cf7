"""The wall that a design solves: the user's, with what is cautious in place of what it leaves out."""

import copy
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from wythe.cases.files import CaseSource, changed_tables
from wythe.cases.kinds import as_wall, model_named, not_a_wall
from wythe.cases.masonry.library.materials import GRADES
from wythe.cases.masonry.library.names import DECLARED, expand, value_at
from wythe.cases.masonry.library.ties import DUCTILITY_DOUBT, SCATTER
from wythe.cases.masonry.library.timber import STRENGTH, TIMBERS
from wythe.cases.masonry.schema import Case, TiesTable
from wythe.cases.validation import is_misshapen, validate
from wythe.cases.values import Distribution, Value, mean_of
from wythe.cases.written.spelling import spelled_key
from wythe.errors import InputError, InputWarning
from wythe.masonry.wind.climates import MODEL_ERROR_COV

OFFSET, MISSING = 0.10, 0.05  # assumed shares of the ties
MASONRY_FACTOR = 0.7  # derived: see docs/evidence/validation.md
_FACTORS = "ties.strength_factor", "ties.ductility_factor", "design.model_error"
_CERTAIN: dict[str, Any] = {"distribution": "lognormal", "mean": 1.0, "cov": 0.0}


class SafeSide:
    """`case` is ready but for its ties' type and spacing. `assumptions` has what was put in, by the key to change it.

    `identity` is what a design's folder is known by. It lacks the last steps to `case`, which a second design in that
    folder may take otherwise.

    A case cannot tell a value that was meant from one that was copied, so a neutral one counts as left out. It
    stands if it is among the overrides, or is listed as measured. A wall that is `as_built` has only the ties that its
    case gives.
    """

    def __init__(
        self, source: CaseSource, overrides: Mapping[str, Any], count_returns: bool = False, as_built: bool = False
    ) -> None:
        self._tables, self.name = changed_tables(source, overrides)
        if (model := model_named(self._tables, self.name)) != "masonry":
            raise not_a_wall(model, self.name)
        self.as_built = as_built
        measured = value_at(self._tables, "design.measured_inputs")
        self._meant = [spelled_key(str(key), Case) for key in overrides] + (
            measured if isinstance(measured, list) else []
        )
        self.assumptions: dict[str, str] = {}
        if self._tables.get("custom"):
            raise InputError(f"{self.name}: custom: a design cannot use your own bond field or tie law. Use `run`.")
        if self._tables.get("studs") is None:
            fix = (
                "Add [studs] with a grade, a size and spacing_mm. For a cavity wall, add [inner_leaf], and [studs] "
                'with backing = "masonry" and spacing_mm'
            )
            raise InputError(f"{self.name}: studs: is missing, but ties need something to hold. {fix}.")
        if str(value_at(self._tables, "load.direction")).lower() == "in-plane":
            raise InputError(
                f"{self.name}: load.direction: is in-plane, but a design is for wind on the face. Remove it."
            )
        self.lays_out_ties = any(self._gives(f"ties.{key}") for key in ("spacing_mm", "above_courses"))
        self._check_ties_given()
        self.given_keys = {f"ties.{key}" for key in TiesTable.model_fields if self._gives(f"ties.{key}")}
        self._fill_in()
        if is_misshapen(self._tables, Case):
            validate(self._tables, self.name)  # which lists all that is wrong, before any of it is relied on
        self._scatter(
            "ties.strength_factor", "between_walls_cov", SCATTER["between_walls_cov"], "ties scatter between walls"
        )
        self._scatter("design.model_error", "cov", MODEL_ERROR_COV, "the model's error scatters")
        self._studs()
        self._workmanship()
        self.identity: Case = as_wall(validate(copy.deepcopy(self._tables), self.name))
        self._finish(self.identity, count_returns)
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # they have just been given
            self.case: Case = as_wall(validate(self._tables, self.name))

    def less_cautious(self) -> Iterator[str]:
        """Each value of the case that stands, where what would have been assumed is more cautious."""
        case, ties, design = self.case, self.case.ties, self.case.design
        assert ties is not None and case.studs is not None
        scatters = [
            ("ties scatter between walls", _cov_between_walls(ties.strength_factor), SCATTER["between_walls_cov"]),
            ("the model's error scatters", _total_cov(design.model_error), MODEL_ERROR_COV),
        ]
        if not _has_measured_ties(case):
            doubt = _cov_between_walls(ties.ductility_factor)
            scatters.append(("the ties' ductility scatters", doubt, DUCTILITY_DOUBT))
        yield from (f"{words} with a COV of {cov:.2g}, not {usual}" for words, cov, usual in scatters if cov < usual)
        if (bias := mean_of(design.model_error)) > 1:
            yield f"the model's error has a mean of {bias:.3g}, not 1"
        if case.studs.framed and case.studs.beyond_strength != "fail":
            yield "studs do not fail, but a wall counts only until one passes its strength"
        missing = [each for each in case.defects if each.kind == "missing_ties"]
        if not (case.survey and case.survey.ties):
            if not missing:
                yield f"no tie is missing, not {MISSING:.0%}"
            elif all(each.x_mm or each.y_mm or each.fraction < MISSING for each in missing):
                yield f"only the ties that were named are missing, not {MISSING:.0%} all over"
        is_placed = any(each.kind == "offset_ties" for each in case.defects)
        if not (self.offset or is_placed) and ties.offset_fraction < OFFSET:
            yield f"{ties.offset_fraction:.0%} of the ties are offset, not {OFFSET:.0%}"
        if (factor := design.masonry_factor or 1.0) > MASONRY_FACTOR:
            yield f"a wall that the masonry governs has {factor:.0%} of the model's capacity, not {MASONRY_FACTOR:.0%}"

    def _check_ties_given(self) -> None:
        if self._gives("corner_zones"):
            fix = 'Remove it, and name the ends, as in corners = ["left", "right"]'
            raise InputError(f"{self.name}: corner_zones: follow from the site here. {fix}.")
        if not self.as_built and (key := next(filter(self._tables.get, ("survey", "added_ties")), None)):
            raise InputError(
                f"{self.name}: {key}: is of a wall that stands, but a design is of new ties. Use `wythe assess`."
            )
        self.lays_out_ties |= value_at(self._tables, "survey.all_located") is True
        if self.as_built and not self.lays_out_ties:
            fix = "Give ties.above_courses or ties.spacing_mm; or list them all in survey.ties, with all_located = true"
            raise InputError(f"{self.name}: ties: are not laid out, but a wall is assessed as it stands. {fix}.")

    def _finish(self, case: Case, count_returns: bool) -> None:
        """A support at the masonry's side or top cannot move or fail, so beside ties it could carry any wind."""
        assert case.ties is not None and case.studs is not None
        if case.ties.above_courses and "ties.double_top_row" not in self.given_keys:
            self._put("ties.double_top_row", False)
        if not self._gives("analysis.early_end"):
            self._put("analysis.early_end", True)
        self._model_doubts(case)
        if case.defects and "defects" not in case.design.measured_inputs:
            self._missing_ties()  # an override that gives corrosion does not mean that none is missing
        if STRENGTH in self.assumptions:
            self._put(STRENGTH, TIMBERS["mgp10"].at(case.studs.depth_mm or 0.0).values[STRENGTH])
        leaves = case.supports, (case.inner_leaf and case.inner_leaf.supports) or case.supports
        held = [edge for edge in ("left", "right", "top") if any(getattr(each, edge) != "free" for each in leaves)]
        self.freed_edges, self.held_edges = ([], held) if count_returns or case.inner_leaf else (held, [])
        if self.freed_edges:
            self._tables["supports"] = case.supports.model_dump(include={"base", "flashing_friction"})

    def _model_doubts(self, case: Case) -> None:
        """Tests of the ties' law, or of whole walls, take their place."""
        if not _has_measured_ties(case):
            words = "the ties' ductility scatters"
            self._scatter("ties.ductility_factor", "between_walls_cov", DUCTILITY_DOUBT, words)
        key, given = "design.masonry_factor", case.design.masonry_factor or 1.0
        if given > MASONRY_FACTOR and not (self._is_meant(key) or "design.model_error" in case.design.measured_inputs):
            self._put(key, MASONRY_FACTOR)
            self.assumptions[key] = f"a wall that the masonry governs has {MASONRY_FACTOR:.0%} of the model's capacity"

    def _gives(self, key: str) -> bool:
        return value_at(self._tables, key) is not None

    def _fill_in(self) -> None:
        names = (
            ("units.type", "au-brick", "Australian clay bricks", ["units.length_mm"]),
            ("joints.mortar", "1:1:6", "1:1:6 mortar", ["joints.flexural_bond_mpa"]),
            (
                "ties.type",
                "light-duty",
                "light-duty ties" * self.as_built,
                ["ties.tension", "ties.compression", *DECLARED],
            ),
        )
        for key, name, words, instead in names:
            if all(value_at(self._tables, other) is None for other in (key, *instead)) and self._put(key, name):
                expand(self._tables, self.name, key.partition(".")[0])
                self.assumptions |= {key: f"the masonry has {words}"} if words else {}
        for key in _FACTORS:  # of which an override may give only the mean, or only a COV
            if isinstance(table := value_at(self._tables, key), dict) and any(
                str(meant).startswith(f"{key}.") for meant in self._meant
            ):
                self._put(key, _CERTAIN | table)
        self._put("load.direction", "inward")
        if value_at(self._tables, "ties.spacing_mm") is value_at(self._tables, "ties.above_courses") is None:
            self._put("ties.spacing_mm", 600)
        if value_at(self._tables, "ties.double_top_row") is None:
            self._put("ties.double_top_row", not self.as_built)

    def _scatter(self, key: str, part: str, cov: float, words: str) -> None:
        value = value_at(self._tables, key)
        value = 1.0 if value is None else value
        table = _CERTAIN | {"mean": value} if isinstance(value, int | float) else value
        if not isinstance(table, dict) or self._is_meant(f"{key}.{part}") or table.get("per") == "wall":
            return
        if part == "cov" and isinstance(table.get(part), int | float) and table[part] < cov:
            table = table | {"mean": min(table.get("mean", 1.0), 1.0), part: 0}  # a bias found for another program
        if table.get(part) in (None, 0, cov):
            self._put(key, table | {part: cov})
            self.assumptions[f"{key}.{part}"] = f"{words} with a COV of {cov}"

    def _studs(self) -> None:
        backing = str(value_at(self._tables, "studs.backing") or "timber").lower()
        if backing not in ("timber", "steel") or self._is_meant("studs.beyond_strength"):
            return
        if value_at(self._tables, "studs.strength_mpa") is None:
            if backing == "steel":
                raise InputError(f"{self.name}: studs.strength_mpa: is missing, but studs fail in a design. Give it.")
            self._put("studs.strength_mpa", copy.deepcopy(GRADES["mgp10"].values["studs.strength_mpa"]))
            self.assumptions[STRENGTH] = "the studs are as strong as MGP10"
        self._put("studs.beyond_strength", "fail")
        self.assumptions["studs.beyond_strength"] = "studs fail at their strength"

    def _workmanship(self) -> None:
        self.offset = 0.0  # to give each option whose tie has a rating, down to which an offset one may fall
        defects = self._tables.get("defects", [])
        if not isinstance(defects, list) or not all(isinstance(defect, dict) for defect in defects):
            return
        kinds = [str(defect.get("kind")).lower() for defect in defects]
        if not (
            value_at(self._tables, "ties.offset_fraction")
            or "offset_ties" in kinds
            or self._is_meant("ties.offset_fraction")
        ):
            self.offset = OFFSET
        if not self._is_meant("defects"):
            self._missing_ties()

    def _missing_ties(self) -> None:
        defects = self._tables.get("defects", [])
        is_given = any(str(defect.get("kind")).lower() == "missing_ties" for defect in defects)
        if not (is_given or value_at(self._tables, "survey.ties")):
            self._tables["defects"] = [*defects, {"kind": "missing_ties", "fraction": MISSING}]
            self.assumptions["defects"] = f"{MISSING:.0%} of the ties are missing"

    def _is_meant(self, key: str) -> bool:
        """A whole table of the case that is overridden says nothing of the keys in it."""
        return any(key == meant or ("." in str(meant) and key.startswith(f"{meant}.")) for meant in self._meant)

    def _put(self, key: str, value: Any) -> bool:
        name, _, inner = key.partition(".")
        if is_table := isinstance(self._tables.setdefault(name, {}), dict):
            self._tables[name][inner] = value
        return is_table


def _has_measured_ties(case: Case) -> bool:
    measured = {*case.design.measured_inputs}
    return "ties" in measured or {"ties.compression", "ties.tension"} <= measured


def _total_cov(value: Value) -> float:
    return value.total_cov if isinstance(value, Distribution) else 0.0


def _cov_between_walls(value: Value | None) -> float:
    if not isinstance(value, Distribution):
        return 0.0
    return value.total_cov if value.per == "wall" else value.between_walls_cov
