"""Folders that were begun when the library's names stood for other values."""

import json
import shutil
import tomllib
import warnings
from pathlib import Path

import numpy as np
import pytest

import wythe
from wythe.store.manifest import case_to_resume, solver_digest

STORED = Path(__file__).parent / "format-1-named"
WALL = STORED / "wall.toml"

pytestmark = pytest.mark.filterwarnings("ignore:.*another solver")


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(STORED, tmp_path / "old")


def strength(case):
    return case.studs.strength_mpa.mean, case.studs.strength_mpa.cov, case.studs.strength_stiffness_correlation


def test_a_batch_goes_on_with_its_stored_values_and_says_which_have_changed(old):
    changes = r"mean = 24\.7 \(30\.0 there\).*cov = 0\.25 \(0\.35 there\).*correlation = 0\.8 \(none there\)"
    with pytest.warns(wythe.InputWarning, match=changes):
        results = wythe.run(WALL, out=old / "run", samples=2, jobs=1)
    assert (len(results.sample), strength(results.case)) == (2, (30, 0.35, None))
    assert (old / "run/case.toml").read_bytes() == (STORED / "run/case.toml").read_bytes()


def test_a_sweep_of_names_goes_on_at_every_point(old):
    base, sizes = wythe.load_case(WALL, {"studs.grade": "MGP12"}), {"studs.size": ["90x45", "190x45"]}
    with pytest.warns(wythe.InputWarning, match="before the library had"):
        batches = wythe.sweep(base, sizes, out=old / "sweep", samples=2)
    assert [(len(each.sample), strength(each.case)) for each in batches] == [(2, (53, 0.35, None))] * 2


def test_an_incremental_dynamic_analysis_goes_on(old):
    pulse = wythe.Record("pulse", 0.01, np.sin(np.linspace(0, 2 * np.pi, 21)))
    with pytest.warns(wythe.InputWarning, match="before the library had"):
        wythe.ida(WALL, pulse, out=old / "ida", limit_g=0.1, precision=0.5, walls=2)
    assert len((old / "ida/samples.csv").read_text().splitlines()) == 3


@pytest.mark.parametrize(
    "change",
    [
        {"studs.strength_mpa.mean": 26},
        {"studs.strength_mpa.cov": 0.2},
        {"studs.strength_stiffness_correlation": 0.5},
        {"studs.grade": "C24"},
        {"studs.size": "140x45"},
        {"joints.friction": 0.6},
    ],
    ids=str,
)
def test_a_users_own_change_is_still_refused(old, change):
    with pytest.raises(wythe.InputError, match=next(iter(change))):
        wythe.run(wythe.load_case(WALL, change), out=old / "run", samples=2, jobs=1)


def test_a_users_own_stored_value_stands_only_while_it_is_still_given(old):
    stored = old / "run/case.toml"
    stored.write_text(stored.read_text().replace("mean = 30.0", "mean = 21.0"))
    with pytest.raises(wythe.InputError, match=r"strength_mpa\.mean: is 21\.0 there"):
        wythe.run(WALL, out=old / "run", samples=2, jobs=1)
    with pytest.warns(wythe.InputWarning, match="before the library had"):
        resumed = case_to_resume(old / "run", wythe.load_case(WALL, {"studs.strength_mpa.mean": 21}))
    assert strength(resumed) == (21, 0.35, None)


def test_the_former_values_in_a_folder_of_this_release_were_the_users(old):
    path = old / "run/run.json"
    versions = {"wythe": wythe.__version__, "solver": solver_digest()}
    path.write_text(json.dumps(json.loads(path.read_text()) | {"versions": versions}))
    with pytest.raises(wythe.InputError, match="strength_mpa"):
        wythe.run(WALL, out=old / "run", samples=2, jobs=1)


@pytest.mark.parametrize("folder", ["run", "sweep/point-001"])
def test_a_stored_case_loads_as_it_was_written_and_without_warnings(folder):
    with warnings.catch_warnings(action="error"):
        studs = wythe.load_case(path := STORED / folder / "case.toml").studs
    assert studs.model_dump(mode="json", exclude_none=True) == tomllib.loads(path.read_text())["studs"]


def test_a_sweep_that_is_given_for_a_batch_points_to_its_own_batches():
    with pytest.raises(wythe.InputError, match=r"sweep\.csv.*point-000"):
        wythe.open_results(STORED / "sweep")
