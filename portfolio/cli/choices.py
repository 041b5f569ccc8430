"""What the flags and a config file choose together. Flags win."""

from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from portfolio.api.options import RUN_KEYS, check_options
from portfolio.api.portfolio import Portfolio
from portfolio.cli.arguments import flag
from portfolio.cli.config import Config
from portfolio.cli.recipes import parse_strategy
from portfolio.files.table_keys import FILE_KEYS, TABLE_KEYS, TRUCK_KEYS


def chosen_team(arguments: Namespace, config: Config) -> Portfolio | None:
    strategies = tuple(map(parse_strategy, arguments.strategy)) or config.strategies
    return Portfolio(strategies) if strategies else None


def chosen_options(arguments: Namespace, config: Config) -> dict[str, Any]:
    """The flags, and those settings of the file that no flag contradicts."""
    flags = {key: value for key in RUN_KEYS if (value := getattr(arguments, key, None)) is not None}
    check_options(flags, flag)
    overruled = set()
    if "time_limit" in flags or "work_limit" in flags:
        overruled |= {"time_limit", "work_limit"}
    if flags.get("backend") == "threads":
        overruled.add("address")
    if "address" in flags:
        overruled.add("backend")
    return {key: value for key, value in config.options.items() if key not in overruled} | flags


def chosen_table(arguments: Namespace, config: Config) -> dict[str, Any]:
    """The keywords of `read` that describe a table's problem."""
    flags = {key: value for key in TABLE_KEYS if (value := getattr(arguments, key)) is not None}
    if "columns" in flags:
        from portfolio.tables.options import settled  # only a table pays for the import

        earlier = settled("columns", config.table.get("columns", {}))
        flags["columns"] = earlier | settled("columns", dict(flags["columns"]))
    overruled = set(TRUCK_KEYS) if "fleet" in flags else set()
    if flags.keys() & TRUCK_KEYS:
        overruled.add("fleet")
    return {key: value for key, value in config.table.items() if key not in overruled} | flags


def table_files(table: Mapping[str, Any]) -> list[Path]:
    """The inputs among these keywords, which no output may overwrite."""
    return [Path(table[key]) for key in FILE_KEYS if isinstance(table.get(key), str | Path)]
