"""A strategy in numpy, on Ray beside two of ours: remove some neighbours, reinsert by regret."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

import portfolio as pf


@dataclass(frozen=True)
class Regret(pf.Strategy):
    removed: int = 8

    def search(self, state: pf.State) -> Iterator[None]:
        while True:
            if state.bound < state.score:
                state.load_best()
            state.save()
            centre = state.random.choice(state.clients)
            for client in [centre, *state.neighbours(centre)[: self.removed - 1]]:
                state.remove(client)
            while np.isfinite((table := state.insertions()).costs).any():
                # First the client that loses most if its best place is taken.
                two_best = np.sort(np.minimum(table.costs, 1e9), axis=1)[:, :2]
                row = np.argmax(np.where(two_best[:, 0] < 1e9, np.ptp(two_best, axis=1), -1))
                column = table.costs[row].argmin()
                state.insert(table.clients[row], table.vehicles[column], table.positions[column])
            if state.report():
                state.commit()
            else:
                state.restore()
            yield


if __name__ == "__main__":
    random = np.random.default_rng(1)
    problem = pf.Problem(
        coordinates=random.uniform(0, 100, (101, 2)),
        demands=[0, *random.integers(1, 10, 100)],
        capacity=50,
    )
    team = pf.Portfolio([Regret(share=2), pf.GRASP(), pf.LDS()])
    print(pf.solve(problem, team, workers=2, backend="ray", work_limit=50))
