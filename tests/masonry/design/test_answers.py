"""Whole designs of a narrow wall: what they answer, what they keep, and the calculation."""

import html
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import wythe
from helpers import command, command_json, mpirun
from wythe.formatting import in_units

NARROW = """
title = "<b>Narrow</b>"
wall = { length_mm = 480, height_mm = "2.4 m" }
studs = { grade = "MGP10", size = "90x45", spacing_mm = 480 }
"""
OLD = Path(__file__).with_name("format-1-design")  # of that wall in N2, by the release 0.2.0
VARIANCES = np.log1p([0.49**2, 0.15**2])  # of the logarithms of the wind and of the model error


def beta_by_hand(capacities, pressure):
    margins = np.log(capacities / (0.33 * pressure)) + (VARIANCES[0] - VARIANCES[1]) / 2
    return stats.norm.isf(stats.norm.sf(margins / np.sqrt(VARIANCES.sum())).mean())


def first_sentence(found):
    return re.split(r"\. (?=[A-Z])", found.answer)[0]


def text_of(page):
    return html.unescape(re.sub(r"(?s)<style>.*?</style>|<[^>]*>", " ", page))


@pytest.fixture(scope="module")
def wall(tmp_path_factory):
    (path := tmp_path_factory.mktemp("design") / "wall.toml").write_text(NARROW)
    return path


@pytest.fixture(scope="module")
def designed(wall):
    """With the default options and numbers of walls. Tests must not change the folder."""
    return wythe.design(wall, wind_class="N2", out=wall.parent / "out", jobs=1)


@pytest.fixture
def again(wall, designed, tmp_path):
    """Designs that wall in a copy of the folder."""
    out = shutil.copytree(designed.folder, tmp_path / "again")
    return lambda **given: wythe.design(wall, out=out, jobs=1, **given)


def test_the_second_sentence_says_that_corners_are_not_covered(designed):
    assert "this does not cover" in re.split(r"\. (?=[A-Z])", designed.answer)[1]


def test_a_calculation_can_be_written_again_in_the_other_units(designed, tmp_path):
    page = text_of(wythe.report(designed.folder, units="us", out=tmp_path).read_text())
    assert "18.9 x 94.8 in wall" in page
    with pytest.raises(wythe.InputError, match="Leave out `target`"):
        wythe.report(designed.folder, target=4.2, out=tmp_path)


def test_the_first_sentence_names_all_that_the_wall_relies_on(designed):
    sentence, chosen = first_sentence(designed), designed.chosen
    assert (chosen.tie, chosen.built_spacing_mm, chosen.complies) == ("light-duty", 258, True)
    for words in (
        "N2, more than 1.2 m from a corner",
        "light-duty ties",
        "0.36 kN in compression and 0.3 kN in tension",
    ):
        assert words in sentence
    for words in (
        "90 x 45 mm MGP10, at most 480 mm apart",
        "at most 258 mm",
        "two ties at each stud in the top row",
        "no free play",
    ):
        assert words in sentence
    assert "the studs need a design of their own, and were assumed to carry no roof load or uplift" in designed.answer
    assert chosen.ties_per_m2 == pytest.approx(10 / (0.48 * 2.408), rel=1e-4)


def test_beta_is_that_of_the_walls_and_reliability_judges_them_alike(designed):
    chosen, batch = designed.chosen, designed.folder / designed.chosen.batches["inward"]
    assert chosen.beta_inward == pytest.approx(
        beta_by_hand(wythe.open_results(batch).sustained_pressure_kpa, 0.864), abs=1e-4
    )
    for option in (chosen, designed.code_minimum):
        pressure = designed.pressure_kpa if option.weaker == "inward" else designed.suction_kpa
        found = wythe.reliability(designed.folder / option.batches[option.weaker], design_pressure_kpa=pressure)
        climate = found.climates["non-cyclonic"]
        assert climate.verdict == option.verdict
        interval = getattr(option, f"interval_{option.weaker}")
        assert climate.distribution_free.beta_interval == pytest.approx(interval, abs=1e-4)


def test_the_codes_minimum_is_shown_with_its_beta_and_heavier_options_get_no_walls(designed):
    least = designed.code_minimum
    assert (least.tie, least.built_spacing_mm, least.verdict) == ("light-duty", 516, "not met")
    assert f"has a beta of {least.beta:.2f}, and does not meet" in " ".join(designed.findings)
    heavier = designed.options[designed.options.index(designed.chosen) + 1 :]
    assert {(option.walls_inward, option.walls_outward, option.verdict) for option in heavier} == {(0, 0, "withheld")}
    assert all(option.beta <= designed.chosen.beta for option in heavier)


