"""Gathers batches into one self-contained HTML page."""

import inspect
import os
import string
import warnings
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2

from wythe import reporting
from wythe.arguments import readable, user_path
from wythe.cases.files import flatten
from wythe.cases.kind import tables_of
from wythe.cases.kinds import kind_of
from wythe.errors import InputError, InputWarning, flag_of
from wythe.formatting import in_units, is_us, number, span, table_in_units
from wythe.plots.ida import draw_fragility, draw_ida_curves, draw_parts
from wythe.reporting.chapter import Page, for_each_batch
from wythe.reporting.pictures import embedded
from wythe.reporting.title_block import TitleBlock
from wythe.results.batch import BatchResults
from wythe.results.fragility import Fragility
from wythe.store.atomic import write_whole
from wythe.store.job import make_folder
from wythe.store.manifest import read_manifest, stored_case
from wythe.studies.analyses import Stored, analyses_named, analyses_of, open_batch
from wythe.studies.earthquake import tables as quake_tables
from wythe.studies.earthquake.evaluation import Evaluation, FragilitySource, fragility

_TEMPLATES = Path(reporting.__file__).parent


def report(
    *batches: Stored | FragilitySource,
    out: str | os.PathLike[str] | None = None,
    project: str | None = None,
    job: str | None = None,
    author: str | None = None,
    checker: str | None = None,
    units: str | None = None,
    **options: Any,
) -> Path:
    """Write a report, and return its path.

    `batches` are those of `run`, assessed under wind with the `options` of `reliability`, or sources for `fragility`,
    evaluated with its options. Pushed houses or towers get statistics, and no verdict.
    One design, or its folder, gives that design's calculation instead.
    `out` is an .html file, or a folder for report.html; by default, the first batch's.
    `design_pressure_kpa` is one value for all, or one for each batch of `run`.
    `project`, `job`, `author` and `checker` fill the title block.
    `units` is "metric" or "us"; by default metric, or a design's own.
    """
    if not 1 <= len(batches) <= 26:
        raise InputError(f"A report takes 1 to 26 batches, not {len(batches)}.")
    opened, us = [_opened(batch, units) for batch in batches], is_us(units or "metric")
    path = user_path(out) if out else _home(batches[0])
    if path.suffix.lower() not in (".html", ".htm"):
        path /= "report.html"
    others = [each for each in opened if not isinstance(each, Page)]
    if own := [(batch, each) for batch, each in zip(batches, opened, strict=True) if isinstance(each, Page)]:
        source, page = own[0]
        if extra := [*["the other folders"] * (len(opened) > 1), *_given(options)]:
            fix = f"Leave out {', '.join(extra)}; or to change its site or its target, design it again"
            raise InputError(f"{_home(source)}: a design is reported alone, and as it was made. {fix}.")
    else:
        shown = _assessment(others, options, us)
        page = Page(_TEMPLATES / "report.html.jinja", shown, us)
    templates = [page.template, *(chapter.template for chapter in page.values.get("chapters", ()))]
    text = _environment(templates, page.us).get_template(page.template.name)
    block, paper = TitleBlock(project, job, author, checker), "letter" if page.us else "A4"
    make_folder(path.parent)
    write_whole(path, map(readable, text.generate(**page.values, block=block, paper=paper, version=version("wythe"))))
    return path


