"""What a batch folder was made from: run.json and case.toml."""

import hashlib
import json
import platform
import warnings
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from wythe.cases.files import case_text, flatten, keeping_attached, reload_case
from wythe.cases.kind import BaseCase, tables_of
from wythe.cases.revisions import revisions
from wythe.errors import InputError, InputWarning
from wythe.store.atomic import write_whole
from wythe.store.parts import BatchPart, part_named
from wythe.store.tables import TableColumns

FORMAT = 1
_NO_EFFECT = ("design.measured_inputs",)  # on what is stored


def read_manifest(folder: Path, kind: str | None = None, fix: str = "") -> dict[str, Any]:
    """run.json of a folder that `wythe KIND` made. `fix` is the advice if another command made it."""
    path = folder / "run.json"
    try:
        manifest: dict[str, Any] = json.loads(path.read_text(encoding="utf-8-sig"))
        newer = manifest["format"] > FORMAT
        if not newer:
            manifest.update(seed=int(manifest["seed"]), samples=int(manifest["samples"]))
            part_named(manifest.get("part"))
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{folder}: is not a batch folder: it has no run.json. Give a batch's --out.") from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path}: is damaged. Restore it, or run the batch again in a new folder.") from None
    if newer:
        raise InputError(f"{path}: format: is {manifest['format']}, newer than this version reads. Upgrade wythe.")
    if kind is not None and manifest.get("command") != kind:
        made_by, reading = manifest.get("command"), "`wythe summary` prints them"
        if made_by == "sweep":
            reading = f"Its table is sweep.csv. Each point is a batch: give one, such as {folder / 'point-000'}"
        raise InputError(f"{folder}: holds results of `wythe {made_by}`, not of `wythe {kind}`. {fix or reading}.")
    return manifest


def stored_case(folder: Path) -> BaseCase:
    """The case of a batch."""
    return reload_case(folder / "case.toml")


def case_to_resume(folder: Path, case: BaseCase) -> BaseCase:
    """`case`; or the folder's own, if the two differ only in values that wythe itself has changed since."""
    if not ((folder / "run.json").exists() and (folder / "case.toml").exists()):
        return case
    began = read_manifest(folder).get("versions", {})
    if (began.get("wythe"), began.get("solver")) == (version("wythe"), solver_digest()):
        return case
    stored = stored_case(folder)
    old, new = flatten(tables_of(stored)), flatten(tables_of(case))
    if not (differing := [key for key in old | new if old.get(key) != new.get(key) and key not in _NO_EFFECT]):
        return case
    causes: dict[str, str] = {}
    for cause, before, now in revisions(case, stored, folder / "case.toml"):
        causes |= {k: cause for k in differing if (old.get(k), new.get(k)) == (before.get(k), now.get(k))}
    if len(causes) < len(differing):
        return case
    changes = {key: f"{key} = {new.get(key, 'none')} ({old.get(key, 'none')} there)" for key in differing}
    since = " and ".join(
        f"{cause} had {', '.join(changes[key] for key in differing if causes[key] == cause)}"
        for cause in dict.fromkeys(causes.values())
    )
    message = f"{folder}: was begun before {since}. It goes on with its stored values; use a new --out for today's."
    warnings.warn(message, InputWarning, stacklevel=2)
    return keeping_attached(stored, case)


def mixed_versions(manifest: dict[str, Any]) -> list[str]:
    """What to know if a folder's results come from more than one solver."""
    if not (later := manifest.get("resumed_with")):
        return []
    began = manifest.get("versions", {}).get("wythe")
    return [f"It was begun with wythe {began} and resumed with {', '.join(later)}, so it mixes their results."]


class BatchDefinition(NamedTuple):
    """All that decides a folder's results."""

    command: str
    case: BaseCase
    seed: int
    sweep: list[Any] | None = None  # a sweep's keys and their values; for one of its batches, the point's
    ida: dict[str, Any] | None = None  # its records and settings
    part: BatchPart | None = None

    def identity(self) -> dict[str, Any]:
        """Its keys of run.json."""
        keys = {key: value for key, value in self._asdict().items() if key != "case"}
        return keys | {"part": self.part and str(self.part)}


def stored_definition(folder: Path) -> BatchDefinition:
    """That of the batch in `folder`."""
    manifest = read_manifest(folder)
    command, sweep, ida, part = map(manifest.get, ("command", "sweep", "ida", "part"))
    return BatchDefinition(str(command), stored_case(folder), manifest["seed"], sweep, ida, part_named(part))


