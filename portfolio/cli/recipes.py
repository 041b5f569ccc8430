"""Strategies from their names and parameters, as flags and config files give them."""

from contextlib import suppress
from dataclasses import fields
from typing import Any

from portfolio.common.display import unknown
from portfolio.common.errors import InputError
from strategies.catalogue import STRATEGIES
from strategies.framework.strategy import Strategy

_WORDS = {"none": None, "true": True, "false": False}


def make_strategy(name: str, parameters: dict[str, Any]) -> Strategy:
    if name not in STRATEGIES:
        raise InputError(unknown("strategy", name, STRATEGIES))
    known = [each.name for each in fields(STRATEGIES[name])]
    for key in parameters:
        if key not in known:
            raise InputError(f"{name}: {unknown('parameter', key, known)}")
    try:
        return STRATEGIES[name](**parameters)
    except ValueError as error:
        raise InputError(str(error)) from None


def parse_strategy(recipe: str) -> Strategy:
    """The strategy that `NAME[:key=value,...]` describes."""
    name, _, assignments = recipe.partition(":")
    try:
        return make_strategy(name.strip(), _parse_parameters(assignments))
    except InputError as error:
        raise InputError(f"--strategy {recipe}: {error}") from None


def _parse_parameters(assignments: str) -> dict[str, Any]:
    parameters: dict[str, Any] = {}
    for assignment in assignments.split(",") if assignments.strip() else ():
        key, _, value = map(str.strip, assignment.partition("="))
        if not key or not value:
            raise InputError(f"expected key=value, not {assignment!r}")
        if key in parameters:
            raise InputError(f"{key} is given twice")
        parameters[key] = _parse_value(value)
    return parameters


def _parse_value(text: str) -> Any:
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return _WORDS.get(text.lower(), text)
