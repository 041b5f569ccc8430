import subprocess
import sys

SOLVE = """
import sys
import portfolio as pf
from strategies.catalogue import STRATEGIES
problem = pf.Problem(costs=[[0, 1, 2], [2, 0, 1], [1, 2, 0]])
pf.solve(problem, [strategy() for strategy in STRATEGIES.values()], work_limit=1)
print("numba" in sys.modules)
"""


def test_a_second_process_compiles_nothing_and_does_not_even_import_numba():
    runs = [subprocess.run([sys.executable, "-c", SOLVE], capture_output=True) for _ in range(2)]
    assert runs[1].stdout == b"False\n", runs[1].stderr


def test_a_search_calls_no_kernel_that_was_not_made_ready_before_its_clock_started():
    script = (
        "import sys, cluster.workers.worker, tests.brute, engine.numba_support.jit as jit\n"
        "from cluster.workers.compiling import kernel_modules\n"
        "from engine.presolve.root import build_model\n"
        "from engine.rules.dispatcher import compile_rules\n"
        "from strategies.framework.search import Slice\n"
        "from strategies.catalogue import STRATEGIES\n"
        "model = build_model(tests.brute.random_instance(1))\n"
        "make_ready, called = jit.Entry.ready, set()\n"
        "jit.Entry.ready = lambda it, *rest: called.add(it) or make_ready(it, *rest)\n"
        "for strategy in (each() for each in STRATEGIES.values()):\n"
        "    called.clear(); jit.load_entries(kernel_modules([strategy])); compile_rules(model)\n"
        "    loaded = set(called)\n"
        "    strategy._start(model, 0).advance(Slice(100_000))\n"
        "    assert called == loaded and len(loaded) < len(jit._entries), strategy\n"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
