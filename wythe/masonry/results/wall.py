"""One pushed wall's result in the user's units. What draws is imported only when needed: it is slow to load."""

from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from wythe.arrays import Floats
from wythe.errors import InputError
from wythe.fem.elements.ties import TieState
from wythe.fem.masonry.brickwork import FaceKind
from wythe.masonry.results.states import WallStates
from wythe.masonry.results.summary import wall_summary_rows
from wythe.results.notebooks import Table, data_frame, html_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Moment: TypeAlias = Literal["peak", "end"]


@dataclass(frozen=True)
class WallResult:
    """One wall. Its attributes are the columns of samples.csv, and its curve as arrays; None is an empty cell.

    Only a wall whose `status` is "peaked" has a capacity. Where a method takes `at`, that is "peak", the full
    equilibrium of highest pressure, or "end", the last step.
    """

    sample: int | None
    status: str
    peak_pressure_kpa: float | None
    deflection_at_peak_mm: float | None
    cracking_pressure_kpa: float | None
    crack_course: int | None
    first_failed_tie: int | None
    failed_ties: int
    mode: str | None
    stud_stress_mpa: float
    stud_overstress_kpa: float | None
    highest_pressure_kpa: float
    steps: int
    imbalance: float
    note: str | None
    deflection_mm: Floats = field(repr=False)
    mean_deflection_mm: Floats = field(repr=False)
    pressure_kpa: Floats = field(repr=False)
    first_tie_pressure_kpa: float | None = None
    first_stud_pressure_kpa: float | None = None
    service_pressure_kpa: float | None = None
    sustained_pressure_kpa: float | None = None
    _states: WallStates | None = field(default=None, repr=False, compare=False)

    def columns(self) -> dict[str, Any]:
        """The wall's row of samples.csv."""
        return {name: getattr(self, name) for name in SAMPLE_COLUMNS}

    def to_dataframe(self) -> Any:
        """The curve as a pandas DataFrame, with a row for each step."""
        names = "deflection_mm", "pressure_kpa", "mean_deflection_mm"
        return data_frame({"step": np.arange(self.steps)} | {name: getattr(self, name) for name in names})

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw pressure against deflection, on `ax` or on new axes, and return them."""
        from wythe.masonry.plots.curves import draw_wall_curve
        from wythe.plots.style import user_axes

        draw_wall_curve(ax := ax or user_axes(), self, self._known.drawn.case)
        return ax

    def plot_cracks(self, ax: "Axes | None" = None, at: Moment = "peak", leaf: str = "outer") -> "Axes":
        """Draw the elevation with its cracks and the state of each tie, and return the axes."""
        from wythe.masonry.plots.elevation import draw_elevation, elevation_size
        from wythe.plots.style import user_axes

        state, (number, geometry) = self._known.at(at), self._known.leaf(leaf)
        ax = ax or user_axes(*elevation_size(geometry.brickwork))
        draw_elevation(ax, geometry, state.damage[number], state.tie_state, hinges=state.hinges)
        which = "Mean wall" if self.sample is None else f"Wall {self.sample}"
        moment = "its last step" if at == "end" else "its peak" if self.status == "peaked" else "its highest pressure"
        ax.set_title(f"{which} at {moment}, {state.pressure_kpa:.2f} kPa", fontsize="medium")
        return ax

    def joints(self, at: Moment = "peak", leaf: str = "outer") -> Table:
        """Arrays with an entry for each half-unit's mortar joint: `kind`, `x_mm`, `y_mm`, `bond_mpa`, `damage`, which
        is the share of the bond that is lost, and the mean `opening_mm` and `slip_mm`.
        """
        state, (number, geometry) = self._known.at(at), self._known.leaf(leaf)
        drawn, faces = self._known.drawn.inner if number else self._known.drawn, geometry.brickwork.faces
        assert drawn is not None
        (x, y), jumps = geometry.brickwork.face_centres.T, state.jumps[number]
        table = {"kind": np.where(faces.kind == FaceKind.BED_JOINT, "bed_joint", "perpend"), "x_mm": x, "y_mm": y}
        table |= {"bond_mpa": drawn.flexural_bond, "damage": state.damage[number]}
        table |= {"opening_mm": jumps[:, 0], "slip_mm": np.hypot(jumps[:, 1], jumps[:, 2])}
        return {name: values[faces.kind <= FaceKind.PERPEND] for name, values in table.items()}

    def ties(self, at: Moment = "peak") -> Table:
        """Arrays with an entry for each tie: `x_mm`, `y_mm`, `force_kn`, with tension positive, and `state`, which is
        "missing", "elastic", "yielded", "failed" (past its peak) or "broken".
        """
        state, ties = self._known.at(at), self._known.drawn.geometry.ties
        x, y = np.reshape([(tie.x, tie.y) for tie in ties], (-1, 2)).T
        names = np.array([TieState(number).name.lower() for number in state.tie_state])
        return {"x_mm": x, "y_mm": y, "force_kn": state.tie_force / 1000, "state": names}

    def draws(self) -> dict[str, Floats]:
        """The values of each random key. Those of joints and units are by course from the base, and by unit."""
        drawn = self._known.drawn
        found = drawn.drawn_in_all_leaves()
        replaced = "joints.flexural_bond_mpa" if drawn.case.custom and drawn.case.custom.bond else "-"
        return {key: values.copy() for key, values in found.items() if not key.startswith(replaced)}

    @property
    def _known(self) -> WallStates:
        if self._states is None:
            raise InputError("This result was not made by wythe.solve, so it has no states.")
        return self._states

    def _repr_html_(self) -> str:
        rows = wall_summary_rows(self, self._known.drawn.case)
        return html_table("Mean wall" if self.sample is None else f"Wall {self.sample}", rows)


SAMPLE_COLUMNS = tuple(f.name for f in fields(WallResult) if f.repr)
