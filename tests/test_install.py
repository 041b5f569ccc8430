"""The built wheel, installed away from the checkout and run among a user's own modules."""

import json
import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def run(*command, cwd):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """The `bin` of a new environment that holds our wheel and borrows the dependencies."""
    home = tmp_path_factory.mktemp("install")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", home, cwd=ROOT)
    venv.create(home / "venv", symlinks=True)
    python = home / "venv" / "bin" / "python"
    pip = [sys.executable, "-m", "pip", "--disable-pip-version-check", "--python", python]
    run(*pip, "install", "--no-deps", "--no-index", *home.glob("*.whl"), cwd=home)
    # A folder named in a .pth file lends its packages, but not its own .pth files: the editable
    # install of the checkout stays out of sight.
    (packages,) = home.glob("venv/lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return python.parent


@pytest.fixture
def folder(programs, tmp_path):
    for name in ("engine", "cluster", "strategies"):
        (tmp_path / f"{name}.py").write_text("raise RuntimeError('the wrong module')")
    run(programs / "portfolio", "generate", "--clients=150", "--output=day.vrp", cwd=tmp_path)
    return tmp_path


def test_the_installed_copy_is_the_one_in_use_and_is_typed(programs, folder):
    script = "import portfolio; print(portfolio.__file__)"
    package = Path(run(programs / "python", "-c", script, cwd=folder).strip()).parent
    assert package.is_relative_to(programs.parent) and (package / "py.typed").exists()


# `python -m` puts the user's folder first on the path, which is the harder case for Ray's workers.
@pytest.mark.parametrize(
    ("backend", "launcher"), [("threads", ["portfolio"]), ("ray", ["python", "-m", "portfolio"])]
)
def test_it_solves(programs, folder, backend, launcher):
    portfolio = [programs / launcher[0], *launcher[1:]]
    flags = [f"--backend={backend}", "--work-limit=5", "--workers=2", "--output=plan.json"]
    run(*portfolio, "solve", "day.vrp", *flags, cwd=folder)
    plan = json.loads((folder / "plan.json").read_text())
    assert (plan["run"]["backend"], plan["run"]["workers_lost"]) == (backend, 0)
    run(*portfolio, "check", "day.vrp", "plan.json", cwd=folder)
