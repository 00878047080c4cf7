"""The codes' own rules for ties, against hand calculations and the codes' figures."""

import json
import re
import warnings
from collections import Counter
from dataclasses import asdict
from itertools import pairwise

import pytest
from hypothesis import HealthCheck, given, reject, seed, settings
from hypothesis import strategies as st

import wythe
from helpers import case
from wythe.cases.masonry.geometry import geometry_of
from wythe.cases.masonry.library.names import expand
from wythe.cases.masonry.library.sources import SOURCES
from wythe.cases.validation import validate
from wythe.cases.written.spelling import respell
from wythe.codes.ties import CODES, Situation, extra_ties_in_words, rulebook
from wythe.codes.wind import Pressures, as4055

INCH, SQUARE_FOOT, PSF = 25.4, 0.09290304, 0.04788026
STEEL = {
    "backing": "steel",
    "spacing_mm": "24 in",
    "depth_mm": "3 5/8 in",
    "second_moment_mm4": "0.873 in4",
    "shear_area_mm2": "0.2 in2",
    "youngs_modulus_mpa": "29500 ksi",
    "shear_modulus_mpa": "11300 ksi",
}
WINDOW = {"x_mm": 1080, "y_mm": 860, "width_mm": 1200, "height_mm": 1204}


def timber(spacing):
    return {"grade": "MGP10", "size": "90x45", "spacing_mm": spacing}


def tie(compression, tension, **keys):
    return {"declared_compression_kn": compression, "declared_tension_kn": tension, "spacing_mm": 600} | keys


def wall(brick="au-brick", length=3600, height=2400, **tables):
    plain = {
        "units": {"type": brick},
        "joints": {"mortar": "1:1:6"},
        "wall": {"length_mm": length, "height_mm": height, "movement_joints_mm": tables.pop("joints_at", [])},
        "studs": timber(450),
        "ties": tie(0.72, 0.6),
        "load": {"direction": "inward"},
    }
    respell(tables := _given(plain | tables), wythe.Case)
    expand(tables, "wall", None)
    with warnings.catch_warnings(action="ignore", category=wythe.InputWarning):
        return validate(tables, "wall")


def _given(table):
    return {key: _given(v) if isinstance(v, dict) else v for key, v in table.items() if v is not None}


def cavity(spacing):
    held = {"base": "flashing", "top": "pinned"}
    return {"studs": {"backing": "masonry", "spacing_mm": spacing}, "inner_leaf": {"supports": held}}


def in_class(name, roof=None):
    return Situation(*as4055(name, corner=False)[:2], name, roof)


def stated(kpa, service=0.5):
    return Situation(Pressures(kpa, kpa), Pressures(service, service))


def checks(code, of, situation):
    return {check.name: check for check in rulebook(code, of, situation).check(of)}


def broken(code, of, situation):
    return {name: check.provided for name, check in checks(code, of, situation).items() if not check.passes}


def detailed(code, of, situation):
    book = rulebook(code, of, situation)
    return case({**book.detailing, "ties.spacing_mm": book.widest_rows_mm}, of)


def test_wide_studs_and_rows_and_a_single_top_row_break_the_housing_code():
    wide = wall(length=1800, studs=timber(900), ties=tie(0.36, 0.3, spacing_mm=900))
    assert broken("au", wide, in_class("N1")) == {
        "Horizontal spacing": 900,
        "Vertical spacing": 860,
        "Distance from the base": 7 * 86,
        "Distance from a free end": 450,
        "Ties at each stud in the top row": 1,
    }
    assert rulebook("au", wide, in_class("N1")).widest_rows_mm is None


def test_rows_are_halved_beside_an_opening():
    window = wall(openings=[WINDOW], ties=tie(0.72, 0.6, double_top_row=True))
    assert broken("au", window, in_class("N3")) == {"Vertical spacing beside openings": 516}
    assert checks("au", detailed("au", window, in_class("N3")), in_class("N3"))[
        "Vertical spacing beside openings"
    ].provided == pytest.approx(258)


