"""The statistics of a batch."""

from collections import Counter
from typing import Any

import numpy as np

from wythe.materials.arrays import Floats
from wythe.results import STATUSES, Results


def summarise(results: Results) -> dict[str, Any]:
    """Counts of all walls, and statistics of those that peaked; None where there are too few."""
    capacities, peaked = results.capacities_kpa, results.status == "peaked"
    some = len(capacities) > 0
    return {
        "title": results.case.title,
        "seed": results.seed,
        "requested": results.requested,
        "samples": len(results.sample),
        **{status: int(np.sum(results.status == status)) for status in STATUSES},
        "mean_kpa": _mean(capacities),
        "cov": float(capacities.std(ddof=1) / capacities.mean()) if len(capacities) > 1 else None,
        "min_kpa": float(capacities.min()) if some else None,
        "median_kpa": float(np.median(capacities)) if some else None,
        "max_kpa": float(capacities.max()) if some else None,
        "mean_cracking_kpa": _mean(results.cracking_pressure_kpa[peaked]),
        "mean_deflection_at_peak_mm": _mean(results.deflection_at_peak_mm[peaked]),
        "max_stud_stress_mpa": float(results.stud_stress_mpa[peaked].max()) if some else None,
        "modes": dict(Counter(results.mode[peaked].tolist()).most_common()),
    }


def _mean(values: Floats) -> float | None:
    known = values[np.isfinite(values)]
    return float(known.mean()) if len(known) else None
