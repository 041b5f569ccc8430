"""Output files: tried beforehand, and then written whole or not at all."""

import errno
import os
from collections.abc import Iterable
from pathlib import Path

from cluster.checkpoints.files import draft_beside, replace_file
from portfolio.common.errors import InputError


def write_text(path: str | os.PathLike[str], text: str) -> None:
    write_bytes(path, text.encode())


def write_bytes(path: str | os.PathLike[str], content: bytes) -> None:
    if _is_stream(Path(path)):
        Path(path).write_bytes(content)
    else:
        replace_file(path, content)


def refuse_overwriting(path: Path, inputs: Iterable[Path]) -> None:
    for source in inputs:
        if path.exists() and source.exists() and path.samefile(source):
            raise InputError(f"{path}: this output would overwrite the input {source}")


def probe(path: Path) -> None:
    """Raise the OSError that writing would meet, and leave nothing behind."""
    if path.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if path.exists() and not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    if not _is_stream(path):
        draft = draft_beside(Path(os.path.realpath(path)))
        draft.touch(exist_ok=False)
        draft.unlink()


def _is_stream(path: Path) -> bool:
    """A device or a pipe is written into, never replaced."""
    return path.exists() and not path.is_file()