@pytest.mark.parametrize(
    ("wind_class", "veneer", "two_leaves"),
    [("N1", "light", "light"), ("N2", "light", "medium"), ("N3", "medium", "medium")],
)
def test_the_housing_code_names_a_duty(wind_class, veneer, two_leaves):
    for of, duty in ((wall(), veneer), (wall(**cavity(600)), two_leaves)):
        assert rulebook("au", of, in_class(wind_class)).least_duty == f"{duty}-duty"


@pytest.mark.parametrize(
    ("ties", "duty", "passes"),
    [
        (tie(0.72, 0.6), "medium-duty", True),
        (tie(1.8, 1.5), "heavy-duty", True),
        (tie(0.72, 0.59), "light-duty", False),
        (tie(0.72, 0.6, strength_factor=0.9), "light-duty", False),
        (tie(0.35, 2.0), "less than light-duty", False),
        ({"type": "light-duty", "spacing_mm": 600}, "light-duty", False),  # by its rating, though it tests stronger
    ],
)
def test_a_tie_is_of_the_duty_that_it_reaches_both_ways(ties, duty, passes):
    check = checks("au", wall(ties=ties), in_class("N3"))["Duty of the ties"]
    assert (check.limit, check.provided, check.passes) == ("medium-duty", duty, passes)


@pytest.mark.parametrize(
    "situation", [*map(in_class, ("N4", "N5", "N6", "C1", "C4")), in_class("N2", roof=8600), stated(1.0)]
)
def test_beyond_its_scope_the_housing_code_is_not_quoted(situation):
    book = rulebook("au", wall(), situation)
    assert (book.name, book.least_duty) == ("AS 3700", None)
    assert "housing code does not apply" in book.not_applying[0]
    assert not any(check.source == "ncc" or "duty" in str(check.limit) for check in book.check(wall()))


def test_as_3700_gives_the_papers_nominal_pressure():
    """Muhit et al.: 0.95 Ft / (0.2 x 2.4 m x 0.6 m), with Ft of 0.36 and 0.30 kN."""
    nominal = Pressures(0.95 * 0.36 / 0.288, 0.95 * 0.30 / 0.288)
    found = checks("au", case(), Situation(nominal, nominal))
    for side, rating in (("compression", 0.36), ("tension", 0.30)):
        assert found[f"Tie strength in {side}"].limit == pytest.approx(rating, rel=1e-3)
    assert broken("au", case(), stated(1.1)) == {"Tie strength in tension": 0.30}


def test_as_3700s_force_is_not_used_on_a_cavity_wall():
    book = rulebook("au", two_leaves := wall(**cavity(600)), in_class("C2"))
    assert not any(check.unit == "kN" for check in book.check(two_leaves))
    assert any("cavity wall is not checked" in sentence for sentence in book.not_applying)


@pytest.mark.parametrize(("studs", "rows"), [(16, 24), (24, 16)])
def test_the_irc_allows_24_by_16_inches_and_no_more(studs, rows):
    def us(rows):
        """Courses of exactly 2 2/3 in."""
        units = {"type": "us-brick", "height_mm": 8 * INCH / 3 - 9.525}
        return wall(length="8 ft", units=units, studs=timber(f"{studs} in"), ties=tie(1, 1, spacing_mm=f"{rows} in"))

    area = checks("us", us(rows), stated(1.0))["Wall area for each tie"]
    assert (area.provided / SQUARE_FOOT, area.passes) == (pytest.approx(24 * 16 / 144, rel=1e-3), True)
    assert "Wall area for each tie" in broken("us", us(rows + 3), stated(1.0))
    assert rulebook("us", us(rows), stated(1.0)).widest_rows_mm == pytest.approx(rows * INCH, rel=2e-3)


def test_the_irc_asks_for_2_square_feet_over_30_psf_at_allowable_stress():
    of = wall("us-brick", studs=timber("16 in"))
    rows = [rulebook("us", of, stated(psf * PSF / 0.6)).widest_rows_mm for psf in (29.9, 30.1)]
    assert rows == pytest.approx([24 * INCH, 18 * INCH])


