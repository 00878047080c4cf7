"""A resumable job: numbered tasks, done by a team, and stored in a folder as each one ends."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from wythe.cases.errors import InputError
from wythe.cases.schema import Case
from wythe.stochastic.pool import Work
from wythe.stochastic.signals import Pulse, Stopped
from wythe.stochastic.team import Team
from wythe.store import journal
from wythe.store.lock import locked
from wythe.store.manifest import claim, request
from wythe.store.tables import Layout, Tables

Progress: TypeAlias = Callable[[int, int], None]  # tasks done, and tasks wanted

MOST_TASKS = 10_000_000
_RESUME = "Finished results are kept; run the same command again to resume."


class Job:
    """`work` gives a task's journal.Rows."""

    def __init__(self, folder: Path, layout: Layout, team: Team, progress: Progress | None) -> None:
        self.folder, self.layout, self._team, self._progress = folder, layout, team, progress

    def complete(self, work: Work, count: int, warm_up: Callable[[], None]) -> None:
        """Do those of the first `count` tasks that are not stored.

        `warm_up` runs first, on this process alone, so that the others find the kernels compiled.
        """
        todo = np.ones(count, np.bool_)
        with Tables(self.folder, self.layout) as tables:
            for task, _ in tables.rows(next(iter(self.layout))):
                todo[task : task + 1] = False
        request(self.folder, count)
        left = int(todo.sum())
        if not left:
            return

        def keep(task: int, rows: journal.Rows) -> None:
            nonlocal left
            journal.append(self.folder, task, rows)
            left -= 1
            if self._progress:
                self._progress(count - left, count)

        warm_up()
        if self._progress:
            self._progress(count - left, count)
        self._team.map(_Named(work), (task for task in range(count) if todo[task]), left, keep)

    def consolidate(self) -> None:
        """Bring the CSV files up to date."""
        with Tables(self.folder, self.layout) as tables:
            tables.consolidate()


@dataclass(frozen=True)
class _Named:
    """Work whose unforeseen errors say which task raised them."""

    work: Work

    def __call__(self, task: int, pulse: Pulse) -> Any:
        try:
            return self.work(task, pulse)
        except (OSError, TaskError):  # from the pulse, which stores other ranks' results
            raise
        except Exception as error:
            raise TaskError(f"sample {task} raised {type(error).__name__}: {error}. {_RESUME}") from error


class TaskError(RuntimeError):
    """An error in a task, other than a failure to converge."""


@contextmanager
def open_job(
    out: Path, case: Case, identity: dict[str, Any], layout: Layout, team: Team, progress: Progress | None
) -> Iterator[Job]:
    """Own the folder `out` for a job, new or resumed; see manifest.claim for `identity`."""
    make_folder(out)
    job = Job(out, layout, team, progress)
    try:
        with locked(out):
            claim(out, case, identity, layout)
            try:
                yield job
            except Stopped as stop:
                with suppress(OSError):  # the journal still has everything
                    job.consolidate()
                raise Stopped(stop.number, _RESUME) from None
            job.consolidate()
    except ChildProcessError as error:
        raise TaskError(f"{error}. {_RESUME}") from None
    except OSError as error:
        raise OSError(f"{out}: cannot be written ({error.strerror or error}). Make room for it. {_RESUME}") from None


def make_folder(out: Path) -> None:
    """Make an output folder, or say why not."""
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: cannot be made a folder ({error.strerror}). Choose another --out.") from None
    if not os.access(out, os.W_OK):
        raise InputError(f"{out}: is read-only. Choose another --out.")


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """An argument that must be a whole number in a range."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(f"--{name}: is {value}, but must be a whole number from {least:,} to {most:,}.")
    return int(value)
