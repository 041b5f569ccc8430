"""Text that stays text: no spreadsheet runs it as a formula, and no character breaks the file."""

import re

# Workbooks write a character that XML forbids as _x001B_, and Excel shows the character again.
# An underscore that would begin such an escape is escaped itself.
_UNWRITABLE = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})"
)
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
# Text that already begins with apostrophes gets one more, so that the guard can be taken off.
_FORMULA = re.compile(r"['\s]*[=+\-@\uff1d\uff0b\uff0d\uff20]|'*[\t\n]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?")


def escaped(text: str) -> str:
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)


def looks_like_formula(text: str) -> bool:
    return _FORMULA.match(text) is not None and not _NEGATIVE_NUMBER.fullmatch(text)


def guarded(text: str) -> str:
    """For CSV, whose cells have no type, so that only an apostrophe can mark text."""
    return f"'{text}" if looks_like_formula(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and looks_like_formula(text) else text
