"""Every strategy, by the name that commands, configs and messages use."""

from strategies.construction.greedy import Greedy
from strategies.exact.complete import Complete
from strategies.framework.strategy import Strategy
from strategies.ilo.ilo import ILO
from strategies.lns.lns import LNS, VNS
from strategies.local_search.cp_neighbourhood import CPNeighbourhood
from strategies.local_search.descent import Descent
from strategies.local_search.grasp import GRASP
from strategies.tree.lds import DDS, LDS, Credit, Discrepancy
from strategies.tree.lookahead import Lookahead
from strategies.tree.priority_list import Preference, PriorityList

_CONSTRUCTIVE = Greedy, Lookahead, GRASP, LDS, DDS, Credit, Discrepancy, PriorityList, Preference
_OTHERS = Descent, LNS, VNS, CPNeighbourhood, ILO, Complete
STRATEGIES: dict[str, type[Strategy]] = {each.name: each for each in (*_CONSTRUCTIVE, *_OTHERS)}
