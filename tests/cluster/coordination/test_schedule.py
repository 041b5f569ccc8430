from collections import Counter

import pytest

from cluster.coordination.schedule import Schedule, divide


def test_with_a_rank_each_the_members_do_not_share():
    assert sorted(tuple(rank) for rank in divide([1, 1, 1], 3)) == [(0,), (1,), (2,)]


@pytest.mark.parametrize("ranks", [1, 2, 3, 5, 8, 64])
def test_every_member_runs_and_minor_ones_never_get_a_rank_to_themselves(ranks):
    weights = divide([2, 1, 1, 47, 47], ranks)
    assert {member for rank in weights for member in rank} == {0, 1, 2, 3, 4}
    assert all({3, 4} & rank.keys() for rank in weights)


def test_members_of_one_rank_take_turns_by_their_shares():
    schedule = Schedule([1, 3, 6], [None] * 3, ranks=1)
    turns = [schedule.next_turn(0)[0] for _ in range(100)]
    assert turns[:3] == [0, 1, 2]
    assert Counter(turns) == {0: 10, 1: 30, 2: 60}


def test_each_part_goes_to_one_rank_and_stays_there_until_finished():
    schedule = Schedule([1], [3], ranks=2)
    assert [schedule.next_turn(rank) for rank in (0, 1, 0, 1)] == [(0, 0), (0, 1), (0, 0), (0, 1)]
    schedule.finish(1, 0, 1, 0)
    assert schedule.next_turn(1) == (0, 2)
    schedule.finish(1, 0, 1, 0)  # a repeated answer frees nothing
    assert schedule.next_turn(1) == (0, 2)
    schedule.finish(1, 0, 2, 0)
    assert schedule.next_turn(1) is None
    schedule.vacate(0)
    assert schedule.next_turn(1) == (0, 0)


def test_a_rank_whose_member_has_finished_helps_another():
    schedule = Schedule([1, 1], [1, None], ranks=2)
    assert schedule.next_turn(0) == (0, 0)
    schedule.finish(0, 0, 0, 0)
    assert schedule.next_turn(0) == (1, 0)
