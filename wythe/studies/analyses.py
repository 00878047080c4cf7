"""What the shared code asks of a kind of structure, and where it finds each kind's answer."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeVar

from wythe.arguments import user_path
from wythe.cases.dynamic_analysis import DynamicAnalysis
from wythe.cases.files import CaseSource, changed_tables
from wythe.cases.kind import BaseCase, Schema
from wythe.cases.kinds import KINDS
from wythe.cases.validation import validate
from wythe.errors import InputError
from wythe.results.batch import BatchResults
from wythe.results.description import Description
from wythe.results.history import History
from wythe.stochastic.draws import Draws
from wythe.stochastic.motions.record import Record
from wythe.store.cells import csv_rows
from wythe.store.journal import Rows
from wythe.store.manifest import read_manifest, stored_case
from wythe.store.tables import StoredTables, TableColumns

if TYPE_CHECKING:
    from wythe.masonry.results.batch import Results
    from wythe.reporting.chapter import Chapter, Page

# The module that has each kind's ANALYSES, by the `model` of its cases. It is loaded when it is first needed.
_HOMES = {
    "masonry": "wythe.masonry.analyses",
    "house": "wythe.house.analyses",
    "concrete-walls": "wythe.concrete.analyses",
}


class Pushed(Protocol):
    """The result of `solve`."""

    @property
    def status(self) -> str: ...


class Stored(Protocol):
    """A result that has a folder."""

    @property
    def folder(self) -> Path: ...


class SweepPanel(NamedTuple):
    """A plot of a sweep: its label, and the columns of a value and of the ends of its interval."""

    label: str
    columns: tuple[str, str, str]


Solved = TypeVar("Solved", bound=Pushed)
Batch = TypeVar("Batch", bound=BatchResults)
Batch_contra = TypeVar("Batch_contra", bound=BatchResults, contravariant=True)
Shaken = TypeVar("Shaken", bound=History)


class SweepTable(Protocol[Batch_contra]):
    """What a sweep tells of its points."""

    @property
    def panels(self) -> Sequence[SweepPanel]: ...

    def row(self, point: int, results: Batch_contra) -> dict[str, Any]:
        """Its columns of sweep.csv."""

    def describe(self, rows: list[dict[str, Any]], keys: Sequence[str]) -> Description:
        """All the points in words. `keys` are those that were varied."""


class Analyses(ABC, Generic[Schema, Solved, Batch, Shaken]):
    """How one kind is pushed and shaken, and what is stored, drawn and said of that.

    The methods at the end are those that a kind may lack. Their defaults refuse, by `lacks`.
    """

    columns: TableColumns  # of a batch's tables
    picture_name = "elevation"  # what `draw_as_built` draws
    mass_name = "share of the mass"  # of a mode

    def __init__(self, model: str) -> None:
        self.kind = KINDS[model]

    @abstractmethod
    def push(self, case: Schema, draws: Draws, poll: Callable[[], None]) -> Rows:
        """Push one structure, and give its rows in each table of a batch."""

    @abstractmethod
    def solve(self, case: Schema, draws: Draws, out: Path | None) -> Solved:
        """Push one structure. With `out`, also write its files there."""

    @abstractmethod
    def shake(self, analysis: DynamicAnalysis, record: Record, scale: float, out: Path | None) -> Shaken:
        """One time history. With `out`, also write its files there."""

    @abstractmethod
    def results(self, folder: Path, case: Schema, seed: int, requested: int, rows: Iterator[list[str]]) -> Batch:
        """A batch, from the rows of its samples.csv."""

    @abstractmethod
    def describe_push(self, result: Solved, case: Schema) -> Description:
        """For `solve` and `view`."""

    @abstractmethod
    def describe_batch(self, results: Batch) -> Description:
        """For `run` and `summary`."""

    @abstractmethod
    def describe_history(self, history: Shaken, case: Schema) -> Description:
        """For `shake`, which adds the heading and the periods."""

    @abstractmethod
    def sweep_table(self, cases: Sequence[Schema], pressure_kpa: float | None) -> SweepTable[Batch]:
        """For a sweep of these points, before any is solved."""

    @abstractmethod
    def chapter(self, batches: Mapping[str, Batch], options: dict[str, Any], us: bool) -> "Chapter":
        """What a report shows of these batches, by their letters. `options` are those of `reliability`."""

    def warm_up(self, *cases: Schema) -> None:
        """Compile the kernels that pushing these cases needs."""
        small = self.kind.smallest(cases[0])
        self.push(small, Draws(1, None), lambda: None)
        self.kind.build(small, Draws(1, None)).structure.compile_rare_kernels()

    def draw_batch(self, results: Batch) -> None:
        """Add pictures to a batch's folder."""
        return

    def check_replay(self, results: Batch, again: Solved) -> None:
        """Warn if a sample that was solved again is not the one that is stored."""
        return

    def cases_to_check(self, source: CaseSource, overrides: Mapping[str, Any]) -> dict[str, BaseCase]:
        """What `check` describes: one case with no name, or else each elevation of a building."""
        return {"": validate(*changed_tables(source, overrides))}

    def own_page(self, source: Path | Stored, us: bool | None) -> "Page | None":
        """The whole report of a study that only this kind has; None if `source` is no such study.

        With `us` None, it is in the units that the study was made in.
        """
        return None

    def lacks(self, option: str, what: str) -> InputError:
        """The refusal of what this kind cannot do."""
        return InputError(f"{option}: a {self.kind.noun} has no {what}. Leave it out.")

    def draw_as_built(self, case: Schema, path: Path) -> None:
        """Draw the structure into a picture file."""
        raise self.lacks("--out", "picture")

    def describe_specimens(self, case: Schema) -> Description:
        """The strengths of small specimens of its materials."""
        raise self.lacks("--wallettes", "masonry to test")

    def describe_sensitivity(self, results: Batch) -> Description:
        """`describe_batch`, with the inputs that drive the scatter."""
        raise self.lacks("--sensitivity", "study of what drives its scatter")


AnyAnalyses = Analyses[BaseCase, Pushed, BatchResults, History]


@cache
def analyses_named(model: str) -> AnyAnalyses:
    """The kind's own, or else those that serve any Model."""
    found: AnyAnalyses = import_module(_HOMES.get(model, "wythe.studies.pushed_by_forces")).ANALYSES(model)
    return found


def analyses_of(case: BaseCase) -> AnyAnalyses:
    """Those of a valid case."""
    return analyses_named(case.model)


def open_batch(folder: Path) -> BatchResults:
    """`open_results`, for code that serves every kind."""
    manifest, analyses = read_manifest(folder, "run"), analyses_of(case := stored_case(folder))
    with StoredTables(folder, analyses.columns) as tables:
        rows = csv_rows(text for _, text in tables.rows("samples"))
        results = analyses.results(folder, case, manifest["seed"], manifest["samples"], rows)
    return replace(results, part=manifest.get("part"))


def open_results(folder: str | os.PathLike[str]) -> "Results | Any":
    """Read the batch in `folder`, also while it runs or after it was killed."""
    return open_batch(user_path(folder))
