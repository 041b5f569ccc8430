"""Every strategy, by the name that commands, configs and messages use."""

from strategies.base import Strategy
from strategies.grasp import GRASP
from strategies.greedy import Greedy
from strategies.ilo import ILO
from strategies.lds import LDS
from strategies.lns import LNS

STRATEGIES: dict[str, type[Strategy]] = {
    strategy.name: strategy for strategy in (Greedy, GRASP, LDS, LNS, ILO)
}
