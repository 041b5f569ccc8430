"""The way from flags, config keys and keywords to a checkpoint."""

from pathlib import Path

import pytest

import portfolio as pf

SOLVE = "solve day.vrp --work-limit 0.1 --workers 1 --backend threads"


def test_a_flag_resumes_the_checkpoint_that_a_config_names(command):
    Path("run.toml").write_text("checkpoint = 'saved'")
    assert command(SOLVE, "--config run.toml").code == 3
    assert command(SOLVE, "--config run.toml --resume").code == 3
    cut_off = Path("saved").read_bytes()[:-9]
    Path("saved").write_bytes(cut_off)
    done = command(SOLVE, "--config run.toml --resume")
    assert done.code == 2 and "saved" in done.err and Path("saved").read_bytes() == cut_off


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--resume", "--resume needs --checkpoint"),
        ("--checkpoint day.vrp", "overwrite the input"),
        ("--checkpoint a.sol --output ./a.sol", "both the checkpoint and an output"),
        ("--checkpoint nowhere/saved", "folder does not exist"),
    ],
)
def test_a_checkpoint_that_cannot_work_is_refused_before_the_search(command, flags, complaint):
    done = command(SOLVE, flags)
    assert (done.code, done.out) == (2, "") and complaint in done.err


@pytest.mark.parametrize(
    ("keywords", "complaint"),
    [
        ({"resume": True}, "resume needs checkpoint"),
        ({"checkpoint": 3}, "checkpoint must be"),
        ({"checkpoint": "."}, "plain file"),
        ({"checkpoint": Path("nowhere/saved")}, "cannot write"),
        ({"checkpoint": "format_1.sol", "resume": True}, "format_1.sol"),
    ],
)
def test_the_function_refuses_it_too(folder, keywords, complaint):
    with pytest.raises(pf.InputError, match=complaint):
        pf.solve(pf.read("day.vrp"), work_limit=0.1, **keywords)
