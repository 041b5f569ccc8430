"""How a record is made from a dict, and how it replaces its fields by their checked forms."""

from collections.abc import Mapping
from dataclasses import MISSING
from dataclasses import fields as fields_of
from typing import TYPE_CHECKING, Any, TypeVar

from portfolio.common.display import unknown
from portfolio.common.errors import ArgumentError
from portfolio.description import fields, validation

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Record = TypeVar("Record", bound="DataclassInstance")


def as_records(kind: type[Record], argument: str, values: Any) -> tuple[Record, ...]:
    """A list of records, of which any may be given as a dict."""
    given = fields.listed(argument, values, f"{kind.__name__} records or dicts")
    return tuple(as_record(kind, f"{argument}[{at}]", each) for at, each in enumerate(given))


def as_record(kind: type[Record], place: str, value: Any) -> Record:
    if isinstance(value, kind):
        return value
    if not isinstance(value, Mapping):
        cause = f"needs the fields of a {kind.__name__}, not {validation.shown(value)}"
        raise ArgumentError(place, cause)
    known = {each.name: each.default for each in fields_of(kind)}
    for key in value:
        if key not in known:
            raise ArgumentError(place, unknown("field", str(key), known))
    for key, default in known.items():
        if default is MISSING and key not in value:
            raise ArgumentError(place, f"needs {key}")
    try:
        return kind(**value)
    except ArgumentError as error:
        raise error.within(place) from None


def settle(record: object, name: str, convert: Any, *bounds: float, **options: bool) -> None:
    """Replace a field that was given by its checked and frozen form."""
    if (value := getattr(record, name)) is not None:
        set_field(record, name, convert(name, value, *bounds, **options))


def set_field(record: object, name: str, value: object) -> None:
    object.__setattr__(record, name, value)
