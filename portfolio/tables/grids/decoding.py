"""The text of a table, whose names matter, so that its code page does too."""

import codecs
import re
from itertools import islice

from portfolio.common.errors import InputError, excerpt, file_error
from portfolio.files.text import decode_unicode, plain_text, wide_encoding

_WESTERN = "cp1252"
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1258), 932, 936, 949, 950)]
_FOREIGN_CELL = re.compile(rb"[^,;\t\r\n]{0,20}[\x80-\xff][^,;\t\r\n]{0,40}")
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]")
_SAMPLE_BYTES, _SAMPLE_CELLS = 200_000, 300


def decode_table(name: str, data: bytearray, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its code page is a guess. Unicode outranks `encoding`."""
    is_marked = data.startswith(codecs.BOM_UTF8) or wide_encoding(data) is not None
    # One option serves the orders, the fleet and the matrix, which need not be saved alike.
    if encoding is not None and not is_marked and not _is_utf8_beyond_ascii(data):
        return plain_text(name, _decode_as(name, data, encoding)), ()
    try:
        return plain_text(name, decode_unicode(name, data)), ()
    except UnicodeDecodeError as error:
        if is_marked or _is_mostly_utf8(data):
            cause = "is not valid UTF-8, though the rest of the file is; retype that line"
            raise file_error(name, data.count(b"\n", 0, error.start) + 1, cause) from None
        start = max(0, error.start - 20)
    plain_text(name, data[:_SAMPLE_BYTES].decode("latin-1"))  # which refuses binary files
    found = _FOREIGN_CELL.finditer(data, start, start + _SAMPLE_BYTES)
    samples = list(dict.fromkeys(bytes(each[0]) for each in islice(found, _SAMPLE_CELLS)))
    guess = _likeliest_code_page(b" ".join(samples))
    note = (
        f"{name} is not Unicode and was read as {guess}, which gives "
        f"{excerpt(samples[0].decode(guess, errors='replace'))}; if that is misspelt, name the "
        "code page with --encoding"
    )
    return plain_text(name, _decode_as(name, data, guess)), (note,)


def _decode_as(name: str, data: bytearray, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        cause = f"is not valid {encoding} text; name its code page with --encoding, such as cp1250"
        raise file_error(name, data.count(b"\n", 0, error.start) + 1, cause) from None
    except (LookupError, ValueError):
        cause = "is not a known encoding; examples are utf-8, cp1252 and cp1251"
        raise InputError(f"--encoding {excerpt(encoding)} {cause}") from None


def _is_utf8_beyond_ascii(data: bytearray) -> bool:
    try:
        return len(data.decode("utf-8")) < len(data)
    except UnicodeDecodeError:
        return False


def _is_mostly_utf8(data: bytearray) -> bool:
    text = data[: 10 * _SAMPLE_BYTES].decode("utf-8", errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - broken > broken


def _likeliest_code_page(sample: bytes) -> str:
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    matches = from_bytes(sample, cp_isolation=_CODE_PAGES, preemptive_behaviour=False)
    best = matches.best()
    if best is None:
        return _WESTERN
    # A few accents fit many code pages equally well, and then the commonest is the best bet.
    is_latin = 2 * len(_BEYOND_ASCII.findall(sample)) < len(sample)
    for match in matches:
        if is_latin and _WESTERN in match.could_be_from_charset and match.chaos <= best.chaos:
            return _WESTERN
    return best.encoding
