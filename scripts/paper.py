"""Repeats the study of Muhit, Stewart and Masia, and updates docs/results.md and the README's pictures."""

import shutil

from study import IMAGES, PUBLISHED, RUNS, batch, put_table

import wythe


def capacities(batches: dict[str, wythe.Results]) -> None:
    rows = []
    for name, results in batches.items():
        found, (mean, cov, *_) = results.summary(), PUBLISHED[name]
        rows.append(
            (
                name,
                f"{found['peaked']} of {found['samples']}",
                f"{found['mean_kpa']:.2f}",
                f"{mean:.2f}",
                f"{found['mean_kpa'] / mean - 1:+.1%}",
                f"{found['cov']:.2f}",
                f"{cov:.2f}",
                f"{found['mean_cracking_kpa']:.2f}",
                f"{results.imbalance.max():.4f}",
            )
        )
    header = "Case", "Peaked", "Mean (kPa)", "Published", "Difference", "COV", "Published", "Cracking (kPa)"
    put_table("results.md", "capacities", (*header, "Worst imbalance"), rows)


def pictures(results: wythe.Results) -> None:
    wythe.solve(results.case, sample=0, seed=results.seed, out=RUNS / "wall")
    shutil.copy(results.folder / "curves.png", IMAGES)
    for name in ("cracks.png", "elevation.png"):
        shutil.copy(RUNS / "wall" / name, IMAGES)


if __name__ == "__main__":
    batches = {name: batch(name, 80) for name in PUBLISHED}
    capacities(batches)
    pictures(batches["veneer-inward"])
