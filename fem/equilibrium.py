"""Finds the stable equilibrium nearest to a guess, by descent.

Newton's method is as glad to stop at an unstable equilibrium as at a stable one, and loses its way where
a structure snaps. Here every direction comes from a positive definite stiffness, corrected by L-BFGS for
the softening that it leaves out, and is followed only while the out-of-balance force does work along it.
"""

import math
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from wythe.fem.structure import Structure
from wythe.materials.arrays import Floats
from wythe.materials.jit import kernel

_MEMORY = 20  # L-BFGS pairs, kept from step to step; the stiffness is factorised afresh when they are used up
_DIRECT_ITERATIONS = 20
_ROUND, _ROUND_GAIN = 20, 0.3  # a round ends after so many iterations, or at this share of its imbalance
_ROUND_SHARE = 0.6  # of the change in normal stress that friction feels in a round; all of it can oscillate
_MOST_RESIDUALS = 400
_LEAST_LOAD = 1.0  # N; what an imbalance is measured against when there is next to no load
_LONGEST_MOVE = 5.0  # mm in one iteration, so that a nearly free part cannot leap over an equilibrium


class Outcome(Enum):
    BALANCED = auto()
    ABANDONED = auto()  # the load factor fell below the floor that the caller set
    STUCK = auto()


class Iterate(NamedTuple):
    """Where a search ended. `imbalance` is the residual's norm over that of the loads."""

    outcome: Outcome
    displacement: Floats
    load_factor: float
    imbalance: float
    residual: Floats


class NoEquilibriumError(Exception):
    """The path could not be followed further; `last` is where the search ended."""

    def __init__(self, reason: str, last: Iterate) -> None:
        super().__init__(reason)
        self.last = last


@dataclass
class Effort:
    """Work done so far."""

    iterations: int = 0
    residuals: int = 0
    factorisations: int = 0


