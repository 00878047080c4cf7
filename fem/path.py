"""Follows a structure under a growing load, through snaps and past its peak.

The controlled quantity is the displacement that is work-conjugate to the load: for a pressure, the volume
swept, as by an airbag. Where no equilibrium lies near, the step descends to the next stable one, so a
snap-back becomes a jump. Steps shorten where the path bends, so that each peak is found closely.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wythe.fem.equilibrium import Descent, Iterate, Outcome
from wythe.materials.arrays import Floats

# Shares of the highest load, for each mm of the longest step, so that one setting refines everything.
_BEND = 0.01  # the most that a step may fall short of its straight-line forecast...
_RESOLUTION = 0.003  # ...unless it is so short that it would add only this elastically

_FIRST_STEP = 0.01  # mm
_RETRIES = 4  # of a step that finds no equilibrium, each a quarter as long as the last


@dataclass(frozen=True)
class Stepping:
    """The longest step in mm of controlled displacement, and a bound on all the work."""

    longest: float
    most_iterations: int


class Step(NamedTuple):
    """An accepted step, in equilibrium and committed."""

    travel: float  # the controlled displacement
    load: float
    imbalance: float


class NoEquilibriumError(Exception):
    """The path could not be followed further; `last` is where the search ended."""

    def __init__(self, reason: str, last: Iterate) -> None:
        super().__init__(reason)
        self.last = last


def settle(descent: Descent, dead_load: Floats) -> Step:
    """Bring a new structure to rest under its dead load."""
    structure = descent.structure
    if not descent.refresh(structure.displacement):
        unmoved = Iterate(Outcome.STUCK, structure.displacement, 0.0, 1.0, dead_load)
        raise NoEquilibriumError("the structure is not held", unmoved)
    found = descent.balance(structure.solve(dead_load), dead_load)
    if found.outcome is not Outcome.BALANCED:
        raise NoEquilibriumError("no equilibrium under the dead load", found)
    structure.commit(found.displacement)
    return Step(0.0, 0.0, found.imbalance)


def follow(descent: Descent, dead_load: Floats, pattern: Floats, stepping: Stepping) -> Iterator[Step]:
    """Steps without end from a settled structure; the load is the factor on `pattern`."""
    structure = descent.structure
    descent.control(pattern)
    heading, slope = descent.unit_response, descent.stiffness
    length, scale = _FIRST_STEP, _FIRST_STEP * slope * stepping.longest
    travel, load, retries = 0.0, 0.0, 0
    while True:
        shortest = min(_RESOLUTION * scale / max(abs(slope), descent.stiffness), stepping.longest)
        length = min(length if retries else max(length, shortest), stepping.longest)
        floor = load + slope * length - _BEND * scale
        may_refuse = length > 1.001 * shortest
        guess = structure.displacement + length * heading
        found = descent.balance(guess, dead_load, floor if may_refuse else -np.inf)
        if descent.effort.iterations > stepping.most_iterations:
            raise NoEquilibriumError(f"the limit of {stepping.most_iterations} iterations was reached", found)
        if found.outcome is Outcome.STUCK:
            retries += 1
            if retries > _RETRIES or not descent.refresh(structure.displacement):
                raise NoEquilibriumError("no equilibrium was found, even with smaller steps", found)
            length /= 4.0
            continue
        if may_refuse and found.load_factor < floor:
            length /= 3.0
            continue
        shortfall = (load + slope * length - found.load_factor) / (_BEND * scale)
        if shortfall > 2.0 and found.load_factor < load:  # a jump says nothing of the path after it
            heading, slope = _tangent(descent, found)
        else:
            heading = (found.displacement - structure.displacement) / length
            slope = (found.load_factor - load) / length
        structure.commit(found.displacement)
        travel, load, retries = travel + length, found.load_factor, 0
        scale = max(scale, load * stepping.longest)
        yield Step(travel, load, found.imbalance)
        length *= min(2.0, 0.7 / max(shortfall, 1e-9) ** 0.5)


def _tangent(descent: Descent, found: Iterate) -> tuple[Floats, float]:
    if not descent.refresh(found.displacement):
        raise NoEquilibriumError("the structure is no longer held", found)
    return descent.unit_response, descent.stiffness
