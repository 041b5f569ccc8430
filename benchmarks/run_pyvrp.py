"""One PyVRP process: `python -m benchmarks.run_pyvrp FILE PLAN ROUNDING SECONDS SEED`.

As for our command, the clock starts before the imports and the reading.
"""

import sys
import time
from pathlib import Path


def main(file: str, plan: str, rounding: str, seconds: str, seed: str) -> None:
    deadline = time.monotonic() + float(seconds)

    import pyvrp

    from benchmarks.pyvrp_model import problem_data, routes_of
    from portfolio.formats.instances import read

    data = problem_data(read(file, rounding=rounding)._instance)  # type: ignore[arg-type]
    result = pyvrp.solve(
        data, lambda _cost: time.monotonic() >= deadline, seed=int(seed), collect_stats=False
    )
    routes = enumerate(routes_of(result.best, data), start=1)
    Path(plan).write_text("".join(f"Route #{k}: {' '.join(map(str, r))}\n" for k, r in routes))


if __name__ == "__main__":
    main(*sys.argv[1:])