def differences(one: BatchDefinition, other: BatchDefinition) -> list[tuple[str, Any, Any]]:
    """Each key in which they differ, with its two values."""
    old, new = (flatten(each.identity() | tables_of(each.case)) for each in (one, other))
    keys = (key for key in old | new if old.get(key) != new.get(key) and key not in _NO_EFFECT)
    return [(key, old.get(key, "not set"), new.get(key, "not set")) for key in keys]


def start_or_check(folder: Path, wanted: BatchDefinition, layout: TableColumns) -> None:
    """Start a batch in a locked folder, or check that the batch there is the same one."""
    versions = {name: version(name) for name in ("wythe", "numpy", "scipy", "numba")} | {"solver": solver_digest()}
    if not (folder / "run.json").exists():
        for name in ("case.toml", *(f"{table}.csv" for table in layout)):
            if (folder / name).exists():
                raise InputError(f"{folder}: is not a batch, and its {name} would be lost. Choose another --out.")
        versions["python"] = platform.python_version()
        _write(folder, {"format": FORMAT, **wanted.identity(), "samples": 0, "versions": versions})
    stored = read_manifest(folder, wanted.command, "Choose another --out")
    if not (folder / "case.toml").exists() and stored["samples"] == 0:  # it is new, or died as it began
        _write(folder, stored | wanted.identity())
        write_whole(folder / "case.toml", [case_text(wanted.case)])
        return
    if (there := stored_definition(folder)).part != wanted.part:
        held = f"part {there.part}" if there.part else "a whole batch"
        raise InputError(f"{folder}: holds {held}. Give each part an --out of its own, and join them by `wythe merge`.")
    if differing := differences(there, wanted):
        is_inner = (folder.parent / "run.json").exists()
        lines = [f"{folder}: {key}: is {old} there, but {new} now" for key, old, new in differing]
        replace = " Or give --replace to lose it." * (wanted.command == "run" and wanted.sweep is None and not is_inner)
        raise InputError(
            "\n".join([*lines, f"{folder}: holds another batch. Choose another --out, or undo the change.{replace}"])
        )


def note_solver(folder: Path) -> None:
    """Warn, and keep a note in the folder, before another solver than the first adds results to it."""
    manifest = read_manifest(folder)
    began = manifest.get("versions", {})
    if began.get("solver") == solver_digest():
        return
    now = f"{version('wythe')} (solver {solver_digest()})"
    _write(folder, manifest | {"resumed_with": list(dict.fromkeys([*manifest.get("resumed_with", []), now]))})
    fix = "Its results may differ; use a new --out to keep them apart"
    message = f"{folder}: was begun with wythe {began.get('wythe')} and another solver than this {now}. {fix}."
    warnings.warn(message, InputWarning, stacklevel=2)


def note_merged(folder: Path, parts: Sequence[Path], is_new: bool) -> None:
    """Record which solvers made the parts' results, and warn if they are not all the folder's own."""
    manifest, made = read_manifest(folder), {part: read_manifest(part) for part in parts}
    if is_new:
        manifest["versions"] = made[parts[0]].get("versions", {})
    own, others = manifest.get("versions", {}), list(manifest.get("resumed_with", []))
    for part, theirs in made.items():
        others += theirs.get("resumed_with", [])
        if (began := theirs.get("versions", {})).get("solver") != own.get("solver"):
            others.append(label := f"{began.get('wythe')} (solver {began.get('solver')})")
            fix = "The results may differ; run that part again with the same version to keep them alike"
            message = f"{part}: was solved by wythe {label}, another solver than the rest. {fix}."
            warnings.warn(message, InputWarning, stacklevel=2)
    _write(folder, manifest | {"resumed_with": list(dict.fromkeys(others)) or None})


def note_option(folder: Path, key: str, value: object) -> None:
    """Keep an option that changes no sample, for the merge of a part."""
    _write(folder, read_manifest(folder) | {key: value})


@cache
def solver_digest() -> str:
    """Of the source that decides a result. Unlike a version number, it cannot be left unchanged by oversight."""
    digest = hashlib.sha256()
    for package in ("materials", "fem", "cases"):
        for source in sorted(Path(import_module(f"wythe.{package}").__path__[0]).rglob("*.py")):
            digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:8]


def request(folder: Path, samples: int) -> None:
    """Record that the batch is to have at least this many samples."""
    manifest = read_manifest(folder)
    if samples > manifest["samples"]:
        _write(folder, manifest | {"samples": samples})


def _write(folder: Path, manifest: dict[str, Any]) -> None:
    write_whole(folder / "run.json", [json.dumps({k: v for k, v in manifest.items() if v is not None}, indent=2), "\n"])