def _environment(templates: list[Path], us: bool) -> jinja2.Environment:
    """It shows each text and each table in the report's units."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([_TEMPLATES, *(template.parent for template in templates)]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: in_units(value, us) if type(value) is str else value,
    )
    environment.filters["in_units"] = partial(table_in_units, us=us)
    environment.globals |= {"number": number, "span": span}
    return environment


def _assessment(batches: list[BatchResults | Fragility | Path], options: dict[str, Any], us: bool) -> dict[str, Any]:
    """What the template needs to show batches."""
    for_shaken = {key: options.pop(key) for key in inspect.signature(fragility).parameters if key in options}
    shaken = [each for each in batches if not isinstance(each, BatchResults)]
    asked = shaken or any(value is not None for value in for_shaken.values())
    evaluation = fragility(*shaken, **for_shaken) if asked else Evaluation(())
    opened = _lettered(batches, evaluation)
    by_kind: dict[str, dict[str, BatchResults]] = {}
    for letter, each in opened.items():
        if isinstance(each, BatchResults):
            by_kind.setdefault(each.case.model, {})[letter] = each
    chapters = [analyses_named(model).chapter(each, options, us) for model, each in by_kind.items()]
    if not any(chapter.hazard for chapter in chapters):
        for_each_batch(options.pop("design_pressure_kpa", None), 0)
        if unused := _given(options):
            text = f"{', '.join(unused)}: not used, as there is no batch of masonry walls."
            warnings.warn(text, InputWarning, stacklevel=3)
    quakes = {letter: _quake_section(each, us) for letter, each in opened.items() if isinstance(each, Fragility)}
    sections = {letter: section for chapter in chapters for letter, section in chapter.sections.items()}
    inputs = {letter: each["inputs"] for letter, each in sorted((sections | quakes).items()) if each["inputs"]}
    nouns = {kind_of(each.case).noun for each in opened.values() if isinstance(each, BatchResults)}
    shaken_cases = [wall.case for wall in evaluation.walls if wall.case]
    shaken_cases += [carrier.case for case in shaken_cases if (carrier := kind_of(case).carrier(case))]
    return {
        "chapters": chapters,
        "sections": sections,
        "hazards": [*filter(None, (chapter.hazard for chapter in chapters)), *["earthquake"] * bool(quakes)],
        "quakes": quakes,
        "side_by_side": quake_tables.side_by_side(
            (row for chapter in chapters for row in chapter.annual_betas), {k: q["wall"] for k, q in quakes.items()}
        ),
        "evaluation": evaluation,
        "noun": quake_tables.noun_of(evaluation, *nouns),
        "methods": list(dict.fromkeys(kind_of(case).shaking_method for case in shaken_cases)),
        "with_inputs": list(inputs),
        "inputs": _inputs(list(inputs.values())),
        "quake_tables": quake_tables,
    }


def _lettered(
    batches: list[BatchResults | Fragility | Path], evaluation: Evaluation
) -> dict[str, BatchResults | Fragility]:
    """In the order given, with each table's structures in its place."""
    walls, found = list(evaluation.walls), list[BatchResults | Fragility]()
    for batch in batches:
        found.append(first := batch if isinstance(batch, BatchResults) else walls.pop(0))
        if isinstance(batch, Path) and isinstance(first, Fragility) and first.reading:
            while walls and walls[0].reading is first.reading:
                found.append(walls.pop(0))
    if len(found) > 26:
        raise InputError(f"A report takes 1 to 26 structures, not {len(found)}. Choose some of a table's with --rows.")
    return dict(zip(string.ascii_uppercase, found, strict=False))


def _given(options: dict[str, Any]) -> list[str]:
    """The flags of the options that are not at their defaults."""
    return [flag_of(key) for key, value in options.items() if value not in (None, "lognormal", {}, ())]


def _opened(batch: Stored | FragilitySource, units: str | None) -> BatchResults | Fragility | Path | Page:
    """A path is left for `fragility` to read."""
    if isinstance(batch, BatchResults | Fragility):
        return batch
    source = user_path(batch) if isinstance(batch, str | os.PathLike) else batch
    if isinstance(source, Path) and (source.is_file() or read_manifest(source).get("command") == "ida"):
        return source
    us = None if units is None else is_us(units)
    return analyses_of(stored_case(_home(source))).own_page(source, us) or open_batch(_home(source))


def _home(batch: Stored | FragilitySource) -> Path:
    if isinstance(batch, Fragility):
        batch = batch.source
    path = user_path(batch) if isinstance(batch, str | os.PathLike) else batch.folder
    return path if path.is_dir() else path.parent


def _quake_section(wall: Fragility, us: bool) -> dict[str, Any]:
    pictures = [embedded("Fitted fragilities. Bands or circles are the share observed", draw_fragility, wall)]
    section: dict[str, Any] = {"wall": wall, "title": wall.title, "pictures": pictures, "inputs": None}
    section["facts"] = [("table", " ".join(wall.reading.sentences()))] if wall.reading else []
    if wall.case is None:
        return section
    pictures.append(
        embedded(f"Each {wall.noun} under its record, as the intensity grows", draw_ida_curves, wall, us=us)
    )
    pictures += [embedded("The fragilities of its parts", draw_parts, wall)] if wall.parts else []
    manifest = read_manifest(Path(wall.source))
    records = [name.rpartition(" ")[0] for name in manifest["ida"]["records"].values()]
    facts = [
        *kind_of(wall.case).description(wall.case, shaken=True),
        ("records", f"{len(records)}: {', '.join(records[:60])}{', ...' * (len(records) > 60)}"),
        (
            f"{wall.noun}s",
            f"the mean {wall.noun}"
            if manifest["ida"]["mean"]
            else f"a new one for each sample, seed {manifest['seed']}",
        ),
    ]
    return section | {"facts": facts, "inputs": flatten(tables_of(wall.case))}


def _inputs(cases: list[dict[str, Any]]) -> list[tuple[str, list[str]]]:
    """Each key's value in every case, or its one value if they all agree."""
    order = list(dict.fromkeys(key.split(".")[0] for case in cases for key in case))
    keys = sorted(dict.fromkeys(key for case in cases for key in case), key=lambda k: order.index(k.split(".")[0]))
    rows = [(key, [str(case.get(key, "-")) for case in cases]) for key in keys if key != "title"]
    return [(key, values[:1] if len(set(values)) == 1 else values) for key, values in rows]
