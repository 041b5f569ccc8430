"""The pool's judgements that need no Ray: which nodes are fit, and when there is no room."""

import pytest

from cluster.backends.pool.installation import inspector, objection, our_installation
from cluster.backends.pool.lookout import Census
from cluster.backends.pool.placement import MOST_RANKS, Placement
from portfolio import __version__


def test_this_machine_is_fit():
    ours = our_installation()
    assert ours["version"] == __version__
    assert None not in ours.values()
    assert objection(inspector()(None), ours) is None


@pytest.mark.parametrize(
    "difference, message",
    [
        (
            {"version": "0.0.1"},
            f"has portfolio-search 0.0.1; install portfolio-search {__version__}",
        ),
        ({"numba": "0.50"}, "it has numba 0.50; install numba 0."),
        ({"numba": None}, "it has no numba; install numba 0."),
        ({"Python": "3.9"}, "it has Python 3.9; install Python 3.1"),
    ],
)
def test_an_objection_names_the_difference_and_the_fix(difference, message):
    assert message in objection(our_installation() | difference, our_installation())


def test_a_slow_start_is_not_taken_for_a_lack_of_room():
    placement = Placement(Census({"a": 2}, free=0), expected=2)
    assert placement.shortfall(asked=2, placed=0, waited=30) is None
    assert "has started no actor for 70 s" in placement.shortfall(asked=2, placed=0, waited=70)


def test_a_cluster_that_is_too_small_is_reported_at_once_and_a_busy_one_soon():
    placement = Placement(Census({"a": 2}, free=0), expected=0)
    assert "has 2 free CPUs" in placement.shortfall(asked=8, placed=2, waited=0)
    assert placement.shortfall(asked=8, placed=1, waited=1) is None
    assert "has 1 free CPU;" in placement.shortfall(asked=8, placed=1, waited=5)


def test_a_cpu_that_seemed_free_but_went_to_another_job_is_reported_as_a_lack_of_room():
    placement = Placement(Census({"a": 2, "b": 2}, free=4), expected=4)
    placement.count_arrival()
    placement.count_arrival()
    assert placement.shortfall(asked=3, placed=2, waited=20) is None
    placement.census = Census({"a": 2, "b": 2}, free=0)
    assert placement.shortfall(asked=3, placed=2, waited=5) is None
    assert "has 2 free CPUs" in placement.shortfall(asked=3, placed=2, waited=20)


def test_growth_stops_at_the_usable_cpus_and_at_the_most_ranks():
    placement = Placement(Census({"a": 4, "b": 4}, free=8), expected=0)
    assert placement.spare_cpus(ranks=3, waiting=0) == 5
    placement.bar("b")
    assert placement.spare_cpus(ranks=3, waiting=0) == 1
    assert placement.spare_cpus(ranks=6, waiting=0) == 0
    placement.census = Census({"a": 9}, free=2)
    assert placement.spare_cpus(ranks=3, waiting=2) == 0
    placement.census = Census({"a": 9000}, free=9000)
    assert placement.spare_cpus(ranks=3, waiting=0) == MOST_RANKS - 3


def test_there_is_hope_while_a_node_that_worked_may_come_back():
    placement = Placement(Census({"unfit": 2}, free=2), expected=0)
    placement.bar("unfit")
    assert placement.is_hopeless()
    placement.proven.add("gone")
    assert not placement.is_hopeless()
