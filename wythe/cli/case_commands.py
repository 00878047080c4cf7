"""Commands on a case or on one structure."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wythe.cli.options import (
    CaseName,
    Json,
    Seed,
    Settings,
    Units,
    overrides_of,
    read_case,
)
from wythe.cli.printing import columns, files_rows, notes, show, show_description, tell
from wythe.cli.progress import compile_notice
from wythe.errors import InputError
from wythe.formatting import is_us

if TYPE_CHECKING:
    from wythe.cases.kind import BaseCase
    from wythe.studies.analyses import Pushed


def cases(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The case to print.")] = None,
    as_json: Json = False,
) -> None:
    """List the bundled cases, or print one to start from."""
    import tomllib

    from wythe.cases.reading import bundled

    texts = {known: path.read_text(encoding="utf-8") for known, path in bundled().items()}
    if name is None:
        titles = {known: tomllib.loads(text)["title"] for known, text in texts.items()}
        show({"cases": titles}, as_json, columns(titles.items()))
    elif name.lower() in texts:
        show(tomllib.loads(texts[name.lower()]), as_json, texts[name.lower()].splitlines())
    else:
        raise InputError(f"{name}: is not a bundled case. Choose from {', '.join(texts)}.")


def check(
    case: CaseName,
    out: Annotated[Path | None, typer.Option(help="Draw the elevation or plan into this .png file, or folder.")] = None,
    units: Units = "metric",
    settings: Settings = None,
    as_json: Json = False,
    wallettes: Annotated[bool, typer.Option("--wallettes", help="Also simulate the masonry's flexural tests.")] = False,
) -> None:
    """Validate a case, and describe its structure."""
    from wythe.cases.kinds import model_named
    from wythe.cases.reading import read_tables
    from wythe.store.job import picture_path
    from wythe.studies.analyses import analyses_named

    overrides = overrides_of(settings)
    model = {key.lower(): value for key, value in overrides.items() if key.lower() == "model"}
    analyses, facts, lines = analyses_named(model_named(read_tables(case) | model, case)), {}, list[str]()
    for name, loaded in analyses.cases_to_check(case, overrides).items():
        if out:
            path = picture_path(out, f"{analyses.picture_name}.png")
            path = path.with_stem("-".join([path.stem, *re.findall(r"\w+", name.lower())]))
            analyses.draw_as_built(loaded, path)
            tell(f"{analyses.picture_name.capitalize()}: {path}")
        found = facts[name] = analyses.kind.facts(loaded)
        warned = f"can be solved, but see the warnings ({len(found['warnings'])})"
        state = warned if found["warnings"] else "valid input, which is no check of strength or of any code"
        lines += ["", f"{name or found['title'] or case}: {state}"]
        lines += columns(analyses.kind.description(loaded), is_us(units))
        if wallettes:
            tested = analyses.describe_specimens(loaded)
            found["wallettes"] = tested.values
            lines += ["", tested.heading, *columns(tested.rows, is_us(units)), *notes(tested.notes, is_us(units))]
    show(facts.get("") or {"elevations": [{"name": name} | each for name, each in facts.items()]}, as_json, lines[1:])


def solve(
    case: CaseName,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where to write curve, pictures, ParaView.")] = None,
    mean: Annotated[bool, typer.Option("--mean", help="Every value at its mean. This is the default.")] = False,
    sample: Annotated[int | None, typer.Option(help="Solve this wall of the batch, from 0.")] = None,
    seed: Seed = 1,
    units: Units = "metric",
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Load one wall past its peak; or push a house or a concrete wall."""
    import wythe

    us = is_us(units)
    if mean and sample is not None:
        raise InputError("--mean and --sample: give one or the other.")
    with compile_notice():
        wall = wythe.solve(loaded := read_case(case, settings), sample=sample, seed=seed, out=out)
    show_solved(wall, loaded, out, as_json, us)


def show_solved(result: "Pushed", case: "BaseCase", out: Path | None, as_json: bool, us: bool) -> None:
    """Print the result of `solve`, and exit with 1 if it failed."""
    from wythe.studies.analyses import analyses_of

    found = analyses_of(case).describe_push(result, case)
    show_description(found._replace(rows=[*found.rows, *files_rows(out)]), as_json, us)
    if result.status == "failed":
        raise typer.Exit(1)
