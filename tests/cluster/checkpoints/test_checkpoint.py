import dataclasses
import errno
import os
import pickle
from pathlib import Path

import msgpack
import numpy as np
import pytest

from cluster.checkpoints import saving
from cluster.checkpoints.checkpoint import CheckpointError, read_checkpoint
from engine.checker import check
from engine.problem.fingerprint import fingerprint
from engine.problem.shipment import Shipment
from engine.problem.vehicles import Bin, Fleet
from strategies.exact.complete import Complete
from strategies.lns import tuning
from strategies.lns.lns import LNS
from tests.brute import MONOTONE, make_instance, optimum, random_instance
from tests.days import INSTANCE, short_routes, solve

SAMPLE = Path(__file__).parent / "samples" / "format_1.checkpoint"
SAMPLES_DAY = make_instance(
    5,
    coordinates=[[0, 0], [3, 4], [6, 8], [-3, 4], [-6, 8]],
    demands=[0, 1, 1, 1, 1],
    compartment_capacity=2,
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "day.checkpoint"


@pytest.mark.parametrize("version", [1, 2])
def test_the_stored_sample_of_each_format_resumes(path, version):
    path.write_bytes(SAMPLE.with_stem(f"format_{version}").read_bytes())
    assert len(read_checkpoint(path, fingerprint(SAMPLES_DAY)).pool) == 2 * (version - 1)
    outcome = solve(SAMPLES_DAY, [LNS()], checkpoint=path, resume=True, work_limit=0.01)
    assert (outcome.history[-1].strategy.name, outcome.history[-1].cost) == ("checkpoint", 40)


@pytest.mark.parametrize("workers", [1, 3])
def test_a_resumed_run_is_never_worse_whatever_its_workers(path, workers):
    day = short_routes(400)
    saved = solve(day, checkpoint=path, work_limit=10).history[-1].cost
    resumed = solve(day, checkpoint=path, resume=True, workers=workers, work_limit=0.01)
    assert resumed.history[0].cost > resumed.history[1].cost == saved >= resumed.history[-1].cost
    assert read_checkpoint(path, fingerprint(day)).effort == pytest.approx(0.2, 0.01)


def test_a_proof_goes_on_where_it_stopped(path):
    instance = random_instance(2, clients=8)
    whole = solve(instance, [Complete()], work_limit=10**9).tallies[0].work
    assert not solve(instance, [Complete()], checkpoint=path, work_limit=whole / 4e6).optimal
    assert read_checkpoint(path, fingerprint(instance)).exhausted
    assert solve(instance, [Complete()], checkpoint=path, resume=True, work_limit=10**9).optimal
    again = solve(instance, [Complete()], checkpoint=path, resume=True, work_limit=10**9)
    best = again.history[-1]
    assert again.optimal and again.tallies[0].work == 0
    assert (best.unassigned, best.cost) == optimum(instance)
    other = solve(instance, [LNS(), Complete()], checkpoint=path, resume=True, work_limit=10**9)
    assert other.tallies[1].work > 0


def refusal(path, content, instance=SAMPLES_DAY, resume=True):
    path.write_bytes(content)
    with pytest.raises(CheckpointError) as error:
        solve(instance, checkpoint=path, resume=resume, work_limit=0.01)
    assert path.read_bytes() == content and list(path.parent.iterdir()) == [path]
    assert str(error.value).startswith(f"{path}: ")
    return str(error.value)


def test_a_file_that_is_cut_off_anywhere_or_has_any_byte_changed_is_refused(path):
    whole = SAMPLE.read_bytes()
    for place in range(len(whole)):
        assert "cut off" in refusal(path, whole[:place])
        refusal(path, whole[:place] + bytes([whole[place] ^ 4]) + whole[place + 1 :])


@pytest.mark.parametrize("resume", [True, False])
def test_a_foreign_or_newer_file_is_refused_and_kept(path, resume):
    newer = msgpack.packb(msgpack.unpackb(SAMPLE.read_bytes()) | {"format": 3})
    assert "newer format 3" in refusal(path, newer, resume=resume)
    assert "another problem" in refusal(path, SAMPLE.read_bytes(), INSTANCE, resume)
    for foreign in (b"Route #1: 1 2\n", pickle.dumps({"format": 1}), msgpack.packb({"format": 1})):
        assert "not a checkpoint" in refusal(path, foreign, resume=resume)


def test_a_saved_plan_is_checked_like_any_other(path):
    saved = read_checkpoint(SAMPLE, fingerprint(SAMPLES_DAY))
    assert "overloaded" in refusal(path, dataclasses.replace(saved, routes=((1, 2, 3, 4),)).pack())


def test_a_saved_pool_is_checked_too(path):
    saved = read_checkpoint(SAMPLE, fingerprint(SAMPLES_DAY))
    assert "overloaded" in refusal(path, dataclasses.replace(saved, pool=(((1, 2, 3),),)).pack())


def test_the_pool_of_a_long_run_is_saved_and_resumed(path, monkeypatch):
    def pool():
        return [sorted(filter(None, each)) for each in read_checkpoint(path, fingerprint(day)).pool]

    day = short_routes(150)
    with monkeypatch.context() as patch:
        patch.setattr(tuning, "LONG_RUN", 1e4)
        solve(day, [LNS()], checkpoint=path, work_limit=10)
    saved = pool()
    assert len(saved) > 1 and not any(check(day, plan).unserved for plan in saved)
    solve(day, [LNS()], checkpoint=path, resume=True, work_limit=0.01)
    assert pool() == saved


def test_the_fingerprint_tells_every_change_of_the_problem():
    day, truck = SAMPLES_DAY, SAMPLES_DAY.fleet.types[0]
    changes = {"rounding": "exact", "constraints": (MONOTONE,), "depots": (0, 1), "locks": {1: 1}}
    changes |= {"skills": {1: frozenset("a")}, "first_stops": {1: (1,)}, "prizes": np.ones(5)}
    changes |= dict.fromkeys(("costs", "travel_times"), np.ones((5, 5)))
    changes["window_closes"] = day.window_opens
    changes |= {"shipments": (Shipment(1, 2, (1.0,)),), "alternatives": ((1, 2),)}
    for field in dataclasses.fields(day):
        if field.name not in (*changes, "fleet", "wording"):
            value = getattr(day, field.name)
            changes[field.name] = np.ones((5, 1)) if value is None else value + 1
    others = [dataclasses.replace(day, **{name: value}) for name, value in changes.items()]
    rules = {"capacity": (3,), "bins": (Bin(2),), "skills": frozenset("a")}
    rules["allowed_clients"] = frozenset({1})
    for name in {field.name for field in dataclasses.fields(truck)} - {"name"}:
        changed = dataclasses.replace(truck, **{name: rules.get(name, 7)})
        others.append(dataclasses.replace(day, fleet=Fleet((changed,))))
    assert len({fingerprint(each) for each in (day, *others)}) == len(others) + 1


def test_a_checkpoint_that_is_not_resumed_is_set_aside(path):
    path.write_bytes(SAMPLE.read_bytes())
    (note,) = solve(SAMPLES_DAY, checkpoint=path, work_limit=0.01).notes
    assert Path(f"{path}.old").read_bytes() == SAMPLE.read_bytes() and f"{path}.old" in note


def test_resuming_nothing_starts_afresh_and_says_so(path):
    outcome = solve(checkpoint=path, resume=True, work_limit=0.1)
    assert "does not exist yet" in outcome.notes[0]
    assert read_checkpoint(path, fingerprint(INSTANCE)).routes == outcome.routes


def test_a_full_disk_ends_neither_the_search_nor_the_last_checkpoint(path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    solve(checkpoint=path, work_limit=0.01)
    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    monkeypatch.setattr(saving, "_INTERVAL_SECONDS", 0)
    outcome = solve(checkpoint=path, resume=True, work_limit=5)
    assert ["No space left" in note for note in outcome.notes] == [True]
    assert not outcome.interrupted and not check(INSTANCE, outcome.routes).faults
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]
