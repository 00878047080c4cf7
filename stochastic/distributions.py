"""Distributions given, as engineers give them, by mean and coefficient of variation."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import optimize, special, stats

Family: TypeAlias = Literal["normal", "lognormal", "weibull", "gumbel", "gamma", "uniform"]


@lru_cache(maxsize=256)
def from_moments(family: Family, mean: float, cov: float) -> Any:
    """The frozen scipy.stats distribution with this mean and COV. Gumbel is that of largest values."""
    deviation = mean * cov
    match family:
        case "normal":
            return stats.norm(mean, deviation)
        case "lognormal":
            return stats.lognorm(math.sqrt(math.log1p(cov**2)), scale=mean / math.sqrt(1 + cov**2))
        case "gamma":
            return stats.gamma(cov**-2, scale=mean * cov**2)
        case "gumbel":
            scale = deviation * math.sqrt(6) / math.pi
            return stats.gumbel_r(mean - np.euler_gamma * scale, scale)
        case "uniform":
            return stats.uniform(mean - math.sqrt(3) * deviation, 2 * math.sqrt(3) * deviation)
        case "weibull":
            spread = math.log1p(cov**2)
            inverse = optimize.brentq(lambda x: math.lgamma(1 + 2 * x) - 2 * math.lgamma(1 + x) - spread, 0, 50)
            return stats.weibull_min(1 / inverse, scale=mean / math.gamma(1 + inverse))


def from_normal(distribution: Any, normal: ArrayLike, cut: tuple[float, float] = (0, 0)) -> NDArray[np.float64]:
    """The values of `distribution` at the quantiles of standard normals, precise in both tails.

    `cut` is the probability that is cut off below and above.
    """
    tail = special.ndtr(-np.abs(normal)) * (1 - sum(cut))
    below, above = distribution.ppf(cut[0] + tail), distribution.isf(cut[1] + tail)
    return np.asarray(np.where(np.less(normal, 0), below, above))


@dataclass(frozen=True)
class Marginal:
    """A distribution, truncated to the range that its quantity can take."""

    family: Family
    mean: float
    cov: float
    least: float = -math.inf
    most: float = math.inf

    def cut(self) -> tuple[float, float]:
        """The probability below and above the range."""
        return _cut(self)

    def from_normal(self, normal: NDArray[np.float64]) -> NDArray[np.float64]:
        """The values at the quantiles of these standard normals."""
        if self.cov == 0:
            return np.full_like(normal, self.mean)
        return from_normal(from_moments(self.family, self.mean, self.cov), normal, self.cut())


@lru_cache(maxsize=256)
def _cut(marginal: Marginal) -> tuple[float, float]:
    if marginal.cov == 0:
        return 0.0, 0.0
    whole = from_moments(marginal.family, marginal.mean, marginal.cov)
    return float(whole.cdf(marginal.least)), float(whole.sf(marginal.most))
