"""How a wall is shown in three dimensions, alike in cracks.png and in ParaView."""

from typing import Any, NamedTuple

import numpy as np

from wythe.fem.elements.ties import TieState
from wythe.formatting import PICTURES_IN_US_UNITS, in_units
from wythe.masonry.plots.frames import Frame
from wythe.masonry.plots.scene import Scene
from wythe.plots.style import BLUE, GREEN, INK, ORANGE

from matplotlib.colors import to_rgb

_TIES = {
    TieState.ELASTIC: ("elastic", GREEN),
    TieState.YIELDED: ("yielded", ORANGE),
    TieState.FAILED: ("past its peak", BLUE),
    TieState.BROKEN: ("broken", INK),
}
_DAMAGE = "#efebe4", "#f3d27a", "#ee8f3c", "#d6281e", "#8c0010"
_MAGNIFICATIONS = 1, 2, 3, 5, 10, 20, 50, 100, 200
_MOST_MOVE = 0.03  # of the wall's height, once it is magnified


class Captions(NamedTuple):
    title: str
    peak: str
    end: str
    time: str  # what the series' time is


def look_at(scene: Scene, peak: Frame, captions: Captions) -> dict[str, Any]:
    """Plain values, for another program. The magnification never takes a tie through its own length."""
    parts = scene.parts(peak)
    points, moved = parts["bricks"].points, parts["bricks"].point_data["displacement_mm"]
    (length, height, thickness), most = np.ptp(points - moved, axis=0).tolist(), np.inf
    if "ties" in parts:
        now, by = (
            values[:, 2].reshape(-1, 2) @ [1, -1]
            for values in (parts["ties"].points, parts["ties"].point_data["displacement_mm"])
        )
        most = float(np.min((now - by - thickness / 2) / np.maximum(-by, 1e-9)))
    most = min(most, _MOST_MOVE * height / max(float(np.abs(moved).max()), 1e-9))
    worded = {name: in_units(text, PICTURES_IN_US_UNITS.get()) for name, text in captions._asdict().items()}
    return worded | {
        "peak_time": float(f"{peak.time:.12g}"),
        "parts": list(parts),
        "magnification": max(factor for factor in _MAGNIFICATIONS if factor <= max(most, 1)),
        "series": "wall",
        "size": [length, height],
        "centre": [length / 2, height / 2, 0],
        "up": [0, 1, 0],
        "view_from": [0.75, 0.2, -1.0]
        if "studs" in parts
        else [1.0, 0.35, 0.8]
        if "ties" in parts
        else [0.45, 0.15, 1.0],
        "tie_radius": max(length, height) / 110 + 10,
        "ties": [[int(state), name, to_rgb(colour)] for state, (name, colour) in _TIES.items()],
        "damage": [to_rgb(colour) for colour in _DAMAGE],
        "colours": {"bricks": to_rgb("#c98f65"), "studs": to_rgb("#d9c58b")},
    }
