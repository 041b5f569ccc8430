"""TOML configs, and flags that override them."""

import json
from pathlib import Path

import pytest

from portfolio.cli.config import read_config


def solve_with_sample(command, flags=""):
    done = command("solve day.vrp --config format_1.toml --output a.json", flags)
    assert (done.code, done.err) == (3, "")
    plan = json.loads(Path("a.json").read_text())
    return plan, {each["name"]: each["parameters"] for each in plan["strategies"]}


def test_a_config_of_format_1_sets_the_run_and_the_portfolio(command):
    plan, team = solve_with_sample(command)
    assert (plan["run"]["seed"], plan["run"]["workers"], plan["rounding"]) == (7, 1, "exact")
    assert (team["grasp"]["alpha"], team["lns"]["radius"], team["lns"]["share"]) == (0.25, 30, 3)


def test_flags_override_the_file_and_one_limit_replaces_the_other(command):
    flags = "--seed 0 --time-limit 0.2 --rounding round --strategy lds:discrepancies=1"
    plan, team = solve_with_sample(command, flags)
    assert (plan["run"]["seed"], plan["run"]["workers"], plan["rounding"]) == (0, 1, "round")
    assert team["lds"]["discrepancies"] == 1 and "lns" not in team


@pytest.mark.parametrize(
    ("text", "line", "complaint"),
    [
        ("seed = 1\ntime-limit = 5", 2, "did you mean time_limit?"),
        ("novelty = 1\nformat = 2", 2, "reads format 1"),
        ("workers = 'two'", 1, "workers must be"),
        ("backend = ['ray']", 1, "backend must be"),
        ("rounding = 'up'", 1, "rounding must be"),
        ("quiet = 'yes'", 1, "quiet must be"),
        ("time_limit = 1\nwork_limit = 1", 2, "not both"),
        ("seed = 1\nseed 2", 2, "not valid TOML"),
        ("[[strategies]]\nname = 'lns'", 1, "did you mean strategy?"),
        ("[strategy]\nname = 'lns'", 1, "double brackets"),
        ("[[strategy]]\nradius = 3", 1, "needs a name"),
        ("[[strategy]]\nname = 'lns'\nseed = 3", 1, "move it above"),
        ("[[strategy]]\nname = 'lns'\n[[strategy]]\nname = 'grasp'\nalpah = 1", 3, "mean alpha?"),
        ("[[strategy]]\nname = 'grasp'\nalpha = -7", 1, "alpha must be"),
    ],
)
def test_a_bad_config_is_refused_with_its_line_and_cause(command, text, line, complaint):
    Path("run.toml").write_text(text)
    done = command("solve day.vrp --config run.toml")
    assert done.code == 2
    assert "run.toml" in done.err and f"line {line}" in done.err and complaint in done.err


def test_no_break_spaces_from_a_web_page_are_spaces(tmp_path):
    (tmp_path / "run.toml").write_text("seed\xa0=\xa07\n")
    assert read_config(tmp_path / "run.toml").options == {"seed": 7}


def test_a_parameter_too_large_for_a_float_is_refused(command, folder):
    (folder / "run.toml").write_text(f'[[strategy]]\nname = "grasp"\nshare = {10**400}\n')
    done = command("solve day.vrp --config run.toml")
    assert done.code == 2 and "share" in done.err


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16"])
def test_only_a_guessed_code_page_earns_a_warning(tmp_path, capsys, encoding):
    (tmp_path / "run.toml").write_text('seed = 1\nsheet = "Día"\n', encoding=encoding)
    assert read_config(tmp_path / "run.toml").table == {"sheet": "Día"}
    warning = "read as cp1252, which gives 'sheet = \"Día\"' in line 2"
    assert (warning in capsys.readouterr().err) == (encoding == "cp1252")
