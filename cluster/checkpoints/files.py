"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path


def replace_file(path: str | os.PathLike[str], content: bytes) -> None:
    """Replace the file in one step. Links are followed, and a file keeps its permissions."""
    target = Path(os.path.realpath(path))
    draft = draft_beside(target)
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:  # which would give the draft's name
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def draft_beside(target: Path) -> Path:
    return target.parent / f".portfolio-{secrets.token_hex(6)}.tmp"
