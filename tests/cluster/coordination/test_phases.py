"""Ejection search has the annealers' turns just as long as it has a job."""

import pytest

from cluster.coordination.phases import Phases
from cluster.protocol.messages import Budget
from engine.presolve.root import build_model
from engine.problem.plan import Plan, Score
from strategies.ilo.ilo import ILO
from strategies.lns.lns import LNS
from tests.days import exactly_full, short_routes, solve

EJECTING, ANNEALING, POLISHING = range(3)
MEMBERS = [ILO(), LNS(share=98), LNS(acceptance="improving")]
DAY = short_routes(80, 8)


def plan_with(vehicles, unserved=0):
    return Plan(tuple((client + 1,) for client in range(vehicles)), Score(unserved, 0))


def turns(model, plan_at, member=ANNEALING):
    """For each hundredth of a run: who has the member's turn, and with which progress."""
    phases = Phases(model, MEMBERS)
    given = [phases.assign(member, Budget(at / 100), plan_at(at)) for at in range(101)]
    return [who for who, _ in given], [budget.progress for _, budget in given]


def test_with_nothing_to_place_or_spare_the_turns_stay_as_they_are():
    who, progress = turns(build_model(DAY), lambda at: plan_with(14))
    assert set(who) == {ANNEALING}
    assert progress == pytest.approx([at / 100 for at in range(101)])


def test_at_the_lower_bound_annealing_gets_the_rest_of_the_run_for_a_whole_cooling():
    model = build_model(DAY, objective="vehicles")
    who, progress = turns(model, lambda at: plan_with(max(14 - at // 5, 10)))
    assert who == [EJECTING] * 20 + [ANNEALING] * 81
    assert progress[20] < 0.02 and progress[-1] == pytest.approx(1)


@pytest.mark.parametrize(("last_success", "end"), [(0, 30), (25, 55), (29, 59)])
def test_ejection_search_gives_up_some_time_after_its_last_success(last_success, end):
    who, _ = turns(build_model(DAY), lambda at: plan_with(10, unserved=1 + (at < last_success)))
    assert who.index(ANNEALING) in (end, end + 1) and who[-1] == ANNEALING


def test_it_ends_in_time_for_the_cost_however_well_it_does():
    who, _ = turns(build_model(DAY), lambda at: plan_with(10, unserved=101 - at))
    assert who.index(ANNEALING) == 70


def test_other_members_keep_their_turns_and_so_does_annealing_if_the_fleet_is_too_small():
    short = plan_with(9, unserved=8)
    assert set(turns(build_model(DAY), lambda at: short, POLISHING)[0]) == {POLISHING}
    assert set(turns(build_model(short_routes(80, 8, vehicles=9)), lambda at: short)[0]) == {1}


@pytest.mark.parametrize("workers", [1, 3])
def test_a_run_reaches_the_planted_fleet_and_repeats(workers):
    day = exactly_full(12)
    first, second = (
        solve(day, objective="vehicles", workers=workers, work_limit=30) for _ in range(2)
    )
    assert first.routes == second.routes and sum(map(bool, first.routes)) == 12
    counts = [each.vehicles for each in first.history]
    assert counts == sorted(counts, reverse=True) and counts[0] > 12
