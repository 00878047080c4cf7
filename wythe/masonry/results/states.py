"""A wall's joints and ties at its peak and at its last step."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from wythe.arrays import Floats, Ints
from wythe.cases.masonry.sampling import DrawnWall
from wythe.errors import InputError
from wythe.fem.masonry.layout import Geometry
from wythe.fem.masonry.wall import Wall

if TYPE_CHECKING:
    from wythe.fem.masonry.pushover import Point


class WallState(NamedTuple):
    """`damage` and `jumps`, which are each face's means, have an entry for each leaf."""

    pressure_kpa: float
    damage: list[Floats]
    jumps: list[Floats]
    tie_force: Floats
    tie_state: Ints
    hinges: Floats  # the places at which studs have failed


@dataclass(frozen=True)
class WallStates:
    drawn: DrawnWall
    moments: dict[str, WallState]

    def at(self, moment: str) -> WallState:
        if moment not in ("peak", "end"):
            raise InputError(f'at: is {moment!r}, but must be "peak" or "end".')
        if not self.moments:
            raise InputError("This wall found no equilibrium under its own weight, so it has no states.")
        return self.moments[moment]

    def leaf(self, name: str) -> tuple[int, Geometry]:
        """Its number, and its geometry with the wall's ties."""
        geometry = self.drawn.geometry
        if name == "inner" and geometry.inner:
            return 1, replace(geometry.inner, ties=geometry.ties)
        if name != "outer":
            raise InputError(f'leaf: is {name!r}, but must be "outer", or "inner" for a cavity wall.')
        return 0, geometry


class Watcher:
    """Call it at each step. The peak is the full equilibrium of highest pressure, as it is for the capacity."""

    def __init__(self, drawn: DrawnWall) -> None:
        self._drawn, self._moments = drawn, dict[str, WallState]()
        self._steps = self.peak_step = 0

    def __call__(self, wall: Wall, point: "Point") -> None:
        studs = wall.mesh.studs
        state = self._moments["end"] = WallState(
            1000 * point.load / wall.mesh.loaded_area,
            [leaf.by_face(leaf.interfaces.damage).mean(axis=1) for leaf in wall.leaves],
            [
                leaf.interfaces.amplitudes[:, :, 0].reshape(len(leaf.brickwork.face_areas), -1, 3).mean(axis=1)
                for leaf in wall.leaves
            ],
            wall.ties.force,
            wall.ties.states(),
            studs.nodes[studs.beams[wall.hinge_rotations() > 0] + 1],
        )
        if state.pressure_kpa > self._moments.setdefault("peak", state).pressure_kpa and point.balanced:
            self._moments["peak"], self.peak_step = state, self._steps
        self._steps += 1

    def states(self) -> WallStates:
        return WallStates(self._drawn, self._moments)
