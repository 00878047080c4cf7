"""The package as a whole: its layers, and its wheel."""

import ast
import json
import shutil
import subprocess
import sys
import zipfile

import pytest

from helpers import ENVIRONMENT, ROOT

MAY_IMPORT = {
    "materials": set(),
    "stochastic": set(),
    "fem": {"materials"},
    "cases": {"materials", "fem", "stochastic"},
    "seismic": {"materials", "fem", "stochastic", "cases"},
}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    imported = set()
    for source in (ROOT / layer).glob("*.py"):
        for node in ast.walk(ast.parse(source.read_text())):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0
                imported |= {f"{node.module}.{alias.name}" for alias in node.names}
            elif isinstance(node, ast.Import):
                imported |= {f"{alias.name}." for alias in node.names}
    ours = {name.split(".")[1] for name in imported if name.startswith("wythe.")}
    assert ours - {layer} == MAY_IMPORT[layer]


def test_the_wheel_runs_a_batch_beside_a_users_own_cases_and_materials(small_case, tmp_path):
    source, site, work = tmp_path / "source", tmp_path / "site", tmp_path / "work"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "runs", "build", "*.egg-info", "__pycache__"))
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation"], cwd=source, check=True)
    zipfile.ZipFile(next((source / "dist").glob("*.whl"))).extractall(site)
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"wythe"}
    (work / "cases").mkdir(parents=True)
    for own in ("cases/__init__.py", "materials.py"):
        (work / own).write_text("raise SystemExit('shadowed')")
    script = (
        "import json, sys, wythe\n"
        f"found = wythe.run({str(small_case)!r}, samples=2, out='batch').summary()\n"
        "files = [module.__file__ for name, module in sys.modules.items() if name.startswith('wythe')]\n"
        "print(json.dumps([found['peaked'], files]))"
    )
    env = ENVIRONMENT | {"PYTHONPATH": str(site)}
    peaked, files = json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=work, env=env))
    assert peaked == 2
    assert all(file.startswith(str(site)) for file in files)
