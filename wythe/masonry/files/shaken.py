"""Everything that is written for one time history."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from wythe.arrays import Floats
from wythe.cases.kinds import as_wall
from wythe.cases.masonry.kind import wall_to_shake
from wythe.fem.core.model import Model
from wythe.fem.masonry.energy import MotionAccount, MotionBalance
from wythe.fem.masonry.wall import Wall
from wythe.masonry.files.pushed import remove_earlier_wall, wall_title, write_frames
from wythe.masonry.plots.frames import Frame, snapshot
from wythe.masonry.plots.look import Captions
from wythe.masonry.results.history import WallHistory
from wythe.plots.guards import by_product
from wythe.plots.style import BLUE, GREY, INK, ORANGE, RED, SERIES, literal, save_figure
from wythe.results.files import write_time_series
from wythe.stochastic.motions.record import Record

from matplotlib.figure import Figure

if TYPE_CHECKING:
    from wythe.cases.dynamic_analysis import DynamicAnalysis
    from wythe.fem.dynamics.integrator import Integrator

_MOST_FRAMES, _FRAME_EVERY = 500, 0.02  # s


class HistoryRecorder:
    """Keeps the energies at every step, and a frame now and then."""

    def __init__(self, analysis: "DynamicAnalysis", record: Record) -> None:
        every = max(_FRAME_EVERY, record.time_s[-1] / _MOST_FRAMES)
        self._stride = math.ceil(every / analysis.case.analysis.time_step_s - 1e-9)
        self._drawn = wall_to_shake(as_wall(analysis.case), analysis.draws)
        self._account: MotionAccount | None = None
        self._energies: list[MotionBalance] = []
        self._frames: list[Frame] = []
        self._furthest, self._peak = -1.0, list[Frame]()

    def __call__(self, wall: Model, time: float, furthest: float, integrator: "Integrator") -> None:
        assert isinstance(wall, Wall)
        if len(self._energies) % self._stride == 0:
            self._frames.append(snapshot(wall, time))
        if abs(furthest) > self._furthest:
            self._furthest, self._peak = abs(furthest), [snapshot(wall, time)]
        self._account = self._account or MotionAccount(wall)
        self._energies.append(self._account.after(integrator))

    def write(self, history: WallHistory, wall: Wall, out: Path) -> None:
        """The history, its energies and plots, and a ParaView series whose time is in seconds."""
        remove_earlier_wall(out)
        joules = np.reshape(self._energies, (-1, len(MotionBalance._fields))).T / 1000
        names = "support_acceleration_g", "deflection_mm", "furthest_mm", "tie_force_kn"
        write_time_series(out / "history.csv", history, {name: getattr(history, name) for name in names})
        energies = {f"{name}_j": values for name, values in zip(MotionBalance._fields, joules, strict=True)}
        write_time_series(out / "energy.csv", history, energies)
        title = f"{wall_title(self._drawn)}\n{history.record} x {history.scale:.3g}: {history.status}"
        _save_plot(history, joules, title, out / "history.png")
        if self._frames:
            end = float(history.time_s[-1])
            by_time = {frame.time: frame for frame in (*self._frames, *self._peak, snapshot(wall, end))}
            times, top = sorted(by_time), self._peak[0].time
            captions = Captions(
                title, f"at its furthest, {self._furthest:.3g} mm at {top:.2f} s", f"at {end:.2f} s", "time (s)"
            )
            write_frames(self._drawn, wall, [by_time[time] for time in times], times.index(top), captions, out)


@by_product
def _save_plot(history: WallHistory, joules: Floats, title: str, path: Path) -> None:
    figure, time = Figure((8, 7.5), layout="constrained"), history.time_s
    supports, wall, ties, energy = panels = figure.subplots(4, sharex=True)
    supports.plot(time, history.support_acceleration_g, color=INK, linewidth=0.6)
    supports.set_title(literal(title), fontsize="small", wrap=True)
    wall.plot(time, history.furthest_mm, color=GREY, linewidth=0.6, label="Furthest masonry")
    wall.plot(time, history.deflection_mm, color=BLUE, linewidth=0.8, label="Centre")
    events = history.first_crack_s, history.first_tie_broken_s, history.collapse_s
    for name, moment, colour in zip(("First crack", "Tie broken", "Collapse"), events, (INK, ORANGE, RED), strict=True):
        if moment is not None:
            wall.axvline(moment, color=colour, linestyle=":", label=name)
    ties.plot(time, history.tie_force_kn, color=BLUE, linewidth=0.6)
    parts = [name.capitalize() for name in MotionBalance._fields[:0:-1]]
    energy.stackplot(time, joules[:0:-1], labels=parts, colors=SERIES, alpha=0.7, linewidth=0)
    energy.plot(time, joules[0], color=INK, linewidth=0.6, label="Work")
    energy.set_xlabel("Time (s)")
    for axes, label in zip(panels, ("Supports (g)", "Outward (mm)", "All ties (kN)", "Energy (J)"), strict=True):
        axes.set_ylabel(label)
        axes.grid(alpha=0.25)
    for axes in (wall, energy):
        axes.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    save_figure(figure, path)