def test_walls_with_the_required_strength_just_meet_the_target(designed, again):
    chosen = designed.chosen
    case = wythe.load_case(
        designed.folder / chosen.batches["inward"] / "case.toml",
        {"ties.declared_compression_kn": chosen.required_compression_kn},
    )
    walls = wythe.run(case, samples=100, seed=2, jobs=1)
    assert 3.7 <= beta_by_hand(walls.sustained_pressure_kpa, 0.864) <= 4.2
    calmer = again(wind_class="N1", ties=[chosen.tie], spacing_mm=[chosen.spacing_mm]).chosen
    assert calmer.required_compression_kn < 0.85 * chosen.required_compression_kn


def test_an_option_that_breaks_a_rule_is_chosen_only_as_a_departure(again):
    given = {"wind_class": "N1", "ties": ["medium-duty"], "spacing_mm": [700]}
    refused, departing = again(**given), again(**given, depart=True)
    assert (refused.chosen, refused.shown.verdict, refused.shown.complies) == (None, "met", False)
    assert first_sentence(refused).startswith("Do not build from this: every option breaks a rule")
    assert first_sentence(departing).startswith("Only if the authority accepts a departure")
    assert "vertical spacing (688 mm, against at most 600 mm)" in first_sentence(departing)


def test_what_governs_and_the_advice_come_from_trying_each_change(wall, designed):
    assert designed.chosen.governs == "ties"
    weak_studs = {"studs.size": "70x20"}
    found = wythe.design(wall, overrides=weak_studs, wind_class="N3", ties=["heavy-duty"], spacing_mm=[600], jobs=1)
    gains = {trial.change: trial.gain for trial in found.trials}
    assert (found.chosen, found.shown.governs) == (None, "studs")
    assert gains["90 x 20 mm studs"] > 0.25 > 0.1 > gains["ties 50% stronger"]
    assert "jamb" not in " ".join(found.findings)


def test_given_rows_are_judged_and_never_replaced_in_silence(wall):
    corroded = [{"kind": "corroded_ties", "section_loss": 0.4}]
    old = {"ties": {"type": "light-duty", "above_courses": [6, 12, 18, 24]}, "defects": corroded}
    found = wythe.design(wall, overrides=old, wind_class="N1", ties=["heavy-duty"], spacing_mm=[516], jobs=1)
    given = next(option for option in found.options if option.tie == "light-duty")
    assert (given.given_rows, given.ties, given.verdict) == (True, 4, "not met")
    assert re.match(
        r"The 4 light-duty ties that were given miss the target.*This design replaces them", found.findings[0]
    )
    assert found.answer.startswith("The ties that were given are not adequate: in wind class N1")
    assert list(found.hand_check[4][1:]) == ["0.57", "0.57"]  # 60% of the section, of the 95% that are there
    assert "40% of their section" in text_of(wythe.report(found).read_text())


def test_returns_carry_no_framed_wall_unless_the_first_sentence_says_so(wall):
    given = {"overrides": {"supports": {"left": "return", "right": "return"}}, "jobs": 1, "samples": 30}
    given |= {"pressure_kpa": 1.5, "code": "none", "ties": ["light-duty"], "spacing_mm": [600]}
    assert wythe.design(wall, **given).chosen is None
    counted = wythe.design(wall, count_returns=True, **given)
    assert counted.chosen.complies is None
    assert re.match("Only if the local code's rules.*left and right edges are shown to be held", counted.answer)


def test_the_first_sentence_has_the_supports_and_the_play_that_were_relied_on_and_the_second_a_return(wall):
    tie = {"declared_compression_kn": "400 lbf", "declared_tension_kn": "300 lbf", "stiffness_kn_per_mm": "3000 lbf/in"}
    changes = {
        "studs.supports_mm": [0, 1200, 2408],
        "ties": tie | {"free_play_mm": "0.02 in"},
        "supports.left": "return",
    }
    found = wythe.design(wall, overrides=changes, wind_class="N1", spacing_mm=[600], jobs=1)
    assert "held at 0, 1200, 2408 mm up" in first_sentence(found)
    assert "ties in all. The wall has a return: if that is an outside corner, this does not cover" in found.answer
    for words in ("400 lbf in compression and 300 lbf", "3000 lbf/in", "at most 0.04 in of free play"):
        assert words in in_units(found.answer, us=True)


def test_every_wall_at_hand_is_used_and_a_second_site_keeps_the_first(designed, again):
    found = again(wind_class="N6", ties=["light-duty"], spacing_mm=[300], samples=30)
    before = designed.chosen
    assert (found.shown.walls_inward, found.chosen) == (before.walls_inward, None)
    assert before.walls_inward > 30
    (kept,) = found.folder.glob("design-*.json")
    assert json.loads(kept.read_text())["answer"] == designed.answer
    assert again(wind_class="N2").answer == designed.answer
    assert [path.name for path in found.folder.glob("design-*.json")] == [
        "design-wind-class-n6-more-than-1.2-m-from-a-corner.json"
    ]


