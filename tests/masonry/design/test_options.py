"""What a design tries, before any wall is solved: the cautious case, the ties, the layouts and their rules."""

import re
import warnings
from itertools import pairwise
from pathlib import Path

import pytest

import wythe
from helpers import assert_refused, command
from wythe.cases.files import case_text
from wythe.cases.masonry.geometry import geometry_of
from wythe.cli.options import overrides_of
from wythe.codes.targets import USUAL
from wythe.formatting import in_units
from wythe.masonry.design import wording
from wythe.masonry.design.options import Options
from wythe.masonry.design.safe_side import SafeSide
from wythe.masonry.design.site import SiteInputs, site_of
from wythe.studies.analyses import analyses_named

N3 = {"wind_class": "N3"}


def options(site, case="house-wall", overrides=None, ties=None, code=None, depart=False):
    wall = SafeSide(case, overrides or {})
    return Options(wall, site_of(SiteInputs(**site), False, USUAL), code, ties, False, depart)


def broken(option):
    return {rule.name for rule in option.rules if not rule.passes}


@pytest.mark.parametrize("ties", [None, ["own"], ["light-duty"]])
def test_a_duty_class_is_a_tie_that_only_just_meets_it(ties):
    light = options(N3, ties=ties).tried(None)[0]
    assert (light.tie, light.strengths_kn, broken(light)) == ("light-duty", (0.36, 0.30), {"Duty of the ties"})
    assert max(wythe.load_case("house-wall").ties.compression.force_kn) == 1.04


@pytest.mark.filterwarnings("ignore:.*A rating sets")
def test_a_stronger_tie_counts_once_it_is_declared_or_measured_and_a_factor_is_on_the_class():
    def strengths(overrides):
        return options(N3, overrides=overrides).tried(None)[0].strengths_kn

    assert strengths({"ties.declared_compression_kn": 0.9, "ties.declared_tension_kn": 1.4}) == (0.9, 1.4)
    assert strengths({"design.measured_inputs": ["ties"]}) == (1.04, 1.32)
    assert strengths({"ties.strength_factor.mean": 0.5}) == (0.18, 0.15)


def test_a_design_doubts_the_ties_ductility_unless_their_law_is_measured():
    def ductility(overrides, **given):
        return options(N3, overrides=overrides, **given).tried(None)[0].ties.ductility_factor

    assert (ductility({}).mean, ductility({}).between_walls_cov) == (1, 0.3)
    assert ductility({"design.measured_inputs": ["ties"]}) is None
    assert [ductility({"ties.ductility_factor": f}, ties=["medium-duty"]) for f in (0.5, 2)] == [0.5, 1]


def test_a_design_takes_less_of_a_wall_that_the_masonry_governs_unless_the_model_error_is_measured():
    assert SafeSide("house-wall", {}).case.design.masonry_factor == 0.7
    assert SafeSide("house-wall", {"design.measured_inputs": ["design.model_error"]}).case.design.masonry_factor is None


def test_the_codes_extra_ties_are_laid_out_unless_a_departure_keeps_the_cases_own():
    single = {"ties.double_top_row": False}
    laid_out = options(N3, overrides=single).at("medium-duty", 600)
    assert laid_out.complies
    beside = sorted({tie.y for tie in geometry_of(laid_out.case).ties if tie.x == 1740 and 600 < tie.y < 2300})
    assert max(high - low for low, high in pairwise(beside)) <= 300
    kept = options(N3, overrides=single, depart=True).at("medium-duty", 600)
    assert broken(kept) == {"Ties at each stud in the top row"}


def test_no_tie_is_laid_out_level_with_a_head_or_a_sill():
    for spacing in (258, 344, 430, 516):
        ties = geometry_of(options(N3).at("medium-duty", spacing).case).ties
        assert not [tie for tie in ties if 1800 < tie.x < 3000 and tie.y in (860, 2064)]


def test_spacings_beyond_the_code_are_flagged():
    (wide,) = options({"wind_class": "N1"}, overrides={"studs.spacing_mm": 900}, ties=["light-duty"]).tried([900])
    assert broken(wide) >= {"Horizontal spacing", "Vertical spacing"}


