"""A user's own `engine`, `cluster` and `strategies` neither break us nor are broken by us."""

import subprocess
import sys
from pathlib import Path

import pytest

DAY = Path(__file__).parent / "samples" / "day.vrp"
NAMES = ("engine", "cluster", "strategies")
SOLVE = f"""
import portfolio as pf
problem = pf.read({str(DAY)!r})
result = pf.solve(problem, [pf.LNS(), pf.ILO()], work_limit=0.5, workers=1, backend="threads")
result.write("plan.json")
assert result.cost == pf.check(problem, "plan.json").cost == 46 and str(result)
"""
USE_THEIRS = """
import engine, cluster, strategies
assert engine.OWNER == cluster.OWNER == strategies.OWNER == "user"
"""


def run_python(folder, *arguments):
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, capture_output=True, text=True, timeout=600
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def run_script(folder, script):
    (folder / "script.py").write_text(script)
    assert run_python(folder, "script.py").returncode == 0


def write_modules(folder, source):
    for name in NAMES:
        (folder / f"{name}.py").write_text(source)


def test_we_never_run_the_users_files(tmp_path):
    write_modules(tmp_path, "raise RuntimeError('the wrong module')")
    run_script(tmp_path, SOLVE + "import sys; assert 'ray' not in sys.modules")
    done = run_python(
        tmp_path, "-m", "portfolio", "solve", DAY, "--work-limit=0.5", "--backend=threads"
    )
    assert done.returncode == 3 and "46" in done.stdout


@pytest.mark.parametrize(
    "script",
    [USE_THEIRS + SOLVE + USE_THEIRS, SOLVE + USE_THEIRS + SOLVE + USE_THEIRS],
    ids=["theirs first", "ours first"],
)
def test_the_user_still_gets_their_modules(tmp_path, script):
    write_modules(tmp_path, "OWNER = 'user'")
    run_script(tmp_path, script + "import pickle; assert pickle.loads(pickle.dumps(pf.LNS()))")


def test_the_users_package_may_have_a_module_named_like_one_of_ours(tmp_path):
    (tmp_path / "strategies").mkdir()
    (tmp_path / "strategies" / "__init__.py").touch()
    (tmp_path / "strategies" / "catalogue.py").write_text("OWNER = 'user'")
    theirs = "from strategies.catalogue import OWNER\n"
    run_script(tmp_path, SOLVE + theirs + SOLVE + theirs)
