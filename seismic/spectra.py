"""Linear oscillators under a record: spectra, and the intensity to which a record is scaled."""

import math
from typing import NamedTuple

import numpy as np
from scipy import signal

from wythe.cases.errors import InputError
from wythe.materials.arrays import Floats
from wythe.seismic.record import Record

LONGEST_PERIOD = 30.0  # s
_POINTS_IN_A_PERIOD = 64  # so that a peak between two points is missed by at most 0.12%
_MOST_SPLITS = 32  # of a step; an oscillator quicker than that follows the ground, whose peaks are on the points
_PERIODS_IN_A_RANGE = 30


def oscillator(acceleration: Floats, step: float, period: float, damping: float) -> tuple[Floats, Floats]:
    """The relative displacement and velocity of an oscillator, exact for an input that is linear between points."""
    omega = 2 * np.pi / period
    root = omega * complex(-damping, math.sqrt(1 - damping**2))
    grown = np.expm1(root * step)
    of_end = (grown / (root * step) - 1) / root
    weights = [of_end, grown / root - of_end]
    mode = signal.lfilter(weights, [1, -1 - grown], -acceleration, zi=[of_end * acceleration[0]])[0]
    return mode.imag / root.imag, (root * mode).imag / root.imag


def spectral_acceleration(record: Record, period: float, damping: float) -> float:
    """In g."""
    if not 0 <= period <= LONGEST_PERIOD or not 0 <= damping < 1:
        wanted = f"periods from 0 to {LONGEST_PERIOD:g} s and a damping ratio such as 0.05"
        raise InputError(f"A spectrum takes {wanted}, not {period:g} s and {damping:g}.")
    if period < 1e-6:
        return record.peak_g
    splits = min(math.ceil(_POINTS_IN_A_PERIOD * record.step_s / period), _MOST_SPLITS)
    places = np.arange(len(record.acceleration_g))
    finer = np.interp(np.arange(splits * places[-1] + 1) / splits, places, record.acceleration_g)
    return float(
        (2 * np.pi / period) ** 2 * np.abs(oscillator(finer, record.step_s / splits, period, damping)[0]).max()
    )


class Measure(NamedTuple):
    """An intensity: the geometric mean of the 5% damped spectrum over a range of periods, which may be one period."""

    shortest: float
    longest: float

    @property
    def periods(self) -> Floats:
        return np.geomspace(*self, _PERIODS_IN_A_RANGE) if self.shortest < self.longest else np.array([self.longest])

    @property
    def label(self) -> str:
        if self.shortest < self.longest:
            return f"Mean Sa({self.shortest:g} to {self.longest:g} s)"
        return f"Sa({self.longest:g} s)" if self.longest else "PGA"

    def of(self, record: Record) -> float:
        """In g."""
        return float(np.exp(np.log(record.spectrum(self.periods)).mean()))


def measure_at(period: float | tuple[float, float]) -> Measure:
    """The measure at a user's period, or range of periods."""
    ends = np.atleast_1d(period).astype(float).tolist()
    shortest, longest = ends[0], ends[-1]
    if len(ends) > 2 or not 0 <= shortest <= longest <= LONGEST_PERIOD or 0 == shortest < longest:
        fix = f"Give seconds from 0 to {LONGEST_PERIOD:g}, or a rising range above 0 such as 0.1:0.75"
        raise InputError(f"--period: is {':'.join(f'{end:g}' for end in ends)}. {fix}.")
    return Measure(shortest, longest)