@pytest.mark.parametrize("wind_class", ["N4", "N5", "N6", "C4"])
def test_the_housing_code_is_not_quoted_beyond_its_scope(wind_class):
    book = options({"wind_class": wind_class}).book
    assert (book.name, book.least_duty) == ("AS 3700", None)
    assert "housing code does not apply" in book.not_applying[0]


@pytest.mark.parametrize(
    ("case", "ties", "asked", "code"),
    [
        ("house-wall", ["uk-timber-frame"], None, "uk"),
        ("house-wall", None, None, "au"),
        ("us-veneer", None, None, "us"),
        ("uk-cavity-wall", None, None, "uk"),
        ("house-wall", None, "US", "us"),
        ("house-wall", None, "none", None),
    ],
)
def test_a_stated_pressure_has_the_code_of_its_ties_or_bricks(case, ties, asked, code):
    found = options({"pressure_kpa": 0.8}, case, ties=ties, code=asked)
    assert found.code == code
    assert any(option.complies is (code and True) for option in found.tried(None))


def test_rows_that_the_case_gives_are_an_option_with_no_tie_added():
    old = {"openings": [], "wall.length_mm": 1800, "ties": {"type": "light-duty", "above_courses": [6, 12, 18, 24]}}
    found = options({"wind_class": "N2"}, overrides=old)
    assert found.as_given() in found.tried([516])
    assert found.as_given().count == 16


def test_on_a_frame_the_edges_are_free_unless_they_are_counted_on():
    held = {"supports": {"left": "return", "right": "pinned", "top": "pinned", "base": "flashing"}}
    free = SafeSide("house-wall", held).case.supports
    assert (free.left, free.right, free.top, free.base) == ("free", "free", "free", "flashing")
    assert SafeSide("house-wall", held, count_returns=True).case.supports.left == "return"
    assert SafeSide("uk-cavity-wall", {}).held_edges == ["left", "right", "top"]  # the last is the inner leaf's


def test_a_layout_is_the_given_one_if_its_ties_are_in_the_same_places():
    site = {"wind_speed": "115 mph", "exposure": "B", "roof_height": "15 ft"}
    window = {"x_mm": "33 in", "y_mm": "42 in", "width_mm": "30 in", "height_mm": "36 in"}
    found = options(site, "us-veneer", {"wall.length_mm": "8 ft", "wall.height_mm": "8 ft", "openings": [window]})
    assert [found.as_given().is_built_as(each) for each in found.tried([609.6, 406.4])] == [True, False]


def test_the_specification_bounds_the_studs_and_the_corner_zones():
    """ASCE 7's zone is 0.4 of the roof's height."""
    wall = SafeSide("us-veneer", {"wall.length_mm": "16 ft"})
    site = site_of(SiteInputs(wind_speed="115 mph", exposure="B", roof_height="15 ft"), True, USUAL)
    assert "not cover the 72 in next to it" in in_units(wording.corner_warning(wall, site), us=True)
    assert "at most 16 in apart and within 8 in of each end" in in_units(wording.backing(wall.case), us=True)


def test_what_a_case_leaves_neutral_is_made_cautious_unless_it_is_meant():
    cautious = SafeSide("veneer-inward", {})
    case = cautious.case
    assert (case.studs.beyond_strength, case.ties.strength_factor.between_walls_cov, cautious.offset) == (
        "fail",
        0.15,
        0.1,
    )
    assert (case.design.model_error.mean, case.design.model_error.cov, case.defects[0].kind) == (
        1,
        0.15,
        "missing_ties",
    )
    meant = {"studs.beyond_strength": "flag", "ties.offset_fraction": 0, "defects": [], "design.model_error.cov": 0.05}
    meant |= {"ties.ductility_factor": 1, "design.masonry_factor": 1}
    plain = SafeSide("veneer-inward", meant | {"design.measured_inputs": ["ties.strength_factor"]})
    assert (plain.assumptions, plain.offset, plain.case.design.model_error.cov) == ({}, 0, 0.05)
    assert len(list(plain.less_cautious())) == 8


