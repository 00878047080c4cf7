"""The load that grows, and where its deflection is read."""

from typing import NamedTuple

import numpy as np

from wythe.fem.bond import Gap
from wythe.fem.layout import Geometry
from wythe.fem.masonry import Masonry
from wythe.fem.studs import Studs
from wythe.materials.arrays import Floats


class Loading(NamedTuple):
    """`pattern` is a unit load in all, so the displacement that is work-conjugate to it is a mean deflection."""

    pattern: Floats
    gauge: Floats
    area: float  # the load over this is the pressure


def loading(geometry: Geometry, masonry: Masonry, studs: Studs) -> Loading:
    """Pressure on the wall and its openings, or a push along the top."""
    bond = geometry.bond
    if geometry.direction == "in-plane":
        sway = masonry.beam("top", 0).toarray()[0]
        return Loading(sway, sway, bond.length * bond.thickness)
    length, course, _ = bond.half_size
    areas = length * course * np.interp((np.arange(bond.courses) + 0.5) * course, *geometry.profile)
    load, area = masonry.face_load(areas[bond.cells[:, 0]], axis=2), areas[bond.cells[:, 0]].sum()
    for gap, carried_by in zip(bond.gaps, geometry.gap_loads, strict=True):
        strips = areas[gap.bottom : gap.top] * (gap.right - gap.left)
        if carried_by == "edges":
            load += _on_edges(masonry, gap, strips)
        elif carried_by == "frame" and geometry.studs:
            load += _on_jamb_studs(geometry, studs, gap, strips)
        else:
            continue
        area += strips.sum()
    return Loading(geometry.outward * load / area, geometry.outward * _gauge(geometry, masonry), float(area))


def _on_edges(masonry: Masonry, gap: Gap, strips: Floats) -> Floats:
    """Round the opening, evenly but for a gradient that keeps the resultant at its true height."""
    length, course, _ = masonry.bond.half_size
    heights = (np.arange(gap.bottom, gap.top) + 0.5) * course
    points = [(column * length, y, course) for column in (gap.left, gap.right) for y in heights]
    if gap.bottom > 0:  # a door has no sill, and spans between its jambs
        points += [
            ((c + 0.5) * length, y * course, length) for c in range(gap.left, gap.right) for y in (gap.bottom, gap.top)
        ]
    x, y, shares = np.transpose(points)
    shares /= shares.sum()
    arms = y - heights.mean()
    shares *= strips.sum() + arms * (strips @ (heights - heights.mean())) / max(shares @ arms**2, 1e-9)
    return np.asarray(shares @ masonry.at(np.column_stack([x, y, np.zeros_like(x)]), axis=2))


def _on_jamb_studs(geometry: Geometry, studs: Studs, gap: Gap, strips: Floats) -> Floats:
    """Half on each, at the opening's four corners."""
    course, arms = geometry.bond.half_size[1], (np.arange(len(strips)) + 0.5) / len(strips)
    corners = [(x, level * course) for x in geometry.bond.jambs(gap) for level in (gap.bottom, gap.top)]
    shares = np.tile([strips @ (1 - arms), strips @ arms], 2) / 2
    return np.asarray(shares @ studs.at([(studs.holding(x, y), y) for x, y in corners]))


def _gauge(geometry: Geometry, masonry: Masonry) -> Floats:
    """The centre of the leeward face; if that is in an opening, the nearest halves."""
    bond = geometry.bond
    places = np.array([[bond.length / 2, bond.height / 2]])
    if not len(bond.halves_at(*places[0])):
        distances = np.linalg.norm(bond.centres - places, axis=1)
        places = bond.centres[distances < distances.min() + 1e-6]
    points = np.column_stack([places, np.full(len(places), geometry.outward * bond.thickness / 2)])
    return np.asarray(masonry.at(points, axis=2).mean(axis=0))
