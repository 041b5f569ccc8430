"""The flags that choose instances and solvers, for running and for reporting alike."""

import argparse
import math
from fnmatch import fnmatchcase


def add_filters(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--sets", nargs="+", metavar="SET", help="the names of the instances' folders")
    add("--names", nargs="+", default=["*"], metavar="NAME", help="with * and ? as wildcards")
    add("--fewest-clients", type=int, default=0, metavar="N")
    add("--most-clients", type=int, default=math.inf, metavar="N")


def has_chosen_name(given: argparse.Namespace, set_name: str, instance: str) -> bool:
    in_set = given.sets is None or set_name in given.sets
    return in_set and any(fnmatchcase(instance, pattern) for pattern in given.names)


def has_chosen_size(given: argparse.Namespace, clients: int) -> bool:
    return bool(given.fewest_clients <= clients <= given.most_clients)


def seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def name_and_seconds(text: str) -> tuple[str, float | None]:
    """From `pyvrp` or `pyvrp:60`."""
    name, colon, limit = text.partition(":")
    return name, seconds(limit) if colon else None
