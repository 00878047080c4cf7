"""The motions that a wall's supports hold. Bonded edges are interfaces instead; see Bond.faces."""

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from wythe.fem.layout import Geometry
from wythe.fem.masonry import Masonry
from wythe.fem.studs import Studs
from wythe.materials.arrays import Floats


def held_motions(geometry: Geometry, masonry: Masonry, studs: Studs) -> sparse.csr_array:
    """One row for each motion that is held."""
    edges, bond = geometry.edges, geometry.bond
    rows = [studs.at([(number, y) for number, stud in enumerate(geometry.studs) for y in stud.supports])]
    if edges.base == "edge":
        pivot = _line(masonry, 1, 0.0, geometry.outward * bond.thickness / 2)
        rows += [masonry.at(pivot, axis) for axis in range(3)]
    if edges.top == "pinned":
        rows.append(masonry.at(_line(masonry, 1, bond.height, 0.0), 2))
    if edges.top == "fixed":
        rows += [masonry.beam(axis) for axis in ((2,) if geometry.direction == "in-plane" else (0, 2))]
    return sparse.vstack(rows, format="csr")


def _line(masonry: Masonry, axis: int, level: float, z: float) -> Floats:
    """Points along the edge of the wall at which coordinate `axis` is `level`."""
    bond, count = masonry.bond, 2 * masonry.half.divisions
    on_edge = np.abs(bond.centres[:, axis] - level) < bond.half_size[axis]
    along = (bond.centres[on_edge, 1 - axis, None] + legendre.leggauss(count)[0] * bond.half_size[1 - axis] / 2).ravel()
    points = np.full((len(along), 3), z)
    points[:, axis], points[:, 1 - axis] = level, along
    return points
