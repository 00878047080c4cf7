"""Distributions, fields and streams."""

import numpy as np
import pytest
from scipy import stats

from wythe.stochastic import streams
from wythe.stochastic.distributions import Marginal, from_moments
from wythe.stochastic.draws import Draws

FAMILIES = ["normal", "lognormal", "weibull", "gumbel", "gamma", "uniform"]


@pytest.mark.parametrize("cov", [0.01, 0.42, 1.5])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_has_the_mean_and_cov_asked_for(family, cov):
    distribution = from_moments(family, 3.0, cov)
    assert (distribution.mean(), distribution.std()) == pytest.approx((3.0, 3.0 * cov))


def test_truncation_matches_scipys_truncated_normal():
    normals = np.linspace(-5, 5, 11)
    expected = stats.truncnorm.ppf(stats.norm.cdf(normals), -2, 3, loc=1, scale=0.5)
    assert Marginal("normal", 1.0, 0.5, 0.0, 2.5).from_normal(normals) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("family", "cov"), [("lognormal", 0.42), ("lognormal", 0.8), ("weibull", 0.6), ("uniform", 0.3)]
)
def test_the_correlation_is_that_of_the_values_themselves(family, cov):
    field = Draws(1, 0).field("bond", Marginal(family, 0.4, cov), (100_000, 6), 0.4)
    assert field.mean() == pytest.approx(0.4, rel=0.005)
    assert field.std() / field.mean() == pytest.approx(cov, rel=0.01)
    for lag in (1, 2, 3):
        assert np.corrcoef(field[:, lag:].ravel(), field[:, :-lag].ravel())[0, 1] == pytest.approx(0.4**lag, abs=0.007)


def test_streams_are_fixed_by_seed_sample_and_name_and_differ_with_each():
    keys = [(1, 0, "a"), (2, 0, "a"), (1, 1, "a"), (1, 0, "b")]
    draws = np.array([streams.normals(*key, (5000,)) for key in keys])
    assert np.array_equal(draws[0], streams.normals(1, 0, "a", (5000,)))
    assert np.corrcoef(draws) == pytest.approx(np.eye(4), abs=0.05)
    assert stats.kstest(draws.ravel(), "norm").pvalue > 0.01


def test_a_share_is_chosen_exactly_on_average_and_larger_shares_keep_the_smaller():
    chosen = np.array([[Draws(1, n).chosen("x", share, 24) for share in (0, 0.1, 0.5, 1)] for n in range(2000)])
    counts = chosen.sum(axis=2)
    assert set(counts[:, 1]) == {2, 3}
    assert counts.mean(axis=0) == pytest.approx([0, 2.4, 12, 24], abs=0.04)
    assert np.all(np.diff(chosen, axis=1) >= 0)
