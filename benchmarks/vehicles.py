"""The objective "vehicles" against the records of a CSV that has the column `vehicles`.

python -m benchmarks.vehicles FOLDER --best-known CSV [--time-limit 60]
"""

import portfolio as pf
from benchmarks import selection
from benchmarks.entries import chosen_entries, entries_parser


def main() -> None:
    parser = entries_parser("vehicles", __doc__)
    add = parser.add_argument
    add("--time-limit", type=selection.seconds, default=60.0, metavar="S", help="default: 60")
    add("--workers", type=int, default=2, metavar="N", help="default: 2")
    given = parser.parse_args()

    print("| instance | record | vehicles | gap in cost |\n" + "|---" * 4 + "|")
    for entry in chosen_entries(parser, given):
        if entry.vehicles is None:
            parser.error(f"{given.best_known} gives no vehicles for {entry.file.name}")
        result = pf.solve(
            entry.read(), objective="vehicles", time_limit=given.time_limit, workers=given.workers
        )
        used = "incomplete" if result.unassigned else len(result.routes)
        gap = f"{entry.gap(result.cost):.2f}" if used == entry.vehicles else ""
        print(f"| {entry.file.stem} | {entry.vehicles} | {used} | {gap} |", flush=True)


if __name__ == "__main__":
    main()
