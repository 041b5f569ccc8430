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
    "GRASP",
    "ILO",
    "LDS",
    "LNS",
    "ClusterError",
    "Greedy",
    "InputError",
    "Interrupted",
    "Portfolio",
    "Problem",
    "Result",
    "__version__",
    "check",
    "read",
    "solve",
]

if TYPE_CHECKING:
    from cluster.ray_backend import ClusterError
    from portfolio.checking import check
    from portfolio.errors import InputError
    from portfolio.formats.instances import read
    from portfolio.problem import Problem
    from portfolio.result import Result
    from portfolio.solving import Interrupted, solve
    from portfolio.team import Portfolio
    from strategies.grasp import GRASP
    from strategies.greedy import Greedy
    from strategies.ilo import ILO
    from strategies.lds import LDS
    from strategies.lns import LNS
else:
    # Names load on first use, so that the command starts its clock and takes over Ctrl-C before
    # the half second that importing numba takes.
    _HOMES = {
        "ClusterError": "cluster.ray_backend",
        "check": "portfolio.checking",
        "InputError": "portfolio.errors",
        "read": "portfolio.formats.instances",
        "Problem": "portfolio.problem",
        "Result": "portfolio.result",
        "Interrupted": "portfolio.solving",
        "solve": "portfolio.solving",
        "Portfolio": "portfolio.team",
        "GRASP": "strategies.grasp",
        "Greedy": "strategies.greedy",
        "ILO": "strategies.ilo",
        "LDS": "strategies.lds",
        "LNS": "strategies.lns",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'portfolio' has no attribute {name!r}")
        with _own_packages():
            globals()[name] = getattr(importlib.import_module(_HOMES[name]), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return list(__all__)
