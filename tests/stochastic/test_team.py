"""Who does a batch's work."""

import pytest

from wythe.stochastic import team


@pytest.mark.parametrize(
    ("variable", "jobs", "processes"),
    [("PMI_SIZE", None, 1), ("OMPI_COMM_WORLD_SIZE", None, 1), ("PMI_SIZE", 3, 3), ("SLURM_STEP_NUM_TASKS", None, 8)],
)
def test_one_rank_of_mpirun_keeps_to_one_core_unless_asked(monkeypatch, variable, jobs, processes):
    sizes = []
    monkeypatch.setenv(variable, "1")
    monkeypatch.setattr(team, "usable_cores", lambda: 8)
    team.with_team(jobs, lambda pool: sizes.append(pool.size))
    assert sizes == [processes]