def on_steel(**tables):
    ties = tie("400 lbf", "400 lbf", stiffness_kn_per_mm="2000 lbf/in", free_play_mm="1/16 in", spacing_mm="24 in")
    return wall("us-brick", tables.pop("length", "4 ft"), "10 ft", **{"studs": STEEL, "ties": ties} | tables)


def test_flexible_steel_studs_break_the_guidance():
    found = checks("us", on_steel(), stated(1.6, service=14 * PSF))
    span = 46 * 2.625  # in
    stud = found["Deflection of the studs (span/600)"]
    assert stud.provided / INCH == pytest.approx(5 * (14 * 2 / 12) * span**4 / (384 * 29.5e6 * 0.873), rel=1e-3)
    assert stud.limit / INCH == pytest.approx(span / 600, rel=1e-3)
    assert found["Wall area for each tie"].provided / SQUARE_FOOT == pytest.approx(24 * 23.625 / 144, rel=1e-3)
    assert found["Movement of a tie under 100 lbf"].provided == pytest.approx(0.05 * INCH, rel=1e-3)
    assert {name for name, check in found.items() if not check.passes} == {
        "Wall area for each tie",
        "Vertical spacing, on steel studs",
        "Deflection of the studs (span/600)",
        "Whole free play of a tie",
    }
    assert "guidance" in stud.clause


def test_a_stud_deflects_on_its_own_span_and_a_jamb_carries_half_of_its_opening():
    def deflection(**tables):
        return checks("us", on_steel(**tables), stated(1.0))["Deflection of the studs (span/600)"].provided

    assert deflection(floors=[{"height_mm": 23 * 66.675}]) == pytest.approx(deflection() / 16, rel=2e-3)
    # Studs at 12, 36, 60, 84 and 108 in, and jambs at 34 and 86 in: 11 in of wall and 26 in of opening.
    door = {"length": "10 ft", "openings": [{"x_mm": "3 ft", "y_mm": 0, "width_mm": "4 ft", "height_mm": "7 ft"}]}
    assert deflection(**door) == pytest.approx(deflection() * 37 / 24, rel=1e-3)
    assert deflection(**door, studs=STEEL | {"jamb_studs": 3}) == pytest.approx(deflection(), rel=1e-3)


def test_a_tie_that_cannot_carry_100_lbf_fails_the_guidance():
    assert broken("us", on_steel(ties=tie(0.4, 2.0)), stated(1.0))["Movement of a tie under 100 lbf"] == (
        "the tie fails first"
    )


@pytest.mark.parametrize("of", [cavity(600), {"height": "31 ft"}])
def test_the_irc_says_what_it_does_not_cover(of):
    book = rulebook("us", beyond := wall("us-brick", **of), stated(1.0))
    assert (book.check(beyond), book.widest_rows_mm, book.detailing) == ((), None, {})
    assert "do not apply" in book.not_applying[0]


def test_a_uk_cavity_wall_at_900_by_450_is_limited_by_the_factored_strength():
    """Type 2 has 1.05 kN in compression, so it carries 1.05 / 3 / 0.405 = 0.864 kPa."""
    of = case(name="uk-cavity-wall")
    assert broken("uk", of, stated(0.86)) == {}
    assert broken("uk", of, stated(0.87)) == {"Tie strength in compression": 1.05}
    assert broken("uk", case({"supports.left": "free"}, of), stated(0.5)) == {
        "Vertical spacing at a free end": 450,
        "Distance from a free end": 450,
    }


def test_a_uk_timber_frame_needs_4_4_ties_in_a_town_and_7_elsewhere():
    def at(rows):
        return broken("uk", wall("uk-brick", studs=timber(600), ties=tie(2, 2, spacing_mm=rows)), stated(0.5))

    town, elsewhere = "Ties in each square metre, in a town", "Ties in each square metre, on any other site"
    assert at(450) == pytest.approx({town: 3.7, elsewhere: 3.7}, abs=0.01)
    assert at(375) == pytest.approx({elsewhere: 4.44}, abs=0.01)
    assert at(225) == {}


