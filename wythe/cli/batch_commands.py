"""Commands on a batch."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from wythe.cli.case_commands import show_solved
from wythe.cli.earthquake_commands import show_ida
from wythe.cli.earthquake_options import EvaluationOptions
from wythe.cli.options import (
    PRESSURE_HELP,
    AssessmentOptions,
    BatchOut,
    CaseName,
    Folder,
    Jobs,
    Json,
    PartName,
    Pressure,
    Seed,
    Settings,
    Text,
    TitleOptions,
    Units,
    kilopascals,
    overrides_of,
    read_case,
)
from wythe.cli.printing import complain, show, show_description
from wythe.cli.progress import batch_progress, compile_notice
from wythe.errors import InputError
from wythe.formatting import command_line, is_us
from wythe.results.description import Description

# What prints a folder, by the command that filled it. Each takes the folder, whether as JSON, and whether in US units.
SUMMARIES: dict[str, Callable[[Path, bool, bool], object]] = {"ida": show_ida}


def run(
    case: CaseName,
    out: BatchOut,
    samples: Annotated[
        int | None, typer.Option(help="How many walls; with --precision, the most. [default: 80, or 100000]")
    ] = None,
    precision: Annotated[
        float | None, typer.Option(help="Go on until the mean is known to this share of itself, at 95% confidence.")
    ] = None,
    seed: Seed = 1,
    jobs: Jobs = None,
    part: PartName = None,
    replace: Annotated[bool, typer.Option("--replace", help="Remove the batch that is in DIR first.")] = False,
    units: Units = "metric",
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Solve a batch of random walls, alone or under mpirun or srun."""
    from wythe.studies.batches import lead_batch

    us = is_us(units)
    with batch_progress(partial(_plural, out)) as progress:
        lead_batch(lambda: read_case(case, settings), samples, precision, out, seed, jobs, progress, replace, part)
    if _show_batch(out, as_json, us):
        raise typer.Exit(1)


def sweep(
    case: CaseName,
    vary: Annotated[list[str], typer.Option(metavar="TABLE.KEY=A,B,C", help="A key and its values. Repeatable.")],
    out: BatchOut,
    samples: Annotated[int, typer.Option(help="Walls, houses or towers at each point.")] = 80,
    seed: Seed = 1,
    jobs: Jobs = None,
    part: PartName = None,
    design_pressure: Pressure = None,
    units: Units = "metric",
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Solve a batch at each point of a grid of case keys, on common random numbers."""
    from wythe.cases.files import parse_grid
    from wythe.studies.sweeps import lead_sweep

    us, read = is_us(units), partial(read_case, case, settings)
    with batch_progress(partial(_plural, out)) as progress:
        tables = lead_sweep(read, parse_grid(vary), samples, out, seed, jobs, design_pressure, progress, part)
    if _show_sweep(tables[0], out, as_json, us):
        raise typer.Exit(1)


def merge(
    parts: Annotated[list[Path], typer.Argument(metavar="DIR...", help="Folders that were filled with --part.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to fill, or to add to.", show_default=False)],
    units: Units = "metric",
    as_json: Json = False,
) -> None:
    """Join the parts of a batch, a sweep or an IDA, as from a job array."""
    from wythe.studies.merge import merge_parts

    us, merged = is_us(units), merge_parts(parts, out)
    if merged.sweep:
        has_failed = _show_sweep(merged.sweep, out, as_json, us)
    else:
        has_failed = (
            bool(show_ida(out, as_json, us).failed) if merged.command == "ida" else _show_batch(out, as_json, us)
        )
    if has_failed or not merged.is_complete:
        raise typer.Exit(1)


def summary(
    folder: Folder,
    sensitivity: Annotated[
        bool, typer.Option("--sensitivity", help="Also say which inputs drive the scatter.")
    ] = False,
    units: Units = "metric",
    as_json: Json = False,
) -> None:
    """Print a batch's statistics, also while it runs."""
    from wythe.store.manifest import read_manifest

    if own := SUMMARIES.get(read_manifest(folder).get("command", "")):
        own(folder, as_json, is_us(units))
    else:
        _show_batch(folder, as_json, is_us(units), sensitivity)


def view(
    folder: Folder,
    sample: Annotated[int, typer.Option(help="The wall, from 0.", show_default=False)],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="[default: DIR/sample-N]")] = None,
    units: Units = "metric",
    as_json: Json = False,
) -> None:
    """Write one wall of a batch as pictures and a ParaView series."""
    import wythe
    from wythe.studies.analyses import analyses_of, open_batch

    results, out = open_batch(folder), out or folder / f"sample-{sample}"
    if sample not in results.sample:
        raise InputError(f"--sample: {folder} has no wall {sample}; its {len(results.sample)} walls count from 0.")
    with compile_notice():
        wall = wythe.solve(results.case, sample=sample, seed=results.seed, out=out)
    analyses_of(results.case).check_replay(results, wall)
    show_solved(wall, results.case, out, as_json, is_us(units))


def report(
    folders: Annotated[
        list[Path],
        typer.Argument(metavar="DIR...", help="Batches, `wythe ida` folders, tables of collapses; or one design."),
    ],
    out: Annotated[Path | None, typer.Option(help="A file or folder. [default: report.html in the first DIR]")] = None,
    design_pressure: Annotated[
        list[float] | None,
        typer.Option(metavar="KPA", parser=kilopascals, help=f"{PRESSURE_HELP} Once, or once for each batch."),
    ] = None,
    *,
    assessment: AssessmentOptions,
    evaluation: EvaluationOptions,
    title: TitleOptions,
    units: Annotated[Text, typer.Option(help="metric or us. [default: metric, or a design's own]")] = None,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Write one HTML report that opens offline."""
    import wythe

    options = vars(title) | vars(assessment) | evaluation.arguments()
    options["overrides"] = overrides_of(settings)
    path = wythe.report(*folders, out=out, units=units, design_pressure_kpa=design_pressure, **options)
    show({"report": str(path)}, as_json, [str(path)])


def _plural(folder: Path) -> str:
    from wythe.cases.kinds import kind_of
    from wythe.store.manifest import stored_case

    return f"{kind_of(stored_case(folder)).noun}s"


def _show_sweep(table: Description, out: Path, as_json: bool, us: bool) -> bool:
    """Print it, and say whether any sample failed."""
    show_description(table, as_json, us, [f"More in {out}: sweep.csv, sweep.png"])
    return any(row["failed"] for row in table.values["points"])


def _show_batch(folder: Path, as_json: bool, us: bool, sensitivity: bool = False) -> bool:
    """Likewise."""
    from wythe.studies.analyses import analyses_of, open_batch

    analyses = analyses_of((results := open_batch(folder)).case)
    show_description((analyses.describe_sensitivity if sensitivity else analyses.describe_batch)(results), as_json, us)
    if len(others := results.sample[results.status != "peaked"]):
        replay = f"wythe solve {command_line(results.folder / 'case.toml')} --seed {results.seed} --sample {others[0]}"
        complain(
            "warning",
            f"{len(others)} {analyses.kind.noun}s have no capacity and are not in these statistics; replay "
            f"one: {replay}",
        )
    return "failed" in results.status
