"""The energy account of a wall, step by step.

Dissipation is integrated from the laws and their internal variables, not from the work done on the
joints, so that the balance is a check and not an identity.
"""

from typing import NamedTuple

import numpy as np

from wythe.fem.wall import Wall
from wythe.materials.arrays import Floats, Records
from wythe.materials.tie import Backbone, side_response


class Balance(NamedTuple):
    """In N mm since the wall came to rest under its dead load. Work is the sum of the others but for error."""

    work: float
    stored: float
    dissipated: float
    released: float  # in jumps, where it would become motion


class EnergyAccount:
    """Start it on a wall at rest, and call `after` at every later step."""

    def __init__(self, wall: Wall) -> None:
        self._wall = wall
        self._states = wall.interfaces.faces.states.copy()
        self._tractions, self._stored_at_rest = self._traction_and_stored()
        self._displacement, self._load = wall.structure.displacement, wall.dead_load
        self._in_ties = self._tie_dissipation()
        self.balance = Balance(0.0, 0.0, 0.0, 0.0)

    def after(self, load: Floats, jumped: bool) -> Balance:
        """The account after a step that ended under the nodal `load`."""
        displacement, before = self._wall.structure.displacement, self.balance
        work = 0.5 * float((load + self._load) @ (displacement - self._displacement))
        (tractions, stored), in_ties = self._traction_and_stored(), self._tie_dissipation()
        dissipated = self._joint_dissipation(0.5 * (tractions + self._tractions)) + in_ties - self._in_ties
        stored -= self._stored_at_rest
        released = work - (stored - before.stored) - dissipated if jumped else 0.0
        self._displacement, self._load, self._tractions, self._in_ties = displacement, load, tractions, in_ties
        self._states = self._wall.interfaces.faces.states.copy()
        self.balance = Balance(before.work + work, stored, before.dissipated + dissipated, before.released + released)
        return self.balance

    def _over_joints(self, density: Floats) -> float:
        interfaces = self._wall.interfaces
        return float(interfaces.faces.areas @ density @ interfaces.rule.weights)

    def _traction_and_stored(self) -> tuple[Floats, float]:
        wall = self._wall
        laws, states = wall.interfaces.faces.laws[:, None], wall.interfaces.faces.states
        stretch = wall.interfaces.jumps().transpose(1, 0, 2) - _permanent(states)
        tractions = stretch * laws["shear_stiffness"]
        tractions[0] = laws["normal_stiffness"] * np.minimum(stretch[0], (1 - states["stiffness_lost"]) * stretch[0])
        stored = 0.5 * self._over_joints(np.sum(tractions * stretch, axis=0)) + wall.ties.energy
        stored += sum(springs.energy for springs in wall.springs.values()) + (wall.bodies.energy if wall.bodies else 0)
        return tractions, stored

    def _joint_dissipation(self, mean_traction: Floats) -> float:
        laws, old, new = self._wall.interfaces.faces.laws[:, None], self._states, self._wall.interfaces.faces.states
        flow = _permanent(new) - _permanent(old)
        opened, slid = new["crack"] - old["crack"], np.hypot(flow[1], flow[2])
        softening = np.hypot(laws["tension_decay"] * opened, laws["shear_decay"] * slid)
        mean_bond = (new["damage"] - old["damage"]) / np.maximum(softening, 1e-300)  # since the decay is exponential
        cracking = laws["tensile_strength"] * mean_bond * opened - _crack_energy(laws, new) + _crack_energy(laws, old)
        sliding = np.maximum(laws["cohesion"] * mean_bond - laws["friction"] * mean_traction[0], 0.0) * slid
        crushed = new["crushing"] > old["crushing"]
        shearing = np.where(crushed, np.sum(mean_traction[1:] * flow[1:], axis=0), sliding)
        return self._over_joints(cracking + shearing + mean_traction[0] * flow[0])

    def _tie_dissipation(self) -> float:
        ties = self._wall.ties
        pairs = zip(ties.sides, ties.scale.T, ties.reached.T, strict=True)
        return sum(s * _spent(side, r) for side, scales, reached in pairs for s, r in zip(scales, reached, strict=True))


def _permanent(states: Records) -> Floats:
    return np.array([states["normal_set"], states["slip_a"], states["slip_b"]])


def _crack_energy(laws: Records, states: Records) -> Floats:
    """The part of the work of opening a crack that closing it along the secant gives back."""
    lost = np.maximum(states["stiffness_lost"], 1e-300)
    return np.asarray(0.5 * states["crack"] ** 2 * laws["normal_stiffness"] * (1 - lost) / lost)


def _spent(side: Backbone, reached: float) -> float:
    """The area under a backbone, less what unloading gives back."""
    force = side_response(side, 0.0, reached)[0]
    passed = side.displacement < reached
    area = np.trapezoid([*side.force[passed], force], [*side.displacement[passed], reached])
    return float(area - 0.5 * force**2 / side.stiffness)