class Descent:
    """Balances a structure under a fixed load plus an unknown multiple of `pattern`.

    The multiple is whatever keeps pattern . displacement at its value in the guess.
    """

    def __init__(self, structure: Structure, tolerance: float) -> None:
        self.structure = structure
        self.tolerance = tolerance
        self.effort = Effort()
        size = len(structure.displacement)
        self._moves, self._changes = np.empty((_MEMORY, size)), np.empty((_MEMORY, size))
        self._pairs = 0
        self._pattern: Floats | None = None
        self.unit_response = np.zeros(size)  # to the pattern, scaled so that pattern . response = 1
        self.stiffness = 0.0  # load factor for a unit of pattern . displacement

    def control(self, pattern: Floats) -> None:
        """From now on, hold pattern . displacement."""
        self._pattern = pattern
        self._respond_to_pattern()

    def refresh(self, displacement: Floats) -> bool:
        """Factorise the stiffness at `displacement`. False if it is singular."""
        self.effort.factorisations += 1
        self._pairs = 0
        if not self.structure.factorise(displacement):
            return False
        self._respond_to_pattern()
        return True

    def balance(self, guess: Floats, load: Floats, floor: float = -np.inf) -> Iterate:
        """Descend from `guess`, and give up early if the load factor falls below `floor`.

        Friction has no potential, so a descent on the true forces, though quicker, can circle. If it
        has not soon arrived, the rest is done in rounds with friction lagged. Each round is judged on
        the true forces.
        """
        found, share = self._descend(guess, load, floor, _DIRECT_ITERATIONS, 0.0), 1.0
        last = self.effort.residuals + _MOST_RESIDUALS
        while found.outcome is Outcome.STUCK and self.effort.residuals < last and np.isfinite(found.imbalance):
            moved = self.lagged_round(found.displacement, load, share, _ROUND, _ROUND_GAIN * found.imbalance)
            found, share = self.judge(moved.displacement, load), _ROUND_SHARE
            if max(found.load_factor, moved.load_factor) < floor:
                return found._replace(outcome=Outcome.ABANDONED)
        return found

    def lagged_round(self, start: Floats, load: Floats, share: float, iterations: int, enough: float) -> Iterate:
        """Descend with friction lagged (see Part.lag), until the imbalance of that problem is `enough`."""
        self.structure.lag(start, share)
        moved = self._descend(start, load, -np.inf, iterations, enough)
        self.structure.lag(None)
        return moved

    def keep_within(self, most_iterations: int, last: Iterate) -> None:
        """Give up, at `last`, if so many iterations have been done in all."""
        if self.effort.iterations > most_iterations:
            raise NoEquilibriumError(f"the limit of {most_iterations} iterations was reached", last)

    def judge(self, displacement: Floats, load: Floats) -> Iterate:
        """Whether `displacement` is an equilibrium as it is."""
        return self._judge(displacement, self._excess(displacement, load), load)

    def _descend(self, displacement: Floats, load: Floats, floor: float, iterations: int, enough: float) -> Iterate:
        excess = self._excess(displacement, load)
        found = self._judge(displacement, excess, load)
        for iteration in range(iterations):
            if found.outcome is Outcome.BALANCED or (iteration and not enough < found.imbalance < np.inf):
                break
            if self._pairs == _MEMORY and not self.refresh(displacement):
                return found._replace(imbalance=np.inf)
            displacement, excess = self._advance(displacement, excess, found.residual, load)
            found = self._judge(displacement, excess, load)
            if found.load_factor < floor and iteration:
                return found._replace(outcome=Outcome.ABANDONED)
        return found

    def _judge(self, displacement: Floats, excess: Floats, load: Floats) -> Iterate:
        factor = float(self.unit_response @ excess)
        varied = 0.0 if self._pattern is None else factor * self._pattern
        residual = varied - excess
        imbalance = _norm(residual) / max(_norm(load + varied), _LEAST_LOAD)
        outcome = Outcome.BALANCED if imbalance <= self.tolerance else Outcome.STUCK
        return Iterate(outcome, displacement, factor, imbalance, residual)

    def _respond_to_pattern(self) -> None:
        if self._pattern is not None:
            response = self.structure.solve(self._pattern)
            self.stiffness = 1.0 / float(self._pattern @ response)
            self.unit_response = response * self.stiffness

    def _excess(self, displacement: Floats, load: Floats) -> Floats:
        self.effort.residuals += 1
        return self.structure.internal_force(displacement) - load

    def _direction(self, residual: Floats) -> Floats:
        moves, changes = self._moves[: self._pairs], self._changes[: self._pairs]
        reduced, shares = _strip_pairs(moves, changes, residual)
        direction = self.structure.solve(reduced)
        if self._pattern is not None:
            direction -= (self._pattern @ direction) * self.unit_response
        return _restore_pairs(moves, changes, shares, direction)

    def _advance(self, start: Floats, excess: Floats, residual: Floats, load: Floats) -> tuple[Floats, Floats]:
        """One iteration: search along a direction for where the residual stops doing work."""
        self.effort.iterations += 1
        direction = self._direction(residual)
        longest = _LONGEST_MOVE / max(float(np.abs(direction).max()), 1e-300)
        first_work = float(direction @ residual)
        near, near_work, far, far_work = 0.0, first_work, np.inf, 0.0
        length = min(1.0, longest)
        for _ in range(12):
            move = length * direction
            new_excess = self._excess(start + move, load)
            work = first_work - float(direction @ (new_excess - excess))
            if abs(work) <= 0.7 * first_work or (work > 0.0 and length >= longest):
                break
            if work > 0.0:
                near, near_work = length, work
            else:
                far, far_work = length, work
            if far == np.inf:
                length = min(3.0 * length, longest)
            else:
                length = near + (far - near) * min(max(near_work / (near_work - far_work), 0.1), 0.9)
        change = new_excess - excess
        curvature = float(move @ change)
        if curvature > 0.0:
            scale = curvature**-0.5
            self._moves[self._pairs], self._changes[self._pairs] = scale * move, scale * change
            self._pairs += 1
        return start + move, new_excess


def _norm(vector: Floats) -> float:
    return math.sqrt(vector @ vector)


@kernel
def _strip_pairs(moves: Floats, changes: Floats, residual: Floats) -> tuple[Floats, Floats]:
    """L-BFGS's first loop, for pairs scaled so that move . change = 1."""
    reduced, shares = residual.copy(), np.empty(len(moves))
    for pair in range(len(moves) - 1, -1, -1):
        share = shares[pair] = np.dot(moves[pair], reduced)
        for i in range(len(reduced)):
            reduced[i] -= share * changes[pair, i]
    return reduced, shares


@kernel
def _restore_pairs(moves: Floats, changes: Floats, shares: Floats, direction: Floats) -> Floats:
    """L-BFGS's second loop."""
    for pair in range(len(moves)):
        share = shares[pair] - np.dot(changes[pair], direction)
        for i in range(len(direction)):
            direction[i] += share * moves[pair, i]
    return direction
