"""One process of a peer.

    python -m benchmarks.run_peer PEER FILE PLAN ROUNDING SECONDS SEED THREADS OBJECTIVE

As for our command, the clock starts before the imports and the reading.
"""

import sys
import time
from importlib import import_module
from pathlib import Path
from typing import Any


def main(
    peer: str,
    file: str,
    plan: str,
    rounding: Any,
    seconds: str,
    seed: str,
    threads: str,
    objective: str,
) -> None:
    began = time.monotonic()

    from benchmarks.attempt import Attempt
    from benchmarks.peers import PEERS
    from portfolio.api.reading import read

    attempt = Attempt(file, Path(plan), began, float(seconds), int(seed), int(threads), objective)
    import_module(PEERS[peer].model).solve(read(file, rounding=rounding)._instance, attempt)


if __name__ == "__main__":
    main(*sys.argv[1:])
