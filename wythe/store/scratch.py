"""A folder for results that the user gave no place, and the emptying of one that is to be replaced."""

import atexit
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from wythe.arguments import user_path
from wythe.errors import InputError
from wythe.stochastic.parallel.launcher import launch
from wythe.store.lock import locked
from wythe.store.manifest import read_manifest
from wythe.store.tables import TableColumns

SCRATCH_FOLDERS = set[Path]()


def folder_for(out: str | os.PathLike[str] | None) -> Path:
    """`out`, or else a folder that lasts as long as this process."""
    if out is not None:
        return user_path(out)
    if launch() is not None:
        raise InputError("--out: is missing, but the ranks of an MPI launcher need a folder that they share. Give one.")
    SCRATCH_FOLDERS.add(folder := Path(tempfile.mkdtemp(prefix="wythe-")))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def empty_batch(folder: Path, layout: TableColumns) -> None:
    """Remove a batch of `run`, and what was made from it. Other files stay. Another kind of folder is refused."""
    if not (folder / "run.json").exists():
        return
    read_manifest(folder, "run", "Choose another --out")
    with locked(folder):
        for viewed in folder.glob("sample-*/energy.csv"):
            shutil.rmtree(viewed.parent)
        with suppress(OSError):  # a viewer may hold it, on Windows
            (folder / "curves.png").unlink()
        tables = (f"{table}.csv" for table in layout)
        for name in ("journal.log", *tables, "report.html", "case.toml", "run.json"):
            (folder / name).unlink(missing_ok=True)
