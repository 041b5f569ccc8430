"""The commands and their flags."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from portfolio import __version__
from portfolio.cli.exits import Exit
from portfolio.cli.table_flags import add_table_flags, with_depot_joined
from portfolio.common.display import tell

ROUNDINGS = ("round", "dimacs", "exact")


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        tell(f"{self.prog}: error: {message}\nSee '{self.prog} --help' for the usage.")
        self.exit(Exit.BAD_INPUT)


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _Parser(prog="portfolio", description="A parallel route optimiser.")
    parser.add_argument("--version", action="version", version=f"portfolio {__version__}")
    commands = parser.add_subparsers(dest="command", title="commands")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.")

    _add_solve_flags(command("solve", "find a plan"))
    _add_check_flags(command("check", "verify a plan and list every broken rule"))
    _add_scale_flags(command("scale", "run a scaling study"))
    _add_generate_flags(command("generate", "write a random two-bin instance"))
    command("strategies", "list the strategies and their parameters")

    arguments, strays = parser.parse_known_args(
        with_depot_joined(sys.argv[1:] if argv is None else argv)
    )
    if strays:
        culprit = commands.choices.get(arguments.command, parser)
        culprit.error(f"unrecognised arguments: {' '.join(strays)}")
    if arguments.command is None:
        parser.exit(Exit.BAD_INPUT, parser.format_help())
    return arguments


def flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def _add_instance(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="a table of orders, VRPLIB, Solomon's or Li and Lim's layout, or JSON",
    )
    _add_rounding(parser)
    add_table_flags(parser)


def _add_rounding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rounding",
        choices=ROUNDINGS,
        help="of distances from coordinates: to whole numbers, cut to one decimal, or unrounded "
        "(default: round for EUC_2D, dimacs for Solomon's layout, exact for Li and Lim's "
        "and for tables)",
    )


def _add_solve_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    _add_instance(parser)
    add(
        "--objective",
        choices=("cost", "vehicles"),
        help="after serving all required clients: the least cost, or the fewest vehicles and then "
        "the least cost (default: cost)",
    )
    add(
        "--time-limit",
        type=float,
        metavar="S",
        help="seconds until the result, compiling excluded (default: 30)",
    )
    add(
        "--work-limit",
        type=float,
        metavar="N",
        help="instead of a time, N million units of work a worker, for a repeatable plan; "
        "100 take about a second",
    )
    add("--workers", type=int, metavar="N", help="default: the usable cores, or the cluster's")
    _add_search_flags(parser)
    add("--config", type=Path, metavar="FILE.toml", help="strategies and settings; flags win")
    add("--seed", type=int, metavar="N", help="default: 0")
    add("--start", type=Path, metavar="PLAN", help="begin from a whole or partial plan")
    add("--checkpoint", type=Path, metavar="FILE", help="save the search every few seconds")
    add("--resume", action="store_true", default=None, help="go on from the checkpoint")
    _add_plan_outputs(parser, "the plan")


def _add_plan_outputs(parser: argparse.ArgumentParser, what: str) -> None:
    add = parser.add_argument
    add(
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help=f"repeatable; write {what} as .html, .xlsx, .csv, .geojson, .json or .sol",
    )
    add(
        "--street-map",
        action="store_true",
        help="lay the report's map over streets; opening it tells a tile server where clients are",
    )
    add(
        "--tile-server",
        metavar="URL",
        help="streets from this server in place of OpenStreetMap's, which serves no local file; "
        "as https://tiles.example.org/{z}/{x}/{y}.png",
    )
    add("--tile-credit", metavar="TEXT", help="the line that this server's terms ask for")


def _add_search_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--backend",
        choices=("auto", "ray", "threads"),
        help="auto, the default, is Ray unless the run is too short to repay starting it",
    )
    add("--address", metavar="ADDR", help="attach to a running Ray cluster")
    add(
        "--strategy",
        action="append",
        default=[],
        metavar="NAME[:key=value,...]",
        help="repeatable; replaces the default portfolio (see 'portfolio strategies')",
    )
    add("--quiet", action="store_true", help="show no progress")


def _add_scale_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", type=Path, nargs="+", metavar="FILE", help="one or more instances")
    _add_rounding(parser)
    add_table_flags(parser)
    add(
        "--workers",
        dest="counts",
        type=_counts,
        metavar="N,N,...",
        help="the counts to compare with the smallest (default: 1,2,4,... up to the cores)",
    )
    add("--seeds", type=int, metavar="N", help="runs that make each mean (default: 3)")
    add("--seed", type=int, metavar="N", help="the first of the seeds (default: 0)")
    add("--time-limit", type=float, metavar="S", help="of the longest runs (default: 30)")
    add("--work-limit", type=float, help=argparse.SUPPRESS)  # to be refused with the reason
    add(
        "--target",
        type=float,
        metavar="COST",
        help="the cost to reach (default: the smallest count's mean at the time limit)",
    )
    add(
        "--simulate",
        action="store_true",
        help="run on a virtual clock, which allows more workers than cores",
    )
    add(
        "--ladder-only",
        action="store_true",
        help="leave out the runs at the full time limit, except the smallest count's; "
        "simulated, each costs workers x the limit in processor time",
    )
    _add_search_flags(parser)
    add(
        "--config",
        action="append",
        default=[],
        type=Path,
        metavar="FILE.toml",
        help="repeatable; each is a portfolio to study",
    )
    add(
        "--output",
        type=Path,
        default=Path("scaling-study"),
        metavar="DIR",
        help="for the reports, and the journal from which a study resumes (default: %(default)s)",
    )


def _counts(text: str) -> list[int]:
    try:
        return [int(each) for each in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected counts such as 1,2,4, not {text!r}") from None


def _add_check_flags(parser: argparse.ArgumentParser) -> None:
    _add_instance(parser)
    parser.add_argument(
        "plan", type=Path, metavar="PLAN", help="a .sol or .json plan, or a route sheet"
    )
    parser.add_argument(
        "--config", type=Path, metavar="FILE.toml", help="the one that solve was given"
    )
    parser.add_argument(
        "--tolerance",
        type=float,
        metavar="T",
        help="by how much a time or a distance may pass its limit "
        "(default: 0.02 under rounding exact, otherwise 0)",
    )
    _add_plan_outputs(parser, "the plan unchanged, if it breaks no rule,")


def _add_generate_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--clients", type=int, default=100, metavar="N", help="default: 100")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add("--goods-types", type=int, default=3, metavar="N", help="default: 3")
    add("--compartments", type=int, default=2, metavar="N", help="bins a truck (default: 2)")
    add("--vehicles", type=int, metavar="N", help="default: unlimited")
    add("--output", type=Path, metavar="FILE", help="default: standard output")
