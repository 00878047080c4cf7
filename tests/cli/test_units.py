"""--units us, wherever a quantity is shown. 1 kPa is 20.885 psf, 1 kN is 224.81 lbf, and 1 in is 25.4 mm."""

import html
import re

import pytest

import wythe
from helpers import command
from wythe.formatting import table_in_units
from wythe.plots.us_units import relabel_in_us_units

from matplotlib.figure import Figure

METRIC = re.compile(r"\b(kPa|kN|MPa|mm)\b")


def test_a_bare_figure_is_converted_by_the_heading_of_its_column_or_row():
    table = [["Key", "Mean (kPa)", "COV"], ["a", "1.00 to 2.00", "0.10"]]
    assert table_in_units(table, us=True) == [["Key", "Mean (psf)", "COV"], ["a", "20.9 to 41.8", "0.10"]]
    table = [["", "Site"], ["Strength for beta 3.7 (kN)", "1.000"], ["Beta", "4.10"]]
    assert table_in_units(table, us=True) == [["", "Site"], ["Strength for beta 3.7 (lbf)", "224.8"], ["Beta", "4.10"]]
    assert table_in_units(table, us=False) == table


def test_an_axis_gets_round_ticks_in_us_units_at_the_right_places():
    axes = Figure().subplots()
    axes.set(xlim=(0, 127), xlabel="Deflection (mm)", ylabel="Share (%)", title="At 1 kPa")
    relabel_in_us_units(axes.figure)
    axes.figure.draw_without_rendering()
    ticks = {label.get_text(): label.get_position()[0] for label in axes.get_xticklabels()}
    assert ticks["2"] == pytest.approx(50.8)
    assert (axes.get_xlabel(), axes.get_ylabel(), axes.get_title()) == ("Deflection (in)", "Share (%)", "At 20.9 psf")


def test_no_command_shows_a_metric_unit(small_case, small_batch, tmp_path):
    folder, sweep = small_batch.folder, ("--vary", "joints.friction=0.75", "--samples", 2, "--jobs", 1)
    for line in (
        ("check", small_case),
        ("solve", small_case),
        ("summary", folder),
        ("reliability", folder),
        ("reliability", folder, "--design-pressure", "30 psf"),
        ("demand", folder, "--coefficient", 1),
        ("sweep", small_case, *sweep, "--out", tmp_path),
        ("bracing", "house-s11"),
        ("ties",),
    ):
        done = command(*line, "--units", "us")
        assert done.returncode == 0, done.stderr
        assert not METRIC.findall(done.stdout), line


def test_a_report_shows_none_but_in_its_table_of_case_keys(small_batch, tmp_path):
    page = wythe.report(small_batch, out=tmp_path, units="us").read_text()
    text = html.unescape(re.sub(r"<[^>]*>", " ", page.partition("</style>")[2].partition("<h2>Inputs")[0]))
    assert not METRIC.findall(text)
    assert f"{20.885 * small_batch.capacities_kpa.mean():.1f} psf" in text


def test_panels_that_share_a_label_are_converted_together():
    figure = Figure()
    panels = figure.subplots(1, 2)
    figure.supylabel("Height (m)")
    relabel_in_us_units(figure)
    assert figure.get_supylabel() == "Height (ft)"
    assert [axes.yaxis.get_major_formatter()(3.048, 0) for axes in panels] == ["10", "10"]


def test_a_walls_pictures_and_captions_are_in_the_units_that_are_shown(small_case, tmp_path):
    pictures = {}
    for units in ("us", "metric"):
        assert command("check", small_case, "--units", units, "--out", tmp_path / f"{units}.png").returncode == 0
        pictures[units] = (tmp_path / f"{units}.png").read_bytes()
    assert pictures["us"] != pictures["metric"]
    assert command("solve", small_case, "--units", "us", "--out", tmp_path).returncode == 0
    assert re.search(r"at its peak, [\d.]+ psf", (tmp_path / "open_in_paraview.py").read_text())


def test_a_report_does_not_convert_a_walls_number(small_batch, tmp_path):
    page = wythe.report(small_batch, units="us", out=tmp_path).read_text()
    weakest = small_batch.sample[small_batch.peak_pressure_kpa.argmin()]
    assert re.search(rf"Weakest, at [\d.]+ psf: wall {weakest}\b(?!\.\d)", page)


def test_a_design_pressure_that_seems_to_be_in_psf_is_warned_of(small_batch):
    assert '"21 psf"' in " ".join(wythe.reliability(small_batch, design_pressure_kpa=21).warnings)
