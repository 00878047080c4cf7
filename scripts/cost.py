"""What a factorisation costs, and how cost grows with a wall; updates docs/performance.md. Use an idle machine."""

import tracemalloc

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu
from study import put_table, seconds, unit

import wythe
from wythe.cases.sampling import Sample
from wythe.fem.cholesky import Cholesky
from wythe.fem.mesh import mesh_of
from wythe.fem.pushover import push
from wythe.stochastic.draws import Draws
from wythe.walls import one_thread, settings_of


def per_iteration(units_long: int) -> tuple[float, float]:
    """Cholesky units an iteration, and megabytes, for a wall of this length."""
    studs = {"studs.spacing_mm": 600}
    case = wythe.load_case("veneer-inward", {"wall.units_long": units_long} | studs)
    mesh_of.cache_clear()
    tracemalloc.start()
    wythe.solve(wythe.load_case(case, {"analysis.deflection_limit_mm": 1.0}), sample=0)
    memory = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    runs = []
    for sample in range(3):
        taken, story = seconds(push, Sample(case, Draws(1, sample)).wall(), settings_of(case))
        runs.append((taken / unit(), story.effort.iterations))
    return np.divide(*np.sum(runs, axis=0)), memory


def factorisations(case: wythe.Case) -> list[tuple[object, ...]]:
    """The elastic stiffness, factorised whole and solved once, in each way that installs from wheels."""
    wall = Sample(case, Draws(1, 0)).wall()
    assembly, values, matrix = wall.mesh.assembly, wall.structure.elastic_values, wall.structure.elastic_matrix()
    load, ours = wall.dead_load, Cholesky(assembly.fronts)
    ours.factorise(2 * values)
    timings = {"Multifrontal (ours)": (seconds(ours.factorise, values)[0], seconds(ours.solve, load)[0])}
    options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    taken, factor = seconds(splu, matrix, **options)
    timings["SuperLU, minimum degree"] = taken, seconds(factor.solve, load)[0]
    heights = [wall.bond.centres[:, 1].repeat(wall.mesh.masonry.half.unknowns), wall.mesh.studs.nodes[:, 1].repeat(2)]
    by_height = np.argsort(np.concatenate(heights), kind="stable")
    lower = sparse.tril(matrix[by_height][:, by_height], format="coo")
    band = np.zeros(((lower.row - lower.col).max() + 1, assembly.size), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    taken, (factor, _) = seconds(lapack.dpbtrf, band, lower=1, overwrite_ab=1)
    timings["LAPACK banded"] = taken, seconds(lapack.dpbtrs, factor, load[by_height], lower=1)[0]
    one = unit()
    return [
        (case.analysis.units, f"{assembly.size:,}", n, *(f"{t / one:.2f}" for t in ts)) for n, ts in timings.items()
    ]


if __name__ == "__main__":
    rigid, solid = (wythe.load_case("veneer-inward", {"analysis.units": units}) for units in ("rigid", "solid"))
    with one_thread():
        wythe.solve(rigid)  # compiles the kernels
        header = "Units", "Unknowns", "Method", "Factorise (Cholesky units)", "Solve"
        put_table("performance.md", "factorisations", header, factorisations(rigid) + factorisations(solid))
        short, long = per_iteration(10), per_iteration(100)
        columns = zip(("10 units", "100 units", "Ratio"), (short, long, np.divide(long, short)), strict=True)
        rows = [(name, f"{cost:.3g}", f"{memory:.3g}") for name, (cost, memory) in columns]
        put_table("performance.md", "length", ("Length", "Cholesky units an iteration", "Memory (MB)"), rows)
