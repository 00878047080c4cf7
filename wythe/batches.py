"""Runs a Monte Carlo batch of walls."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from wythe.cases.files import CaseSource, load_case
from wythe.cases.sampling import Sample
from wythe.cases.schema import Case
from wythe.job import MOST_TASKS, Progress, open_job, whole_number
from wythe.results import Results, open_results
from wythe.rows import LAYOUT, wall_rows
from wythe.stochastic.draws import Draws
from wythe.stochastic.signals import Pulse
from wythe.stochastic.team import Team, with_team
from wythe.store.journal import Rows
from wythe.walls import MOST_SEED, analyse, warm_up

MOST_JOBS = 1024


@dataclass(frozen=True)
class Batch:
    """The walls of one case and seed."""

    case: Case
    seed: int

    def __call__(self, sample: int, pulse: Pulse) -> Rows:
        return wall_rows(*analyse(Sample(self.case, Draws(self.seed, sample)), lambda wall, point: pulse()))


def run(
    case: CaseSource,
    *,
    samples: int,
    out: str | os.PathLike[str],
    seed: int = 1,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Results:
    """Solve walls 0 to `samples` - 1 into the folder `out`, passing over those that it already has.

    Under an MPI launcher every rank must call this, and every rank gets the results. Otherwise `jobs`
    processes are used, or all cores for None; a script that asks for more than one must guard its work
    with `if __name__ == "__main__":`. `progress` is called with the walls done and the walls wanted.
    """
    lead_batch(lambda: load_case(case), samples, Path(out), seed, jobs, progress)
    return open_results(out)


def lead_batch(
    read_case: Callable[[], Case],
    samples: int,
    out: Path,
    seed: int,
    jobs: int | None,
    progress: Progress | None,
) -> None:
    """`run`, with the case read on the leading rank alone, and the results on none."""

    def lead(team: Team) -> None:
        from wythe.output.curves import save_batch_curves

        count = whole_number("samples", samples, 1, MOST_TASKS)
        batch = Batch(read_case(), whole_number("seed", seed, 0, MOST_SEED))
        with open_job(out, batch.case, {"command": "run", "seed": batch.seed}, LAYOUT, team, progress) as job:
            job.complete(batch, count, count, lambda: warm_up(batch.case))
        save_batch_curves(open_results(out), out / "curves.png")

    with_team(checked_jobs(jobs), lead)


def checked_jobs(jobs: int | None) -> int | None:
    """The `jobs` argument, if it is possible."""
    return None if jobs is None else whole_number("jobs", jobs, 1, MOST_JOBS)
