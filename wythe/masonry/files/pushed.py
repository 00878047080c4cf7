"""Everything that is written for one wall."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from wythe.cases.masonry.description import title_of
from wythe.cases.masonry.sampling import DrawnWall
from wythe.cases.masonry.schema import Case
from wythe.fem.elements.ties import built_states
from wythe.fem.masonry.energy import Balance, EnergyAccount
from wythe.fem.masonry.wall import Wall
from wythe.masonry.plots.curves import save_wall_curve
from wythe.masonry.plots.elevation import draw_elevation, elevation_size, mark_doubled_ties
from wythe.masonry.plots.frames import Frame, snapshot
from wythe.masonry.plots.look import Captions, look_at
from wythe.masonry.plots.render import render
from wythe.masonry.plots.scene import Scene
from wythe.masonry.results.rows import CURVE_COLUMNS, curve_rows
from wythe.masonry.results.states import Watcher
from wythe.masonry.results.wall import WallResult
from wythe.plots.guards import asked_for, dispensable
from wythe.plots.paraview.series import SCRIPT, write_script, write_series
from wythe.plots.style import literal, picture
from wythe.results.files import remove_files, write_csv
from wythe.stochastic.draws import Draws

if TYPE_CHECKING:
    from wythe.fem.masonry.pushover import Point

_FRAMES = 20  # evenly spread, besides those at the peak and at the sharpest drops
_INSTANT = 1e-4  # mm


class PushRecorder(Watcher):
    """Also keeps a frame and the energies at every step."""

    def __init__(self, drawn: DrawnWall) -> None:
        super().__init__(drawn)
        self.frames: list[Frame] = []
        self.energies: list[tuple[float, ...]] = []
        self._account: EnergyAccount | None = None

    def __call__(self, wall: Wall, point: "Point") -> None:
        super().__call__(wall, point)
        self.wall, pushed = wall, wall.weakest_panel or wall
        self._account, share = self._account or EnergyAccount(pushed), pushed.mesh.loaded_area / wall.mesh.loaded_area
        balance = self._account.after(pushed.dead_load + share * point.load * pushed.mesh.pattern, point.jumped)
        self.energies.append((len(self.energies), *(value / 1000 for value in balance)))
        overall = {"deflection_mm": point.deflection, "mean_deflection_mm": point.travel}
        self.frames.append(
            snapshot(wall, point.deflection, pressure_kpa=1000 * point.load / wall.mesh.loaded_area, **overall)
        )


def write_push(drawn: DrawnWall, result: WallResult, recorder: PushRecorder, out: Path) -> None:
    """A wall's curve, pictures and ParaView series, whose time is the curve's deflection."""
    title = wall_title(drawn)
    remove_earlier_wall(out)
    write_csv(out / "curve.csv", [CURVE_COLUMNS, *curve_rows(result)])
    columns = "step", *(f"{name}_j" for name in Balance._fields)
    write_csv(out / "energy.csv", [columns, *recorder.energies])
    save_wall_curve(result, drawn.case, title, out / "curve.png")
    if recorder.frames:
        top = recorder.peak_step
        moment = "its peak" if result.status == "peaked" else f"its highest pressure ({result.status})"
        captions = Captions(
            title,
            peak=f"at {moment}, {result.pressure_kpa[top]:.2f} kPa",
            end=f"at the last step, {result.pressure_kpa[-1]:.2f} kPa ({result.status})",
            time="deflection (mm)",
        )
        frames, peak = _in_time(recorder.frames, _telling_steps(result, top), top)
        write_frames(drawn, recorder.wall, frames, peak, captions, out)


def _in_time(frames: list[Frame], steps: list[int], top: int) -> tuple[list[Frame], int]:
    """The frames of these steps, with times that increase; and which is that of step `top`.

    Where the centre moves back, a frame before the peak is left out, and one after it gets the least later time.
    """
    kept = [frames[top]]
    for step in reversed([step for step in steps if step < top]):
        if frames[step].time < kept[0].time - _INSTANT / 2:
            kept.insert(0, frames[step])
    peak = len(kept) - 1
    for frame in (frames[step] for step in steps if step > top):
        kept.append(replace(frame, time=max(frame.time, kept[-1].time + _INSTANT)))
    return kept, peak


@asked_for
def draw_as_built(case: Case, path: Path) -> None:
    """Draw a case's elevation into a picture file."""
    mean = DrawnWall(case, Draws(1, None))
    with picture(path, *elevation_size(mean.geometry.brickwork)) as axes:
        mark_doubled_ties(axes, mean.geometry)
        draw_elevation(axes, mean.geometry, tie_states=built_states(mean.tie_scale()))
        axes.set_title(literal(title_of(case)), fontsize="small", wrap=True)


def wall_title(drawn: DrawnWall) -> str:
    """The case's title, and which of its walls this is."""
    which = "mean wall" if drawn.draws.sample is None else f"wall {drawn.draws.sample}, seed {drawn.draws.seed}"
    title = title_of(drawn.case, shaken=drawn.geometry.contact)
    return f"{title}: {which}" if title else which


def remove_earlier_wall(out: Path) -> None:
    """Remove what was written for another wall, so that none of it can pass for this one's."""
    if (out / "energy.csv").exists():  # or else files of these names are not ours
        names = "curve.csv", "curve.png", "history.csv", "history.png", "elevation.png", "cracks.png", "wall.pvd"
        remove_files(out / name for name in (*names, "inner-leaf.png", SCRIPT))
        remove_files(out.glob("wall/*-[0-9][0-9][0-9].vtu"))


def write_frames(
    drawn: DrawnWall, wall: Wall, frames: Sequence[Frame], peak: int, captions: Captions, out: Path
) -> None:
    """The ParaView series and its script, a picture of the frame numbered `peak`, and elevations of the last."""
    frames = [replace(frame, overall=frame.overall | {"is_peak": float(n == peak)}) for n, frame in enumerate(frames)]
    scene, last, caption = Scene(drawn, wall), frames[-1], f"{captions.title}\n{captions.end}"
    files = write_series(((frame.time, scene.parts(frame)) for frame in frames), out, "wall")
    broken = wall.mesh.studs.nodes[wall.mesh.studs.beams[last.hinge_rotation > 0] + 1]
    for name, leaf, faces in zip(("elevation", "inner-leaf"), wall.leaves, last.leaves, strict=False):
        geometry, crushed = replace(leaf.geometry, ties=drawn.geometry.ties), drawn.case.joints.crushing_peak_mm
        with dispensable(path := out / f"{name}.png"), picture(path, *elevation_size(wall.brickwork)) as axes:
            draw_elevation(axes, geometry, faces.damage, last.tie_state, faces.crushing > crushed, hinges=broken)
            axes.set_title(
                literal(caption + "; the inner leaf" * (leaf is not wall.outer)), fontsize="small", wrap=True
            )
    look = look_at(scene, frames[peak], captions)
    write_script(look, out)
    render(files[peak], look, out / "cracks.png")


def _telling_steps(result: WallResult, top: int) -> list[int]:
    travel, pressure = result.mean_deflection_mm, result.pressure_kpa
    even = np.searchsorted(travel, np.linspace(0, travel[-1], _FRAMES))
    drops = np.argsort(np.diff(pressure) / np.diff(travel))[:3]
    return sorted({*even.tolist(), *drops.tolist(), *(drops + 1).tolist(), top})