def test_corrosion_means_the_same_in_an_override_as_in_the_file(tmp_path):
    corroded = {"defects": [{"kind": "corroded_ties", "section_loss": 0.4}]}
    (file := tmp_path / "wall.toml").write_text(case_text(wythe.load_case("house-wall", corroded)))
    overridden = SafeSide("house-wall", corroded)
    assert overridden.case.defects == SafeSide(file, {}).case.defects
    assert [(each.kind, each.fraction) for each in overridden.case.defects[1:]] == [("missing_ties", 0.05)]
    assert len(overridden.identity.defects) == 1  # as in the folders of 0.2.0
    assert len(SafeSide("house-wall", corroded | {"design.measured_inputs": ["defects"]}).case.defects) == 1


@pytest.mark.parametrize(
    ("overrides", "said"),
    [
        ({}, []),
        ({"design.model_error.cov": 0.2, "design.masonry_factor": 0.6, "ties.offset_fraction": 0.3}, []),
        ({"design.model_error": 0.9}, ["the model's error scatters with a COV of 0, not 0.15"]),
        ({"ties.strength_factor": 0.8}, ["ties scatter between walls with a COV of 0, not 0.15"]),
        ({"design.model_error.mean": 0.9, "ties.strength_factor.mean": 0.8}, []),
        ({"defects": []}, ["no tie is missing, not 5%"]),
        (
            {"defects": [{"kind": "missing_ties", "y_mm": [0, 900]}]},
            ["only the ties that were named are missing, not 5% all over"],
        ),
    ],
)
def test_a_cautious_assumption_is_never_lifted_in_silence(overrides, said):
    assert list(SafeSide("house-wall", overrides).less_cautious()) == said


@pytest.mark.parametrize("case", ["house-wall", "us-veneer", "veneer-inward"])
def test_each_setting_in_the_manuals_table_of_assumptions_lifts_one(case):
    page = (Path(__file__).parents[3] / "docs" / "design.md").read_text(encoding="utf-8")
    settings = re.findall(r'^\|.*`--set "?([^`"]+)"?`', page, re.MULTILINE)
    assert len(settings) == 7
    for setting in settings:
        assert list(SafeSide(case, overrides_of([setting])).less_cautious()), setting


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"case": "panel-two-way"}, "studs: is missing"),
        ({"ties": ["strong"]}, "not in the library"),
        ({"spacing_mm": [0.6]}, "Check its unit"),
        ({"spacing_mm": [24], "units": "us"}, "Give its unit"),
        ({"samples": 10}, "`samples`"),
        ({"code": "nz"}, "au, us, uk, or none"),
        ({"target": "rc9"}, "en1990-rc2"),
        ({"target_years": 50}, "needs `target`"),
        ({"target": "asce7-ii", "target_years": 1}, "stated for 50"),
    ],
)
def test_a_design_that_cannot_be_made_is_refused_before_any_wall(given, words):
    with pytest.raises(wythe.InputError, match=words):
        wythe.design(**{"case": "house-wall", "wind_class": "N3"} | given)


def test_a_case_that_is_only_for_a_design_can_be_checked(tmp_path):
    (wall := tmp_path / "wall.toml").write_text(
        'wall = { length_mm = 480, height_mm = 2400 }\nstuds = { grade = "MGP10", size = "90x45", spacing_mm = 480 }'
    )
    cases_to_check = analyses_named("masonry").cases_to_check
    with pytest.warns(wythe.InputWarning, match="only `wythe design` or `assess` can use it"):
        assert cases_to_check(wall, {})[""].ties.type == "light-duty"
    with warnings.catch_warnings(action="error"):
        assert cases_to_check("house-wall", {}) == {"": wythe.load_case("house-wall")}


def test_the_command_line_still_names_flags(tmp_path):
    assert_refused(command("design", "house-wall", "--wind-class", "N9", "--out", tmp_path), "--wind-class: is N9")
