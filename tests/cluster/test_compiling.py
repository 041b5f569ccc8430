import subprocess
import sys

SOLVE = """
import portfolio as pf
from numba.core import event
from strategies.catalogue import STRATEGIES
problem = pf.Problem(costs=[[0, 1, 2], [2, 0, 1], [1, 2, 0]])
with event.install_recorder("numba:compile") as compiled:
    pf.solve(problem, [strategy() for strategy in STRATEGIES.values()], work_limit=1)
print(len(compiled.buffer))
"""


def test_a_second_process_compiles_nothing():
    runs = [subprocess.run([sys.executable, "-c", SOLVE], capture_output=True) for _ in range(2)]
    assert runs[1].stdout == b"0\n", runs[1].stderr


def test_a_search_calls_no_kernel_that_was_not_made_ready_before_its_clock_started():
    script = (
        "import sys, cluster.worker, tests.brute, engine.numba_support.jit as jit\n"
        "from cluster.compiling import kernel_modules\n"
        "from engine.presolve.root import build_model\n"
        "from strategies.framework.strategy import Slice\n"
        "from strategies.catalogue import STRATEGIES\n"
        "model = build_model(tests.brute.random_instance(1))\n"
        "make_ready, called = jit._make_ready, set()\n"
        "jit._make_ready = lambda kernel: (called.add(kernel), make_ready(kernel))\n"
        "for strategy in (each() for each in STRATEGIES.values()):\n"
        "    called.clear(); jit.load_entries(kernel_modules([strategy]))\n"
        "    loaded = set(called)\n"
        "    strategy._start(model, 0).advance(Slice(100_000))\n"
        "    assert called == loaded and len(loaded) < len(jit._entries), strategy\n"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
