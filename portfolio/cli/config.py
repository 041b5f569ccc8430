"""Config files: a portfolio and run settings in TOML."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from portfolio.api.options import RUN_KEYS, check_options
from portfolio.cli.arguments import ROUNDINGS
from portfolio.cli.recipes import make_strategy
from portfolio.common.display import tell, unknown
from portfolio.common.errors import InputError, file_error
from portfolio.common.limits import MAX_CONFIG_BYTES
from portfolio.files.table_keys import TABLE_KEYS, in_keywords
from portfolio.files.text import read_text
from portfolio.pages.tile_server import TILE_KEYS, choose_tiles
from strategies.framework.strategy import Strategy

CONFIG_FORMAT = 1
_MOST_DOTS = 200
_HUGE_NUMBER = re.compile(r"\b0[xob][0-9A-Fa-f_]{101}")
_KEYS = (*RUN_KEYS, *TABLE_KEYS, *TILE_KEYS, "rounding", "quiet", "strategy", "format")


@dataclass(frozen=True)
class Config:
    options: dict[str, Any] = field(default_factory=dict)  # under the keywords of `solve`
    strategies: tuple[Strategy, ...] = ()
    rounding: Any = None
    quiet: bool = False
    table: dict[str, Any] = field(default_factory=dict)  # under the keywords of `read`
    tiles: dict[str, Any] = field(default_factory=dict)  # under those of `Result.write`


def read_config(path: Path) -> Config:
    text = read_text(path, MAX_CONFIG_BYTES, lambda note: tell(f"portfolio: warning: {note}"))
    _refuse_excess(path, text)
    try:
        document = _parse(text)
    except (ValueError, RecursionError) as error:
        raise file_error(path, None, f"not valid TOML: {error}") from None

    # The format comes first, since a newer one explains any key that we do not know.
    for key in sorted(document, key=lambda each: each != "format"):
        with _blaming(path, text, rf"[\[\"']*{re.escape(key)}[\"' \t]*[=\].]"):
            _check_entry(key, document[key])
    options = {key: document[key] for key in RUN_KEYS if key in document}
    with _blaming(path, text, r"(work_limit|address)\b"):
        check_options(options)
    tiles = {key: document[key] for key in TILE_KEYS if key in document}
    with _blaming(path, text, r"tile_server\b"):
        choose_tiles(tile_server=tiles.get("tile_server"))
    with _blaming(path, text, r"tile_credit\b"):
        choose_tiles(**tiles)

    strategies = []
    for place, entry in enumerate(document.get("strategy", ())):
        with _blaming(path, text, r"\[\[\s*strategy\s*\]\]", place):
            strategies.append(_strategy(entry))
    table = {key: document[key] for key in TABLE_KEYS if key in document}
    rounding, quiet = document.get("rounding"), document.get("quiet", False)
    return Config(options, tuple(strategies), rounding, quiet, table, tiles)


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        # Lines copied from a web page are spaced with no-break spaces.
        return tomllib.loads(text.replace("\xa0", " "))


def _refuse_excess(path: Path, text: str) -> None:
    """In tomllib a dotted key takes the square of its length, and hexadecimals have no bound."""
    for number, line in enumerate(text.split("\n"), start=1):
        if not line.lstrip().startswith("#") and line.count(".") > _MOST_DOTS:
            raise file_error(path, number, f"has more than the limit of {_MOST_DOTS} dots")
        if _HUGE_NUMBER.search(line):
            raise file_error(path, number, "has a number of more than the limit of 100 digits")


def _check_entry(key: str, value: Any) -> None:
    if key not in _KEYS:
        raise InputError(unknown("key", key, _KEYS))
    if key in RUN_KEYS:
        check_options({key: value})
    elif key in TABLE_KEYS:
        from portfolio.tables.options import settled  # only a table pays for the import

        try:
            settled(key, value)
        except InputError as error:
            raise InputError(in_keywords(str(error))) from None
    elif key == "format" and (type(value) is not int or value != CONFIG_FORMAT):
        raise InputError(f"this version reads format {CONFIG_FORMAT}, not format {value!r}")
    elif key == "rounding" and value not in ROUNDINGS:
        raise InputError(f"rounding must be round, dimacs or exact, not {value!r}")
    elif key == "quiet" and not isinstance(value, bool):
        raise InputError(f"quiet must be true or false, not {value!r}")
    elif key == "strategy" and not _is_tables(value):
        raise InputError("write each strategy as a [[strategy]] table, with double brackets")


def _is_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(each, dict) for each in value)


def _strategy(entry: dict[str, Any]) -> Strategy:
    parameters = dict(entry)
    name = parameters.pop("name", None)
    if not isinstance(name, str):
        raise InputError('a [[strategy]] needs a name, such as name = "lns"')
    for key in parameters:
        if key in _KEYS:
            raise InputError(f"{key} is a setting of the run; move it above the first [[strategy]]")
    return make_strategy(name, parameters)


@contextmanager
def _blaming(path: Path, text: str, opening: str, occurrence: int = 0) -> Iterator[None]:
    """Name the file in an error, and the line that starts with `opening`; tomllib keeps none."""
    try:
        yield
    except InputError as error:
        lines = enumerate(text.split("\n"), start=1)
        numbers = [number for number, line in lines if re.match(opening, line.lstrip())]
        number = numbers[occurrence] if occurrence < len(numbers) else None
        raise file_error(path, number, str(error)) from None
