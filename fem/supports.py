"""The motions that a wall's supports hold. Bonded edges are interfaces instead; see Bond.faces."""

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from wythe.fem.layout import Geometry
from wythe.fem.masonry import Masonry
from wythe.materials.arrays import Floats


def held_motions(geometry: Geometry, masonry: Masonry) -> sparse.csr_array:
    """One row for each motion of the masonry, or of a beam along it, that is held."""
    edges, bond, rows = geometry.edges, geometry.bond, [sparse.csr_array((0, masonry.size))]
    if edges.base in ("edge", "pinned"):
        pivot = _line(masonry, 1, 0.0, geometry.outward * bond.thickness / 2 if edges.base == "edge" else 0.0)
        rows += [masonry.at(pivot, axis) for axis in range(3)]
    for edge, axis, level in (("top", 1, bond.height), ("left", 0, 0.0), ("right", 0, bond.length)):
        if getattr(edges, edge) == "pinned":
            rows.append(masonry.at(_line(masonry, axis, level, 0.0), 2))
        elif getattr(edges, edge) == "fixed":  # the beam is free to move away from the wall, so there is no arching
            swaying = edge == "top" and geometry.direction == "in-plane"
            rows += [masonry.beam(edge, held) for held in ((2,) if swaying else (1 - axis, 2))]
    return sparse.vstack(rows, format="csr")


def _line(masonry: Masonry, axis: int, level: float, z: float) -> Floats:
    """Points along the edge of the wall at which coordinate `axis` is `level`."""
    bond, count = masonry.bond, 2 * masonry.half.divisions
    on_edge = np.abs(bond.centres[:, axis] - level) < bond.half_size[axis]
    along = (bond.centres[on_edge, 1 - axis, None] + legendre.leggauss(count)[0] * bond.half_size[1 - axis] / 2).ravel()
    points = np.full((len(along), 3), z)
    points[:, axis], points[:, 1 - axis] = level, along
    return points
