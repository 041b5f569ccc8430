"""Writing a file whole or not at all."""

import errno
import os
import secrets
import shutil
from pathlib import Path


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Replace the file in one step. Links are followed, and a file keeps its permissions."""
    if _is_stream(Path(path)):
        Path(path).write_bytes(text.encode())
        return
    target = Path(os.path.realpath(path))
    draft = _draft_beside(target)
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(text.encode())
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(
            error.errno, error.strerror, os.fspath(path)
        ) from None  # not the draft's name
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def probe(path: Path) -> None:
    """Raise the OSError that writing would meet, and leave nothing behind."""
    if path.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if path.exists() and not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    if not _is_stream(path):
        draft = _draft_beside(Path(os.path.realpath(path)))
        draft.touch(exist_ok=False)
        draft.unlink()


def _is_stream(path: Path) -> bool:
    """A device or a pipe is written into, never replaced."""
    return path.exists() and not path.is_file()


def _draft_beside(target: Path) -> Path:
    return target.parent / f".portfolio-{secrets.token_hex(6)}.tmp"
