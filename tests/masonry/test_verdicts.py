"""What a verdict under wind judges, what it says of itself, and when it is withheld."""

import re
import shutil

import pytest

import wythe
from helpers import assert_refused, case, command, command_json
from wythe.masonry.results.summary import wall_summary_rows

TWO_STOREYS = {
    "wall.courses": 56,
    "ties.above_courses": [3, 9, 15, 21, 27, 27, 31, 37, 43, 49, 55, 55],
    "studs.supports_mm": [86, 2408, 4730],
}


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    return wythe.run("veneer-inward", jobs=1, out=tmp_path_factory.mktemp("reference"))


def stated(overrides, **options):
    return wythe.reliability(case(overrides), mean_kpa=2.71, cov=0.13, **options)


def test_the_tie_rule_takes_the_height_of_one_storey():
    assert stated(TWO_STOREYS).nominal_pressure_kpa == pytest.approx(0.95 * 0.36 / (0.2 * 2.398 * 0.6))


def test_the_tie_rule_is_refused_or_warned_of_outside_its_scope():
    with pytest.raises(wythe.InputError, match="studs cantilever"):
        stated({"wall.height_mm": 5700})
    assert "at most 600 mm" in " ".join(stated({"studs.spacing_mm": 800}).warnings)
    assert "top row of ties is single" in " ".join(stated({"ties.above_courses": [3, 9, 15, 21, 27]}).warnings)


def test_the_reference_wall_gets_a_verdict_that_says_what_it_judged(reference):
    found = wythe.reliability(reference)
    assert [climate.verdict for climate in found.climates.values()] == ["met", "met"]
    printed = " ".join(command("reliability", reference.folder).stdout.split())
    page = wythe.report(reference).read_text().replace("&#39;", "'")
    for words in ("says nothing of any site", "inward pressure only", "Australian", "Never checked", "DIANA"):
        assert words in printed
        assert page.index(words) < page.index("<section>")
    assert re.search(r"Assumed inputs: the ties' law in compression.*Measured.*flexural_bond_mpa", printed)
    assert "the bond strength" not in found.caveats[0]


def test_an_input_that_is_overridden_is_no_longer_measured():
    assert case({"joints.flexural_bond_mpa.mean": 0.6}).design.measured_inputs == ()
    with pytest.raises(wythe.InputError, match="measured_inputs"):
        case({"design.measured_inputs": ["ties.tensoin"]})


def test_a_verdict_on_few_walls_is_withheld(small_batch):
    found = wythe.reliability(small_batch, design_pressure_kpa=0.1)
    assert {climate.verdict for climate in found.climates.values()} == {"withheld"}
    assert not any(target["met"] for target in found.climates["cyclonic"].targets)


def test_a_verdict_that_needs_overstressed_studs_is_not_met(reference, tmp_path):
    folder = shutil.copytree(reference.folder, tmp_path / "batch")
    header, *rows = (line.split(",") for line in (folder / "samples.csv").read_text().splitlines())
    for row in rows:
        row[header.index("stud_overstress_kpa")] = f"{float(row[header.index('peak_pressure_kpa')]) / 3:.4f}"
    (folder / "samples.csv").write_text("".join(",".join(row) + "\n" for row in (header, *rows)))
    found, whole = (wythe.reliability(each).climates["non-cyclonic"] for each in (folder, reference))
    assert found.verdict == "marginal"
    assert re.search(r"mean capacity.*which is too high", command("summary", folder).stdout)
    assert found.calibrated_phi == pytest.approx(whole.calibrated_phi / 3, rel=0.01)
    assert found.beta_with_model_scatter is None or found.beta_with_model_scatter < found.beta


def test_a_tie_that_is_stronger_than_its_class_says_so_with_its_result():
    found = command("solve", "house-wall", "--set", "analysis.deflection_limit_mm=0.1").stdout
    assert "modelled with 1.04 kN in compression, but the class promises only 0.36 kN" in " ".join(found.split())


def test_a_model_error_without_scatter_is_warned_of_with_the_beta_that_scatter_gives():
    found = stated({"design": {}})
    scattered = stated({"design.model_error": {"distribution": "lognormal", "mean": 1.0, "cov": 0.15}})
    assert found.climates["cyclonic"].beta_with_model_scatter == pytest.approx(scattered.climates["cyclonic"].beta)
    assert "no scatter" in found.warnings[0]
    assert scattered.warnings == ()


def test_a_report_takes_one_pressure_for_each_batch(small_batch, tmp_path):
    line = "report", small_batch.folder, small_batch.folder, "--out", tmp_path
    command_json(*line, "--design-pressure", 1.35, "--design-pressure", 1.95)
    assert re.findall(r"pressure is ([\d.]+) kPa", (tmp_path / "report.html").read_text()) == ["1.350", "1.950"]
    assert_refused(command(*line, *["--design-pressure", 1] * 3), "3 times for 2")


@pytest.mark.parametrize(
    "line",
    [
        "reliability veneer-inward --mean 2 --cov 0.1 --design-pressure 1 --design-pressure=2",
        "solve veneer-inward --seed 1 --seed 2",
        "check veneer-inward --set wall.courses=28 --set wall.courses=30",
    ],
)
def test_no_repeated_option_is_dropped(line):
    assert_refused(command(*line.split()), "is given twice")


def test_a_sweep_of_ratings_says_that_they_set_the_load(small_case, tmp_path):
    vary = "--vary", "ties.rated_compression_kn=0.36,1.8", "--vary", 'title=["=1+1"]'
    done = command("sweep", small_case, *vary, "--samples", 5, "--jobs", 1, "--out", tmp_path)
    assert "raises the load and not the strength" in " ".join(done.stdout.split())
    assert "1.8 kN is 173% of the tie's mean strength" in done.stderr
    assert ",'=1+1," in (tmp_path / "sweep.csv").read_text()


def test_the_direction_shown_is_the_cases(small_case, tmp_path):
    results = wythe.run(wythe.load_case(small_case, {"load.direction": "outward"}), samples=5, out=tmp_path)
    assert results.summary()["title"].endswith("outward pressure")
    assert "inward" not in re.sub(r'src="[^"]*"', "", wythe.report(results).read_text())


def test_a_long_veneer_with_a_window_is_flagged_for_its_studs():
    kept_whole = {"wall.length_mm": 4800, "studs.beyond_strength": "flag", "studs.jamb_studs": 1}
    wall = wythe.solve(case(kept_whole, "veneer-window"))
    assert wall.stud_overstress_kpa < wall.highest_pressure_kpa
    assert "too high" in dict(wall_summary_rows(wall, case(kept_whole, "veneer-window")))["peak"]