def test_progress_counts_the_walls_that_are_still_to_be_asked_for(wall):
    told = []
    wythe.design(
        wall,
        wind_class="N6",
        ties=["light-duty"],
        spacing_mm=[600],
        code="none",
        jobs=1,
        progress=lambda *of: told.append(of),
    )
    assert all(done < wanted for done, wanted in told[:-1])
    assert told[-1][0] == told[-1][1] > 60
    assert told[0][1] > told[-1][1] / 2


def test_a_target_over_fifty_years_is_judged_over_them(designed, again):
    found = again(wind_class="N2", target=2.3, target_years=50, ties=["medium-duty"], spacing_mm=[600])
    capacities = wythe.open_results(found.folder / found.chosen.batches["inward"]).sustained_pressure_kpa
    errors = stats.lognorm(np.sqrt(VARIANCES[1]), scale=np.exp(-VARIANCES[1] / 2)).ppf((np.arange(4000) + 0.5) / 4000)
    wind = stats.lognorm(np.sqrt(VARIANCES[0]), scale=0.33 * 0.864 * np.exp(-VARIANCES[0] / 2))
    assert found.chosen.beta_inward == pytest.approx(
        stats.norm.isf(1 - np.mean(wind.cdf(np.outer(errors, capacities)) ** 50)), abs=0.01
    )
    assert "against 2.3 in 50 years" in found.answer


def test_another_wind_uses_the_same_walls_and_ranks_give_the_same_answer(wall, designed, tmp_path):
    line = "design", wall, "--pressure", "90 psf", "--ties", "heavy-duty", "--spacing", "600 mm", "--units", "us"
    found = command_json(*line, "--jobs", 1, "--out", tmp_path / "alone")
    assert (found["chosen"], found["pressure_kpa"]) == (None, pytest.approx(4.3092, abs=1e-4))
    assert {"name", "limit", "provided", "passes"} <= found["options"][0]["rules"][0].keys()
    assert "Australian" in " ".join(found["caveats"])
    ranks = command_json(*line, "--out", tmp_path / "ranks", launcher=mpirun(2))
    assert (ranks["options"], ranks["trials"]) == (found["options"], found["trials"])
    page = (tmp_path / "alone" / "report.html").read_text()
    assert "psf" in page
    assert "kPa" not in re.sub(r'src="[^"]*"', "", page)


def test_the_calculation_has_its_title_block_and_marks_each_input(designed, tmp_path):
    page = wythe.report(designed, out=tmp_path, project='</style><i>"A"', author="A. N. Author").read_text()
    assert '<i>"A' not in page
    assert "<b>Narrow" not in page
    assert "A. N. Author" in page
    assert (
        page.index("wall with light-duty ties") < page.index("Never checked against a test") < page.index("<section>")
    )
    for basis in ("<b>published</b>", "<b>assumed</b>", "AS 4055:2021", "counter(pages)"):
        assert basis in page
    assert json.loads((designed.folder / "design.json").read_text())["chosen"]["spacing_mm"] == 300


def test_the_calculation_is_in_an_engineers_words_and_can_be_checked_by_hand(designed, tmp_path):
    text = text_of(wythe.report(designed, out=tmp_path).read_text())
    assert not re.findall(r"--[a-z]+|\b[a-z]+_[a-z_]+\b|withheld|neutral", text)
    assert "Housing Provisions 5.6.5" in text
    rows = {name.partition(",")[0]: inward for name, inward, _ in designed.hand_check}
    assert rows["Force on a tie if all share alike"] == f"{0.864 * 0.48 * 0.258:.3f} kN"
    assert rows["Pressure that breaks a mean stud alone"] == f"{8e3 * 32 * 45 * 90**2 / 6 / (480 * 2408**2):.2f} kPa"
    assert float(rows["Beta if all were lognormal"]) == pytest.approx(designed.chosen.beta_inward, abs=0.2)


def test_a_design_of_an_earlier_release_opens_with_a_warning_and_can_be_made_again(wall, tmp_path):
    folder, stored = shutil.copytree(OLD, tmp_path / "old"), json.loads((OLD / "design.json").read_text())
    done = command("summary", folder, "--json")
    assert "out of date" in done.stderr
    found = json.loads(done.stdout)
    assert (found["answer"], found["chosen"]["beta_inward"]) == (stored["answer"], stored["chosen"]["beta_inward"])
    printed = command("summary", folder).stdout
    assert printed.index("do not build from it") < printed.index("Use light-duty")
    with pytest.warns(wythe.InputWarning, match="out of date"):
        page = wythe.report(folder).read_text()
    assert page.index("do not build from it") < page.index("Use light-duty") < page.index("98% interval")
    fresh = wythe.design(wall, wind_class="N2", ties=["light-duty"], spacing_mm=[600], jobs=1, out=folder)
    assert (fresh.chosen, fresh.out_of_date) == (None, False)
    assert (folder / "report-out-of-date.html").read_text() == page
    assert len(wythe.open_results(folder / stored["chosen"]["batches"]["inward"]).sample) == 30
