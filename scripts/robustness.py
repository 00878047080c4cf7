"""Solves walls of randomly drawn, plausible cases, and counts those that fail; updates docs/verification.md.

Usage: python scripts/robustness.py [WALLS [FIRST]]. Wall N has case `random_case(N)`, sample N and seed 1.
"""

import sys
import time
import warnings
from collections import Counter
from typing import Any

import numpy as np
from study import put_table

import wythe
from wythe.stochastic.signals import Pulse
from wythe.stochastic.team import Team, with_team


def random_case(number: int) -> wythe.Case:
    random = np.random.default_rng([2, number])

    def between(low: float, high: float) -> float:
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    def tie_law() -> dict[str, Any]:
        peak, at = between(0.4, 3.0), between(0.7, 8.0)
        shapes = [
            ([0.4, 1, 1.2], [0.7, 1, 0]),  # brittle
            ([0.3, 1, 2.5, 8, 20], [0.65, 1, 0.7, 0.4, 0]),  # as the reference
            ([0.3, 1, 5, 7], [0.8, 1, 1, 0]),  # ductile
        ]
        x, y = shapes[random.integers(3)]
        return {"displacement_mm": np.multiply(x, at), "force_kn": np.multiply(y, peak)}

    units, courses = int(random.integers(2, 13)), int(random.integers(12, 37))
    studs = max(1, round(units * 240 / random.choice([450, 600])))
    rows = [*range(int(random.integers(2, 5)), courses - 2, int(random.integers(4, 8)))]
    overrides = {
        "wall": {"units_long": units, "courses": courses},
        "units.thickness_mm": random.choice([90, 110]),
        "units.youngs_modulus_mpa": between(5000, 30000),
        "joints.flexural_bond_mpa.mean": between(0.1, 1.2),
        "joints.flexural_bond_mpa.cov": random.uniform(0.1, 0.6),
        "joints.normal_stiffness_n_per_mm3": (stiffness := between(60, 600)),
        "joints.shear_stiffness_n_per_mm3": 0.43 * stiffness,
        "joints.friction": random.uniform(0.5, 1.0),
        "joints.compressive_strength_mpa": between(5, 25),
        "ties.above_courses": rows + [courses - 1] * int(random.integers(1, 3)),
        "ties.compression": tie_law(),
        "ties.tension": tie_law(),
        "ties.offset_fraction": random.choice([0, 0, 0.3, 1]),
        "studs.positions_mm": (np.arange(studs) + 0.5) * units * 240 / studs,
        "studs.depth_mm": random.choice([70, 90, 140, 190]),
        "studs.youngs_modulus_mpa.mean": between(6000, 16000),
        "studs.supports_mm": [86, 86 * (courses - int(random.integers(2)))],
        "load.direction": random.choice(["inward", "outward"]),
        "analysis.deflection_limit_mm": 300,
    }
    with warnings.catch_warnings(action="ignore", category=wythe.InputWarning):
        return wythe.load_case("veneer-inward", overrides)


def solve(number: int, pulse: Pulse) -> tuple[str, str | None, float]:
    case, began = random_case(number), time.process_time()
    result = wythe.solve(case, sample=number)
    return result.status, result.note, time.process_time() - began


def lead(team: Team, walls: int = 2000, first: int = 0) -> None:
    statuses: Counter[str] = Counter()
    seconds = []

    def keep(number: int, result: tuple[str, str | None, float]) -> None:
        statuses[result[0]] += 1
        seconds.append(result[2])
        if result[0] != "peaked" or result[2] > 10:
            print(f"wall {number} ({len(seconds)} done): {result}", flush=True)

    wythe.solve("veneer-inward")  # compiles the kernels
    team.map(solve, range(first, first + walls), walls, keep)
    header = "Walls", "`peaked`", "`no_peak`", "`failed`", "Slowest wall over the median"
    row = walls, statuses["peaked"], statuses["no_peak"], statuses["failed"], f"{max(seconds) / np.median(seconds):.0f}"
    put_table("verification.md", "robustness", header, [row])


if __name__ == "__main__":
    with_team(None, lambda team: lead(team, *map(int, sys.argv[1:])))
