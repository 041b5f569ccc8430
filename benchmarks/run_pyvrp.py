"""One PyVRP process: `python -m benchmarks.run_pyvrp FILE PLAN ROUNDING SECONDS SEED`.

As for our command, the clock starts before the imports and the reading.
"""

import sys
import time
from pathlib import Path


def main(file: str, plan: str, rounding: str, seconds: str, seed: str) -> None:
    deadline = time.monotonic() + float(seconds)

    import pyvrp

    from benchmarks.pyvrp_model import model_of, routes_of, solve_params
    from portfolio.formats.instances import read

    instance = read(file, rounding=rounding)._instance  # type: ignore[arg-type]
    data = model_of(file, instance)
    result = pyvrp.solve(
        data,
        lambda _cost: time.monotonic() >= deadline,
        seed=int(seed),
        collect_stats=False,
        params=solve_params(instance),
    )
    routes = sorted(routes_of(result.best, data).items())
    Path(plan).write_text("".join(f"Route #{k}: {' '.join(map(str, r))}\n" for k, r in routes))


if __name__ == "__main__":
    main(*sys.argv[1:])
