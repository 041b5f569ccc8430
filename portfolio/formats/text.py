"""The one place where an input file becomes text."""

import codecs
import os
import re
from pathlib import Path

from portfolio.errors import file_error
from portfolio.formats.json_text import is_json
from portfolio.limits import MAX_FILE_BYTES

FilePath = str | os.PathLike[str]

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 4096
_BLOCK = 2**24


def read_text(path: FilePath) -> str:
    """The file's text with plain line feeds, whatever its encoding and line ends."""
    data = _read_bytes(path)
    try:
        text = _decode(data)
    except UnicodeDecodeError as error:
        raise file_error(path, None, f"is not valid {error.encoding} text") from None
    if "\0" in text or _CONTROL_CHARACTER.search(text, 0, _SAMPLE):
        raise file_error(path, None, "is not a text file; if it is compressed, unpack it first")
    # DOS editors end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _read_bytes(path: FilePath) -> bytearray:
    too_large = file_error(path, None, f"is larger than the limit of {MAX_FILE_BYTES:,} bytes")
    data = bytearray()
    try:
        if Path(path).is_dir():
            raise file_error(path, None, "is a folder, not a file")
        if Path(path).stat().st_size > MAX_FILE_BYTES:
            raise too_large
        with Path(path).open("rb") as file:
            while block := file.read(_BLOCK):
                data += block
                if len(data) > MAX_FILE_BYTES:  # a pipe states no size
                    raise too_large
    except FileNotFoundError:
        raise file_error(path, None, "no such file") from None
    except OSError as error:
        raise file_error(path, None, f"cannot be read: {error.strerror}") from None
    return data


def _decode(data: bytearray) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    if 2 * odd.count(0) > len(odd):
        return data.decode("utf-16-le")
    if 2 * even.count(0) > len(even):
        return data.decode("utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
        if is_json(text):  # which holds ids, and the wrong code page would change them
            raise
        # Only names and comments go beyond ASCII, so the wrong code page changes no number.
        return text
