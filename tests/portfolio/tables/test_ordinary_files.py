"""The reference samples of ordinary files give the results that their list states."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest

import portfolio as pf

FOLDER = Path(__file__).resolve().parents[4] / "shared" / "data" / "ordinary"
LIST = FOLDER / "expected.csv"
CASES = list(csv.reader(LIST.read_text().splitlines()))[1:] if LIST.exists() else []
ARRAYS = ("coordinates", "demands", "window_opens", "window_closes", "service_times")


def read(arguments):
    source, *flags = arguments.split()
    options = dict(each.removeprefix("--").split("=") for each in flags)
    return pf.read(source, **{k: float(v) if v.isdigit() else v for k, v in options.items()})


def assert_same(problem, clean):
    assert problem.clients == clean.clients
    assert problem._instance.fleet == clean._instance.fleet
    for name in (*ARRAYS, "costs", "travel_times"):
        found, wanted = (getattr(each._instance, name) for each in (problem, clean))
        np.testing.assert_array_equal(found, wanted, err_msg=name)


@pytest.mark.skipif(not CASES, reason="needs the reference data")
@pytest.mark.parametrize(("file", "arguments", "result"), CASES, ids=[each[0] for each in CASES])
def test_a_sample_gives_its_right_result(file, arguments, result, monkeypatch):
    monkeypatch.chdir(FOLDER)
    if refused := re.fullmatch(r"a refusal: (row \d+) is an order with no place", result):
        with pytest.raises(pf.InputError, match=f"{refused[1]}.*needs a place"):
            read(arguments)
        return
    parts = re.fullmatch(
        r"the same problem as (?P<clean>[\w.]+)"
        r"(, or a refusal that holds '(?P<cause>.+)'|, with a note that holds '(?P<note>.+)')?",
        result,
    )
    try:
        problem = read(arguments)
    except pf.InputError as error:
        assert parts["cause"] and parts["cause"] in str(error).replace(file, "")
        return
    assert_same(problem, read(arguments.replace(file, parts["clean"])))
    if parts["note"]:
        assert parts["note"] in "\n".join(problem._notes).replace(file, "")
