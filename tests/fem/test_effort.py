"""Counts of iterations, which unlike seconds do not depend on the machine's speed.

Rounding can change the order of events, and with it a count by up to about half. Each bound leaves room for that,
and is well below what the wall needs if slip is not kept between rounds, and every step is balanced in full.
"""

from types import SimpleNamespace

import numpy as np
import pytest

from helpers import case, drawn, sets_a_result, trace
from specimens.random_walls import random_house_wall
from wythe.fem.masonry.pushover import push
from wythe.fem.solvers import equilibrium, path
from wythe.masonry.design.safe_side import SafeSide
from wythe.masonry.push import settings_of
from wythe.masonry.results.states import Watcher


def pushed(of, sample):
    return push(drawn(of, sample).wall(), settings_of(of))


def test_a_long_wall_needs_few_iterations():
    outcome = pushed(case({"wall.units_long": 40, "studs.spacing_mm": 600}), 0)
    assert outcome.status == "peaked"
    assert outcome.effort.iterations < 2200


def test_a_wall_whose_cracks_flutter_needs_few_iterations():
    outcome = pushed(random_house_wall(4), 4)
    assert outcome.status == "peaked"
    assert outcome.effort.iterations < 10_000


def test_a_wall_with_returns_needs_few_iterations():
    """In short steps that are each balanced in full, it takes tens of thousands."""
    outcome = pushed(random_house_wall(1), 1)
    assert outcome.status == "peaked"
    assert outcome.effort.iterations < 8000


def test_a_wall_that_slides_on_near_its_top_is_not_followed_in_short_steps():
    """Those take about 20,000 iterations."""
    outcome = pushed(random_house_wall(11), 11)
    assert outcome.status == "peaked"
    assert outcome.effort.iterations < 15_000


def test_a_step_that_will_not_settle_is_left_and_the_wall_says_so(monkeypatch):
    of = case({"wall.length_mm": 1200}, "panel-returns")
    whole, _ = trace(of, lambda wall, point: 0, 0)
    monkeypatch.setattr(equilibrium, "_MOST_RESIDUALS", 0)
    monkeypatch.setattr(path, "_PATIENCE", 0)
    hurried, seen = trace(of, lambda wall, point: point.imbalance, 0)
    assert "still sliding" in hurried.note
    assert (hurried.status, hurried.peak_pressure_kpa) == ("peaked", pytest.approx(whole.peak_pressure_kpa, rel=0.1))
    assert seen[sets_a_result(hurried)].max() <= 1e-3


def test_the_state_at_the_peak_is_never_that_of_a_step_that_did_not_settle():
    watcher, wall = Watcher(of := drawn(case({}, "veneer-strip"))), of.wall()
    for load, balanced in ((100.0, True), (200.0, True), (300.0, False), (150.0, True)):
        watcher(wall, SimpleNamespace(load=load, balanced=balanced))
    assert watcher.peak_step == 1
    assert watcher.states().at("peak").pressure_kpa == pytest.approx(1000 * 200 / wall.mesh.loaded_area)


def test_going_back_to_a_checkpoint_gives_the_forces_that_it_had():
    wall, kept = drawn(case({"studs.beyond_strength": "fail", "studs.strength_mpa": 8}, "veneer-strip"), 0).wall(), []

    def keep(point):
        probe = 1.01 * wall.structure.displacement
        kept.append((wall.structure.checkpoint(), probe, wall.structure.internal_force(probe), wall.outer.damage()))

    assert push(wall, settings_of(case(name="veneer-strip")), keep).stud_failed_at
    for checkpoint, probe, force, damage in kept[::-3] + kept[::7]:
        wall.structure.restore(checkpoint)
        assert np.array_equal(wall.structure.internal_force(probe), force)
        assert np.array_equal(wall.outer.damage(), damage)


def test_every_step_sweeps_its_volume_and_every_result_is_balanced_in_full():
    of = case({"wall.length_mm": 1200, "supports.base": "bonded"}, "panel-returns")
    result, seen = trace(
        of, lambda wall, p: (p.travel, wall.mesh.pattern @ wall.structure.displacement, p.load, p.imbalance), 0
    )
    travel, swept, _, imbalance = seen.T
    assert swept - swept[0] == pytest.approx(travel, abs=1e-6)
    assert imbalance[sets_a_result(result)].max() <= 1e-3 < imbalance.max()


def test_the_volume_is_held_while_slack_ties_leave_the_wall_nearly_free():
    overrides = {"openings": [], "wall": {"length_mm": 600, "height_mm": 2400}}
    ties = {"ties.type": "light-duty", "ties.offset_fraction": 0.1, "ties.spacing_mm": 450, "load.direction": "inward"}
    of = case(ties, SafeSide("veneer-steel-studs", overrides).case)
    seen = []
    wall = drawn(of, 265, seed=2).wall()
    push(
        wall,
        settings_of(of),
        lambda point: seen.append((point.travel, wall.mesh.pattern @ wall.structure.displacement)),
    )
    travel, swept = np.transpose(seen)
    assert swept - swept[0] == pytest.approx(travel, abs=1e-6)


def test_an_early_end_only_cuts_the_curve_short_and_seldom_before_its_peak():
    of = SafeSide("house-wall", {"ties.spacing_mm": 258, "openings": [], "wall.length_mm": 1800}).case
    early, full = ([pushed(each, n) for n in range(6)] for each in (of, case({"analysis.early_end": False}, of)))
    for short, whole in zip(early, full, strict=True):
        assert short.status == "peaked"
        assert short.points == whole.points[: len(short.points)]
    assert sum(short.highest() == whole.highest() for short, whole in zip(early, full, strict=True)) > 3
    assert sum(each.effort.iterations for each in early) < 0.9 * sum(each.effort.iterations for each in full)
