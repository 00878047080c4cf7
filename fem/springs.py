"""Elements that stay elastic: supports and studs."""

import numpy as np

from wythe.fem.structure import Part
from wythe.materials.arrays import Floats, Ints


class Springs(Part):
    """One linear spring for each deformation."""

    def __init__(self, stiffness: Floats) -> None:
        self.stiffness = stiffness
        self.force = np.zeros_like(stiffness)

    def elastic(self) -> Floats:
        return self.stiffness.reshape(-1, 1, 1)

    def respond(self, deformation: Floats, force: Floats) -> None:
        np.multiply(self.stiffness, deformation, out=force)

    def softening(self, deformation: Floats) -> tuple[Ints, Floats]:
        return np.zeros(0, np.int64), np.zeros((0, 1, 1))

    def commit(self, deformation: Floats) -> None:
        self.force = self.stiffness * deformation
