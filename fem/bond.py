"""The bond pattern: which half-units there are, which belong together, and the faces between them.

x runs along the wall and y up it, from the lower left corner seen from outside; z points outward from
the wall's mid-plane. Halves are numbered course by course. Each is grown by half a joint all round.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wythe.materials.arrays import Floats, Ints


class FaceKind(IntEnum):
    BED_JOINT = 0
    PERPEND = 1
    UNIT_CRACK = 2

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


class BondFaces(NamedTuple):
    """Each face lies under, or to the left of, the half `after`."""

    kind: Ints
    before: Ints
    after: Ints

    @property
    def axis(self) -> Ints:
        """The axis of each face's normal."""
        return np.where(self.kind == FaceKind.BED_JOINT, 1, 0)


@dataclass(frozen=True)
class Bond:
    """Running bond on a grid of `courses` by `columns` halves, each `half_size` in x, y and z."""

    courses: int
    columns: int
    half_size: tuple[float, float, float]

    @property
    def length(self) -> float:
        return self.columns * self.half_size[0]

    @property
    def height(self) -> float:
        return self.courses * self.half_size[1]

    @property
    def thickness(self) -> float:
        return self.half_size[2]

    @cached_property
    def grid(self) -> Ints:
        """The half at each (course, column)."""
        return np.arange(self.courses * self.columns).reshape(self.courses, self.columns)

    @cached_property
    def cells(self) -> Ints:
        """The (course, column) of each half, from 0."""
        return np.argwhere(self.grid >= 0)

    @cached_property
    def centres(self) -> Floats:
        """The (x, y) of each half."""
        centres: Floats = (self.cells[:, ::-1] + 0.5) * self.half_size[:2]
        return centres

    @property
    def unit_grid(self) -> tuple[int, int]:
        """The shape of an array with a value for every unit: courses, and the most units in one."""
        return self.courses, self.columns // 2 + 1

    @cached_property
    def units(self) -> Ints:
        """Each half's unit, as a flat index into `unit_grid`."""
        course, column = self.cells.T
        units: Ints = course * self.unit_grid[1] + (column + course % 2) // 2
        return units

    @cached_property
    def faces(self) -> BondFaces:
        """The bed joints, then the upright faces."""
        grid = self.grid
        before = np.concatenate([grid[:-1].ravel(), grid[:, :-1].ravel()])
        after = np.concatenate([grid[1:].ravel(), grid[:, 1:].ravel()])
        kind = np.where(self.units[before] == self.units[after], FaceKind.UNIT_CRACK, FaceKind.PERPEND)
        kind[: grid[1:].size] = FaceKind.BED_JOINT
        return BondFaces(kind, before, after)

    @cached_property
    def face_centres(self) -> Floats:
        """The (x, y) of each face."""
        return self.centres[self.faces.after] - 0.5 * np.eye(2)[self.faces.axis] * self.half_size[:2]

    def halves_at(self, x: float, y: float) -> Ints:
        """The halves that contain a point: more than one where it lies on a joint."""
        reach = np.multiply(self.half_size[:2], 0.5 + 1e-9)
        return np.flatnonzero(np.all(np.abs(self.centres - (x, y)) <= reach, axis=1))
