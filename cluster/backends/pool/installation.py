"""Whether a node holds the same code as the driver: messages and repeatable runs depend on it."""

from __future__ import annotations

import hashlib
import re
import sys
from collections.abc import Callable
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from cluster.protocol.import_path import OUR_PACKAGES, OUR_ROOT

Installation = dict[str, str | None]  # None: missing


def inspector() -> Callable[[Path | None], Installation]:
    """A local function travels by value, so it also runs on a node without this package."""

    def home(package: str, root: Path | None) -> Path | None:
        if root is not None:
            return root / package
        spec = find_spec(package)
        return Path(spec.origin).parent if spec and spec.origin else None

    def inspect(root: Path | None) -> Installation:
        """Of the packages under `root`, or else of those that an import would find."""
        found: Installation = dict.fromkeys(("version", "sources", "numba"))
        found["Python"] = "{}.{}".format(*sys.version_info)
        for numba in metadata.distributions(name="numba"):
            found["numba"] = ".".join(numba.version.split(".")[:2])
            break
        homes = {name: folder for name in OUR_PACKAGES if (folder := home(name, root))}
        if len(homes) < len(OUR_PACKAGES) or not (homes["cluster"] / "run.py").exists():
            return found
        front = (homes.pop("portfolio") / "__init__.py").read_bytes()
        version = re.search(rb'__version__ = "(.+)"', front)
        found["version"] = version[1].decode() if version else None
        digest = hashlib.sha256()
        for folder in homes.values():
            for source in sorted(folder.rglob("[!.]*.py"), key=Path.as_posix):
                digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
        found["sources"] = digest.hexdigest()[:8]
        return found

    return inspect


def our_installation() -> Installation:
    return inspector()(OUR_ROOT)


def objection(theirs: Installation, ours: Installation) -> str | None:
    """Why a node cannot be used, and what to do about it."""
    fix = f"install portfolio-search {ours['version']} there"
    if theirs["version"] is None:
        return f"portfolio-search is missing; {fix}"
    if theirs["version"] != ours["version"]:
        return f"it has portfolio-search {theirs['version']}; {fix}"
    if theirs["sources"] != ours["sources"]:
        return (
            f"its portfolio-search has other sources ({theirs['sources']}, not {ours['sources']}); "
            "install the same build there as on this machine"
        )
    # Users' code travels as Python's bytecode, and may hold numba's objects.
    for name in ("Python", "numba"):
        if theirs[name] != ours[name]:
            has = f"{name} {theirs[name]}" if theirs[name] else f"no {name}"
            return f"it has {has}; install {name} {ours[name]} there"
    return None