def test_given_rows_are_measured_to_the_base_and_the_top():
    found = checks("au", wall(ties=tie(1, 1, spacing_mm=None, above_courses=[5, 10, 19])), in_class("N1"))
    names = "Distance from the base", "Vertical spacing", "Distance from the top"
    assert [found[name].provided for name in names] == [5 * 86, 9 * 86, 9 * 86]


def test_a_top_tie_carries_all_the_wall_above_it():
    of = wall(ties=tie(1, 1, spacing_mm=None, above_courses=[4, 10, 16, 22]))
    assert checks("us", of, stated(1.0))["Wall area for each tie"].provided == pytest.approx(0.45 * 9 * 0.086, abs=1e-4)


def test_a_shelf_angle_is_a_top_and_a_base():
    ties = tie(1, 1, spacing_mm=None, above_courses=[3, 9, 15, 21, 25, 31, 37, 43, 49, 55])
    found = [
        checks(
            "au", wall(height=56 * 86, ties=ties, floors=[{"height_mm": 30 * 86, "masonry": masonry}]), in_class("N1")
        )
        for masonry in ("continuous", "shelf-angle")
    ]
    assert [each["Distance from the top"].provided for each in found] == [86, 5 * 86]


def test_staggered_ties_and_a_single_stud_are_measured_as_they_stand():
    staggered = wall(height=31 * 86, ties=tie(1, 1, staggered=True))
    assert checks("au", staggered, in_class("N1"))["Vertical spacing"].provided == 9 * 86
    single = wall(length=960, studs=timber(None) | {"positions_mm": [480]})
    assert checks("au", single, in_class("N1"))["Horizontal spacing"].provided == 960
    assert checks("au", wall(length=480, studs=timber(900)), in_class("N1"))["Horizontal spacing"].provided == 900


def test_words_name_only_what_the_wall_has():
    assert extra_ties_in_words(wall()) == []
    assert extra_ties_in_words(detailed("au", wall(openings=[WINDOW]), in_class("N2"))) == [
        "two ties at each stud in the top row",
        "a row within 86 mm of the top",
        "a row within 258 mm of the base",
        "ties at most 258 mm apart beside each opening",
        "a row within 86 mm above and below each opening",
    ]
    door = wall(openings=[WINDOW | {"y_mm": 0, "height_mm": 2064}])
    assert extra_ties_in_words(door)[-1] == "a row within 86 mm above each opening"


def test_a_stud_that_the_spacing_does_not_call_for_is_named():
    """Studs at 180 and 780 mm stand beside the jamb at 900 mm, where one at 300 mm would keep the spacing."""
    lucky = wall(length=3360, studs=timber(600), openings=[WINDOW | {"x_mm": 960, "width_mm": 1440}])
    assert extra_ties_in_words(lucky)[-1] == "extra studs, with their ties, 780 and 2580 mm from the left end"


@seed(1)
@given(st.integers(24, 60), st.integers(3, 12), st.integers(4, 9), st.sampled_from([400, 450, 600]))
def test_the_sparsest_frame_that_obeys_the_words_has_every_whole_stud_of_the_model(halves, left, wide, spacing):
    opening = WINDOW | {"x_mm": 120 * left, "width_mm": 120 * wide}
    of = wall(length=120 * halves, studs=timber(spacing), openings=[opening])
    jambs = 120 * left - 60, 120 * (left + wide) + 60
    named = [float(x) for words in extra_ties_in_words(of) if "extra" in words for x in re.findall(r"\d+", words)]
    # A framer steps out from each stud that the words fix, until the next is in reach, or the end within half a space.
    fixed, count = sorted([-spacing / 2, *jambs, *named, 120 * halves + spacing / 2]), 2 + len(named)
    for x, end in pairwise(fixed):
        while x != jambs[0] and x + spacing < end - 0.6:
            x, count = x + spacing, count + 1
    assert count >= len({stud.x for stud in geometry_of(of).studs if not jambs[0] < stud.x < jambs[1]})


def test_detailing_never_loosens_the_case():
    of = wall(openings=[WINDOW], ties=tie(1, 1, jamb_spacing_mm=180))
    assert rulebook("au", of, in_class("N2")).detailing["ties.jamb_spacing_mm"] == 180


