"""What a factorisation costs, and how cost grows with a wall; updates docs/evidence/. Use an idle machine."""

import tracemalloc
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

import wythe
from scripts.common import put_table, run_parts, seconds, unit
from wythe.cases.masonry.sampling import DrawnWall
from wythe.fem.linalg.cholesky import Cholesky
from wythe.fem.linalg.threads import one_thread
from wythe.fem.masonry.meshing.mesh import mesh_of
from wythe.fem.masonry.pushover import push
from wythe.masonry.push import settings_of
from wythe.stochastic.draws import Draws

ROUNDS = 5
RIGID, SOLID = (wythe.load_case("veneer-inward", {"analysis.units": units}) for units in ("rigid", "solid"))


def cost_of(case: wythe.Case, samples: range) -> list[float]:
    """Megabytes; and for a wall, the iterations, and the Cholesky units."""
    mesh_of.cache_clear()
    tracemalloc.start()
    wythe.solve(wythe.load_case(case, {"analysis.deflection_limit_mm": 0.1}), sample=0)
    memory = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    walls = (DrawnWall(case, Draws(1, sample)).wall() for sample in samples)
    runs = [(unit(), *seconds(push, wall, settings_of(case)), unit()) for wall in walls]
    costs = [2 * taken / (before + after) for before, taken, _, after in runs]
    return [memory, np.mean([outcome.effort.iterations for _, _, outcome, _ in runs]), np.mean(costs)]


def methods(case: wythe.Case) -> list[tuple[object, ...]]:
    """The medians of several rounds, since one factorisation is too quick to time well."""
    rounds = [timings_of(case) for _ in range(ROUNDS)]
    medians = np.median([list(each.values()) for each in rounds], axis=0)
    size = DrawnWall(case, Draws(1, 0)).wall().mesh.assembly.size
    return [
        (case.analysis.units, f"{size:,}", name, *(f"{cost:.2f}" for cost in costs))
        for name, costs in zip(rounds[0], medians, strict=True)
    ]


def timings_of(case: wythe.Case) -> dict[str, np.ndarray]:
    """In units: the elastic stiffness, factorised whole and solved once, in each way that installs from wheels."""
    wall = DrawnWall(case, Draws(1, 0)).wall()
    assembly, values, matrix = wall.mesh.assembly, wall.structure.elastic_values, wall.structure.elastic_matrix
    load, ours = wall.dead_load, Cholesky(assembly.fronts)
    ours.factorise(2 * values)
    timings = {"Multifrontal (ours)": (seconds(ours.factorise, values)[0], seconds(ours.solve, load)[0])}
    options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    taken, factor = seconds(splu, matrix, **options)
    timings["SuperLU, minimum degree"] = taken, seconds(factor.solve, load)[0]
    heights = [wall.brickwork.centres[:, 1].repeat(wall.mesh.leaf.half.unknowns), wall.mesh.studs.nodes[:, 1].repeat(2)]
    by_height = np.argsort(np.concatenate(heights), kind="stable")
    lower = sparse.tril(matrix[by_height][:, by_height], format="coo")
    band = np.zeros(((lower.row - lower.col).max() + 1, assembly.size), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    taken, (factor, _) = seconds(lapack.dpbtrf, band, lower=1, overwrite_ab=1)
    timings["LAPACK banded"] = taken, seconds(lapack.dpbtrs, factor, load[by_height], lower=1)[0]
    one = unit()
    return {name: np.array(both) / one for name, both in timings.items()}


def factorisations() -> None:
    header = "Units", "Unknowns", "Method", "Factorise (Cholesky units)", "Solve"
    put_table("evidence/performance.md", "factorisations", header, methods(RIGID) + methods(SOLID))


def lengths() -> None:
    long = wythe.load_case(RIGID, {"wall.units_long": 100, "studs.spacing_mm": 600})
    costs = {
        "The reference wall, 2.4 m; mean of 30": cost_of(RIGID, range(30)),
        "The same, 24 m long; wall 0": cost_of(long, range(1)),
        "A rocking pier of 3 m²": cost_of(wythe.load_case(Path(__file__).with_name("rocking-pier.toml")), range(1)),
    }
    reference = next(iter(costs.values()))
    rows = [
        (name, f"{memory:,.0f}", f"{iterations:,.0f}", f"{units / reference[2]:.3g}")
        for name, (memory, iterations, units) in costs.items()
    ]
    header = "Wall", "Memory (MB)", "Iterations", "Time, over the reference wall's"
    put_table("evidence/performance.md", "length", header, rows)


if __name__ == "__main__":
    with one_thread():
        wythe.solve(RIGID, sample=0)  # compiles the kernels
        run_parts(factorisations, lengths)
