"""A user's Matplotlib settings change none of our pictures, and a picture never costs a result."""

import ast
import re
import shutil
import subprocess
import sys

import pytest

import wythe
from helpers import ENVIRONMENT, ROOT, assert_refused, command
from wythe.reporting.pictures import embedded

import matplotlib
from matplotlib.figure import Figure

ODD_STYLE = "text.usetex: True\nfont.family: No Such Font\nsavefig.facecolor: red\nlines.linewidth: 9\n"
SOURCES = {
    path: text
    for path in (ROOT / "wythe").rglob("*.py")
    if re.search(r"matplotlib|picture\(", text := path.read_text("utf-8"))
}


@pytest.fixture
def batch(small_batch, tmp_path):
    return shutil.copytree(small_batch.folder, tmp_path / "batch")


def test_a_batch_draws_the_same_picture_whatever_the_settings(small_case, small_batch, batch, tmp_path):
    (tmp_path / "matplotlibrc").write_text(ODD_STYLE)
    (batch / "curves.png").unlink()
    env = {"MPLBACKEND": "no-such-backend", "MPLCONFIGDIR": str(tmp_path / "matplotlibrc" / "not a folder")}
    done = command("run", small_case, "--samples", 12, "--seed", 5, "--jobs", 1, "--out", batch, env=env, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "mean capacity" in done.stdout
    assert (batch / "curves.png").read_bytes() == (small_batch.folder / "curves.png").read_bytes()


@pytest.mark.parametrize(
    ("settings", "backend", "kept"),
    [(b"lines.linewidth: 9", "svg", "9.0 svg"), ("lines.linewidth: 9 # \u00e9pais".encode("cp1252"), "pdf", "1.5 pdf")],
)
def test_the_settings_that_can_be_loaded_stay_for_the_users_own_figures(tmp_path, settings, backend, kept):
    (tmp_path / "matplotlibrc").write_bytes(settings)
    script = (
        "import io, os, wythe.plots, matplotlib.figure\n"
        "matplotlib.figure.Figure().savefig(io.BytesIO())\n"
        "print(matplotlib.rcParams['lines.linewidth'], matplotlib.rcParams['backend'], os.environ['MPLBACKEND'])"
    )
    env = ENVIRONMENT | {"MPLBACKEND": backend}
    assert (
        subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=env, text=True)
        == f"{kept} {backend}\n"
    )


def test_a_users_axes_keep_the_users_style_and_a_reports_do_not(small_batch):
    def draw(axes):
        axes.plot([0, 1])

    plain = embedded("A line", draw)
    with matplotlib.rc_context({"font.size": 23, "text.usetex": True}):
        assert embedded("A line", draw) == plain
        assert small_batch.plot(Figure().subplots()).get_legend().get_texts()[0].get_usetex()
        assert matplotlib.rcParams["font.size"] == 23


def test_a_picture_that_cannot_be_replaced_costs_a_warning_unless_it_is_all_that_was_asked_for(small_case, batch):
    (batch / "curves.png").unlink()
    (batch / "curves.png").mkdir()  # which even root cannot write over
    done = command("run", small_case, "--samples", 12, "--seed", 5, "--jobs", 1, "--out", batch)
    assert done.returncode == 0, done.stderr
    assert "mean capacity" in done.stdout
    assert "curves.png: could not be drawn" in done.stderr
    assert_refused(command("check", small_case, "--out", batch / "curves.png"), "curves.png: cannot be written")


def test_results_and_reports_are_written_though_no_picture_can_be(small_case, batch, tmp_path, monkeypatch):
    def fail(*_, **__):
        raise RuntimeError("no renderer")

    monkeypatch.delenv("WYTHE_TRACEBACK", raising=False)
    monkeypatch.setattr(Figure, "__init__", fail)
    (out := tmp_path / "wall").mkdir()
    (out / "energy.csv").touch()
    for held in ("history.png", "cracks.png"):  # an earlier wall's, which cannot be removed
        (out / held).mkdir()
    with pytest.warns(UserWarning) as said:
        assert wythe.solve(small_case, out=out).status == "peaked"
        page = wythe.report(batch).read_text("utf-8")
    named = set(re.findall(r"(\w+)\.png: ", " ".join(str(warning.message) for warning in said)))
    assert named == {"curve", "elevation", "history", "cracks"}
    assert (out / "wall.pvd").exists()
    assert "This picture could not be drawn" in page
    assert "<img" not in page


def test_every_function_that_saves_a_picture_is_guarded():
    saving = {
        function.name: code
        for text in SOURCES.values()
        for function in ast.walk(ast.parse(text))
        if isinstance(function, ast.FunctionDef)
        and re.search(r"savefig\(|\b(picture|_plans|save_figure)\(", code := ast.unparse(function))
    }
    assert len(saving) > 15
    guarded = r"(?s)@(by_product|asked_for)\ndef \w+\([^\n]*\bpath: Path|with dispensable\("
    assert {name for name, code in saving.items() if not re.search(guarded, code)} == {
        "picture",
        "_plans",
        "save_figure",
    }


def test_no_module_loads_matplotlib_before_our_plots_do():
    for path, text in SOURCES.items():
        first = re.search(r"(?m)^(from|import) matplotlib", text)
        if first and ROOT / "wythe" / "plots" not in path.parents:
            assert re.search(r"(?m)^from wythe(\.\w+)?\.plots", text[: first.start()]), path
