"""The one place where an input file becomes text."""

import codecs
import io
import os
import re
import selectors
from collections.abc import Callable
from pathlib import Path

from portfolio.common.errors import InputError, excerpt, file_error
from portfolio.common.limits import MAX_FILE_BYTES
from portfolio.files.json_text import is_json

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
_PIPE_SECONDS = 0.1


def read_text(
    path: FilePath, limit: int = MAX_FILE_BYTES, warn: Callable[[str], None] | None = None
) -> str:
    """The file's text with plain line feeds, whatever its encoding and line ends.

    `warn` hears of a guessed code page, for a file whose names matter.
    """
    data = read_bytes(path, limit)
    try:
        text = decode_unicode(path, data)
    except UnicodeDecodeError:
        # Only names and comments go beyond ASCII, so the wrong code page changes no number.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
        if is_json(text):  # which holds ids, and the wrong code page would change them
            raise file_error(path, None, "is not valid utf-8 text") from None
        if warn is not None:
            text = plain_text(path, text)  # a binary file is refused without the warning
            warn(_guess_note(path, text))
    return plain_text(path, text)


def _guess_note(path: FilePath, text: str) -> str:
    lines = enumerate(text.split("\n"), 1)
    number, line = next(each for each in lines if not each[1].isascii())
    return (
        f"{path} is not Unicode and was read as cp1252, which gives {excerpt(line.strip())} in "
        f"line {number}; if that is misspelt, save the file as UTF-8"
    )


def read_bytes(path: FilePath, limit: int) -> bytearray:
    too_large = file_error(path, None, f"is larger than the limit of {limit:,} bytes")
    data = bytearray()
    try:
        if Path(path).is_dir():
            raise file_error(path, None, "is a folder, not a file")
        if Path(path).stat().st_size > limit:
            raise too_large
        with Path(path).open("rb", buffering=0) as file:
            while block := _next_block(file):
                data += block
                if len(data) > limit:  # a pipe states no size
                    raise too_large
    except FileNotFoundError:
        raise file_error(path, None, "no such file") from None
    except OSError as error:
        raise file_error(path, None, f"cannot be read: {error.strerror}") from None
    except InputError:
        raise
    except ValueError:  # a character that no file name can hold
        raise file_error(ascii(str(path)), None, "no such file") from None
    return data


def _next_block(file: io.FileIO) -> bytes:
    # A signal that comes just before a read of a silent pipe would not be heard until that ends.
    if os.name == "posix" and not file.seekable():
        with selectors.SelectSelector() as waiting:
            waiting.register(file, selectors.EVENT_READ)
            while not waiting.select(_PIPE_SECONDS):
                pass
    return file.read(_BLOCK)


def decode_unicode(path: FilePath, data: bytearray) -> str:
    """UTF-8, 16 or 32. `UnicodeDecodeError` is left to the caller, who may try a code page."""
    encoding = wide_encoding(data)
    if encoding is None:
        return data.decode("utf-8")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise file_error(path, None, f"is not valid {error.encoding} text") from None


def wide_encoding(data: bytearray) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    if 2 * odd.count(0) > len(odd):
        return "utf-16-le"
    return "utf-16-be" if 2 * even.count(0) > len(even) else None


def plain_text(path: FilePath, text: str) -> str:
    if "\0" in text or _CONTROL_CHARACTER.search(text, 0, _SAMPLE):
        raise file_error(path, None, "is not a text file; if it is compressed, unpack it first")
    # DOS editors end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
