from collections import Counter

import pytest

from cluster.coordination.schedule import Rota, divide


def test_with_a_seat_each_the_members_do_not_share():
    assert sorted(tuple(seat) for seat in divide([1, 1, 1], 3)) == [(0,), (1,), (2,)]


@pytest.mark.parametrize("seats", [1, 2, 3, 5, 8, 64])
def test_every_member_runs_and_minor_ones_never_get_a_seat_to_themselves(seats):
    weights = divide([2, 1, 1, 47, 47], seats)
    assert {member for seat in weights for member in seat} == {0, 1, 2, 3, 4}
    assert all({3, 4} & seat.keys() for seat in weights)


def test_members_of_one_seat_take_turns_by_their_shares():
    rota = Rota([1, 3, 6], [None] * 3, seats=1)
    turns = [rota.next_turn(0)[0] for _ in range(100)]
    assert turns[:3] == [0, 1, 2]
    assert Counter(turns) == {0: 10, 1: 30, 2: 60}


def test_each_part_goes_to_one_seat_and_stays_there_until_finished():
    rota = Rota([1], [3], seats=2)
    assert [rota.next_turn(seat) for seat in (0, 1, 0, 1)] == [(0, 0), (0, 1), (0, 0), (0, 1)]
    rota.finish(1, 0, 1, 0)
    assert rota.next_turn(1) == (0, 2)
    rota.finish(1, 0, 1, 0)  # a repeated answer frees nothing
    assert rota.next_turn(1) == (0, 2)
    rota.finish(1, 0, 2, 0)
    assert rota.next_turn(1) is None
    rota.vacate(0)
    assert rota.next_turn(1) == (0, 0)


def test_a_seat_whose_member_has_finished_helps_another():
    rota = Rota([1, 1], [1, None], seats=2)
    assert rota.next_turn(0) == (0, 0)
    rota.finish(0, 0, 0, 0)
    assert rota.next_turn(0) == (1, 0)