def test_with_no_code_there_are_no_rules_and_an_unknown_one_is_refused():
    book = rulebook(None, wall(), stated(1.0))
    assert (book.check(wall()), book.detailing, book.widest_rows_mm) == ((), {}, None)
    with pytest.raises(wythe.InputError, match="au, us, uk"):
        rulebook("nz", wall(), stated(1.0))


@pytest.mark.parametrize("code", CODES)
def test_every_check_has_a_source_and_goes_into_json(code):
    for tables in ({}, {"studs": STEEL}, cavity(600)):
        for situation in (in_class("N2"), in_class("C4")):
            of = wall(openings=[WINDOW], joints_at=[3000], **tables)
            found = rulebook(code, of, situation).check(of)
            assert len({check.name for check in found}) == len(found)
            assert {check.source for check in found} <= SOURCES.keys()
            json.dumps([asdict(check) for check in found], allow_nan=False)


ORDINARY = [
    ("au", "au-brick", [{"studs": timber(450)}, {"studs": timber(600)}, cavity(600)]),
    ("us", "us-brick", [{"studs": timber("16 in")}, {"studs": timber("24 in")}, {"studs": STEEL}]),
    ("uk", "uk-brick", [{"studs": timber(400)}, {"studs": timber(600)}, {"studs": STEEL}, cavity(900)]),
]
NOT_OF_THE_LAYOUT = "Duty", "Tie strength", "Deflection", "Movement of a tie", "Whole free play"


@st.composite
def walls(draw):
    """A code, and a wall with any openings, gable, floor and movement joint."""
    code, brick, backings = draw(st.sampled_from(ORDINARY))
    bays, storeys, storey = draw(st.integers(1, 3)), draw(st.integers(1, 2)), draw(st.integers(2300, 2900))
    bay, rise = draw(st.integers(1500, 2600)), draw(st.sampled_from([0, 0, 500, 1700]))
    tables = draw(st.sampled_from(backings)) | {"ties": tie(1, 1, staggered=draw(st.booleans())), "openings": []}
    for left, floor in ((n * bay, m * storey) for n in range(bays) for m in range(storeys)):
        if draw(st.booleans()):
            x, y = draw(st.integers(130, bay - 700)), draw(st.sampled_from([0, 90, 170, 260, 600, 900]))
            width, height = draw(st.integers(250, bay - 250 - x)), draw(st.integers(300, storey - 90 - y))
            tables["openings"].append({"x_mm": left + x, "y_mm": floor + y, "width_mm": width, "height_mm": height})
    if storeys == 2:
        tables["floors"] = [{"height_mm": storey, "masonry": draw(st.sampled_from(["continuous", "shelf-angle"]))}]
    if rise:
        tables["gable"] = {"left_mm": storeys * storey, "right_mm": draw(st.sampled_from([storeys * storey, None]))}
    tables["joints_at"] = [n * bay for n in range(1, bays) if draw(st.booleans())]
    try:
        return code, wall(brick, bays * bay, storeys * storey + rise, **tables)
    except wythe.InputError:
        reject()


@seed(1)
@settings(max_examples=150, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow])
@given(walls(), st.sampled_from(["N2", "C4"]))
def test_the_detailing_makes_any_ordinary_wall_pass_at_its_widest_rows(drawn, wind_class):
    (code, plain), situation = drawn, in_class(wind_class)
    book = rulebook(code, plain, situation)
    of = detailed(code, plain, situation)
    assert [check for check in book.check(of) if not (check.passes or check.name.startswith(NOT_OF_THE_LAYOUT))] == []
    brickwork = geometry_of(of).brickwork
    joints = Counter((tie.x, round(tie.y / brickwork.half_size[1])) for tie in geometry_of(of).ties)
    for (x, row), count in joints.items():
        ceiling = min(level for level in (*brickwork.shelves, brickwork.courses) if level > row)
        is_top = not any((x, above) in joints for above in range(row + 1, ceiling))
        assert count <= (2 if is_top and of.ties.double_top_row else 1)
