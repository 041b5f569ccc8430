"""Where other processes must look to import the same code as this one, and where they must not."""

from __future__ import annotations

import sys
from pathlib import Path

OUR_ROOT = Path(__file__).absolute().parents[2]
OUR_PACKAGES = ("portfolio", "cluster", "strategies", "engine")


def trusted_folders() -> list[str]:
    """This process's import path in its order, less the folders that could shadow our imports."""
    personal = personal_folders()
    folders = [Path(entry).absolute() for entry in sys.path] + [OUR_ROOT]
    trusted = (
        str(folder)
        for folder in folders
        if _is_our_root(folder) or not (str(folder.resolve()) in personal or _shadows(folder))
    )
    return list(dict.fromkeys(trusted))


def personal_folders() -> list[str]:
    """The working folder and the script's. Python and Ray both put them first on the path."""
    folders = [Path.cwd()]
    if script := getattr(sys.modules.get("__main__"), "__file__", None):
        folders.append(Path(script).resolve().parent)
    return [str(folder) for folder in folders if not _is_our_root(folder)]


def _is_our_root(folder: Path) -> bool:
    return folder.resolve() == OUR_ROOT.resolve()


def _shadows(folder: Path) -> bool:
    rivals = [f"{name}.py" for name in (*OUR_PACKAGES, "ray")]
    rivals += [f"{name}/__init__.py" for name in OUR_PACKAGES]
    try:
        return any((folder / rival).exists() for rival in rivals)
    except PermissionError:
        return False
