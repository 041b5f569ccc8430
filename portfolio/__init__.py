"""A parallel route optimiser.

problem = portfolio.read("monday.vrp")
result = portfolio.solve(problem, time_limit=10)
result.write("monday.sol")
"""

import importlib
from typing import TYPE_CHECKING

from portfolio.shadowing import own_packages as _own_packages

__version__ = "0.1.0"
__all__ = [
    "DDS",
    "GRASP",
    "ILO",
    "LDS",
    "LNS",
    "VNS",
    "Alternatives",
    "CPNeighbourhood",
    "Check",
    "Client",
    "ClusterError",
    "Compartment",
    "Complete",
    "Credit",
    "Depot",
    "Descent",
    "Discrepancy",
    "Greedy",
    "InputError",
    "Interrupted",
    "Lookahead",
    "Portfolio",
    "Preference",
    "PriorityList",
    "Problem",
    "Result",
    "RouteConstraint",
    "SearchError",
    "Shipment",
    "State",
    "Strategy",
    "Study",
    "VehicleType",
    "Visit",
    "__version__",
    "check",
    "read",
    "route_constraint",
    "scaling_study",
    "solve",
]

if TYPE_CHECKING:
    from cluster.backends.actors import ClusterError
    from engine.problem.constraint import RouteConstraint
    from portfolio.api.checking import Check, check
    from portfolio.api.constraints import route_constraint
    from portfolio.api.portfolio import Portfolio
    from portfolio.api.problem import Problem
    from portfolio.api.reading import read
    from portfolio.api.result import Result
    from portfolio.api.solving import Interrupted, SearchError, solve
    from portfolio.common.errors import InputError
    from portfolio.description.records import (
        Alternatives,
        Client,
        Compartment,
        Depot,
        Shipment,
        VehicleType,
        Visit,
    )
    from portfolio.scaling.conduct import scaling_study
    from portfolio.scaling.study import Study
    from strategies.construction.greedy import Greedy
    from strategies.exact.complete import Complete
    from strategies.framework.scripted import State
    from strategies.framework.strategy import Strategy
    from strategies.ilo.ilo import ILO
    from strategies.lns.lns import LNS, VNS
    from strategies.local_search.cp_neighbourhood import CPNeighbourhood
    from strategies.local_search.descent import Descent
    from strategies.local_search.grasp import GRASP
    from strategies.tree.lds import DDS, LDS, Credit, Discrepancy
    from strategies.tree.lookahead import Lookahead
    from strategies.tree.priority_list import Preference, PriorityList
else:
    # Names load on first use, so that the command starts its clock and takes over Ctrl-C before
    # the slow imports.
    _HOMES = {
        "ClusterError": "cluster.backends.actors",
        "RouteConstraint": "engine.problem.constraint",
        "Check": "portfolio.api.checking",
        "check": "portfolio.api.checking",
        "route_constraint": "portfolio.api.constraints",
        "Alternatives": "portfolio.description.records",
        "Client": "portfolio.description.records",
        "Compartment": "portfolio.description.records",
        "Depot": "portfolio.description.records",
        "Shipment": "portfolio.description.records",
        "VehicleType": "portfolio.description.records",
        "Visit": "portfolio.description.records",
        "InputError": "portfolio.common.errors",
        "read": "portfolio.api.reading",
        "Problem": "portfolio.api.problem",
        "Result": "portfolio.api.result",
        "scaling_study": "portfolio.scaling.conduct",
        "Study": "portfolio.scaling.study",
        "Interrupted": "portfolio.api.solving",
        "SearchError": "portfolio.api.solving",
        "solve": "portfolio.api.solving",
        "Portfolio": "portfolio.api.portfolio",
        "Strategy": "strategies.framework.strategy",
        "Complete": "strategies.exact.complete",
        "CPNeighbourhood": "strategies.local_search.cp_neighbourhood",
        "Descent": "strategies.local_search.descent",
        "GRASP": "strategies.local_search.grasp",
        "Greedy": "strategies.construction.greedy",
        "ILO": "strategies.ilo.ilo",
        "DDS": "strategies.tree.lds",
        "LDS": "strategies.tree.lds",
        "Credit": "strategies.tree.lds",
        "Discrepancy": "strategies.tree.lds",
        "LNS": "strategies.lns.lns",
        "VNS": "strategies.lns.lns",
        "Lookahead": "strategies.tree.lookahead",
        "Preference": "strategies.tree.priority_list",
        "PriorityList": "strategies.tree.priority_list",
        "State": "strategies.framework.scripted",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'portfolio' has no attribute {name!r}")
        with _own_packages():
            globals()[name] = getattr(importlib.import_module(_HOMES[name]), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return list(__all__)
