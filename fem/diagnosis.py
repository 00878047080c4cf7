"""Says where a wall was out of balance when a step failed."""

import numpy as np

from wythe.fem.bond import FaceKind
from wythe.fem.wall import Wall
from wythe.materials.arrays import Floats


def worst_place(wall: Wall, residual: Floats) -> str:
    """The face whose two halves are furthest from equilibrium."""
    faces = wall.bond.faces
    unbalanced = np.linalg.norm(np.nan_to_num(wall.mesh.masonry.of_halves(residual)), axis=1)
    unbalanced = np.append(unbalanced, 0.0)  # for OUTSIDE
    face = np.argmax(unbalanced[faces.before] + unbalanced[faces.after])
    x, y = wall.bond.face_centres[face]
    return f"the {FaceKind(faces.kind[face]).label} at x = {x:.0f} mm and y = {y:.0f} mm"
