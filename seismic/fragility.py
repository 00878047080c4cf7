"""Lognormal fragilities by maximum likelihood, from intensities that are known only to lie in brackets."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy import optimize, stats

from wythe.materials.arrays import Floats, Ints

_MOST_BLOCKS = 50


@dataclass(frozen=True)
class Curve:
    """The fragility of one limit state. Each wall reached it between `low_g` and `high_g`, which may be infinite.

    The median is None if no wall reached it, and the dispersion if the brackets show no scatter.
    """

    reached: int
    median_g: float | None
    median_interval_g: tuple[float, float] | None
    dispersion: float | None
    low_g: Floats = field(repr=False)
    high_g: Floats = field(repr=False)


def fit_curve(low: Floats, high: Floats, records: Ints) -> Curve:
    """The median's 95% interval is a jackknife over `records`, since walls under one record are not independent."""
    reached, (median, dispersion) = int(np.isfinite(high).sum()), lognormal_of(low, high)
    blocks = np.unique(records if len(set(records)) > 1 else np.arange(len(low)), return_inverse=True)[1] % _MOST_BLOCKS
    count, interval = int(blocks.max(initial=0)) + 1, None
    if median and dispersion and count > 2:
        others = [lognormal_of(low[blocks != block], high[blocks != block])[0] for block in range(count)]
        if None not in others:
            half = stats.t.ppf(0.975, count - 1) * math.sqrt((count - 1) * np.var(np.log(np.array(others))))
            interval = median * math.exp(-half), median * math.exp(half)
    return Curve(reached, median, interval, dispersion, low, high)


def lognormal_of(low: Floats, high: Floats) -> tuple[float | None, float | None]:
    """The most likely median and dispersion. Where low equals high, the value is exact."""
    bounded = (low > 0) & np.isfinite(high)
    if not bounded.any():
        return None, None
    if low.max() <= high.min():  # one value would explain them all
        return math.sqrt(low.max() * high.min()), None
    with np.errstate(divide="ignore"):
        ends = np.log(low), np.log(high)
    if np.all(low == high):
        return math.exp(ends[0].mean()), float(ends[0].std())
    middles = (ends[0][bounded] + ends[1][bounded]) / 2
    start = {"loc": middles.mean(), "scale": middles.std() + 0.2}
    mean, dispersion = stats.norm.fit(stats.CensoredData(interval=np.column_stack(ends)), optimizer=_closely, **start)
    return math.exp(mean), float(dispersion)


def _closely(function: object, start: Floats, args: tuple[object, ...] = (), disp: int = 0) -> Floats:
    found = optimize.minimize(function, start, args, "Nelder-Mead", options={"xatol": 1e-6, "maxfev": 5000})
    if not found.success:
        raise RuntimeError("The fit of a fragility did not converge. Too few walls may have reached the state.")
    return np.asarray(found.x)
