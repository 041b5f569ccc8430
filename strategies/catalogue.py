"""Every strategy, by the name that commands, configs and messages use."""

from strategies.base import Strategy
from strategies.complete import Complete
from strategies.cp_neighbourhood import CPNeighbourhood
from strategies.descent import Descent
from strategies.grasp import GRASP
from strategies.greedy import Greedy
from strategies.ilo import ILO
from strategies.lds import DDS, LDS, Credit, Discrepancy
from strategies.lns import LNS, VNS
from strategies.lookahead import Lookahead
from strategies.priority_list import Preference, PriorityList

_CONSTRUCTIVE = Greedy, Lookahead, GRASP, LDS, DDS, Credit, Discrepancy, PriorityList, Preference
_OTHERS = Descent, LNS, VNS, CPNeighbourhood, ILO, Complete
STRATEGIES: dict[str, type[Strategy]] = {each.name: each for each in (*_CONSTRUCTIVE, *_OTHERS)}
