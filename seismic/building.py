"""What a wall's supports feel of a record."""

import math

import numpy as np
from scipy.integrate import cumulative_trapezoid

from wythe.cases.schema import Building
from wythe.fem.shaking import Excitation
from wythe.fem.wall import GRAVITY
from wythe.materials.arrays import Floats
from wythe.seismic.record import Record
from wythe.seismic.spectra import oscillator

_PARTICIPATION = 1.5  # at the roof, of a straight first mode with evenly spread mass
_AFTERWARDS = 2.0  # s of still ground, in which a wall that is on its way over can fall


def excitation(record: Record, building: Building | None, step: float) -> Excitation:
    """The ground's motion, or that of a linear building in its first mode, every `step` seconds."""
    still = _AFTERWARDS + (2 * building.period_s if building else 0.0)
    ground = _resampled(record, step, math.ceil((record.time_s[-1] + still) / step - 1e-9) + 1) * GRAVITY
    if building is None:
        return Excitation(step, ground, np.zeros_like(ground))
    omega, damping = 2 * np.pi / building.period_s, building.damping_ratio
    displacement, velocity = oscillator(ground, step, building.period_s, damping)
    relative = -ground - 2 * damping * omega * velocity - omega**2 * displacement
    drift, gradient = (_PARTICIPATION * motion / building.height_mm for motion in (displacement, relative))
    # A frame that leans outward tips its wall outward, as an inward acceleration would.
    return Excitation(step, ground + building.wall_base_mm * gradient - GRAVITY * drift, gradient)


def _resampled(record: Record, step: float, points: int) -> Floats:
    """A finer record is averaged over each step, so that what is too quick for the step cannot pass for slow."""
    times = np.arange(points) * step
    if record.step_s > 0.999 * step:
        return np.asarray(np.interp(times, record.time_s, record.acceleration_g, right=0.0))
    velocity = cumulative_trapezoid(record.acceleration_g, dx=record.step_s, initial=0.0)
    before, after = (np.interp(times + side * step / 2, record.time_s, velocity) for side in (-1, 1))
    return np.asarray((after - before) / step)
