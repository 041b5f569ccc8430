"""What a run was made with."""

import hashlib
import platform
import subprocess
from importlib.metadata import version

import portfolio as pf
from benchmarks.peers import PEERS
from benchmarks.processes import ROOT
from benchmarks.solvers import OURS
from cluster.protocol.import_path import OUR_PACKAGES


def versions(solver: str) -> dict[str, str]:
    """A run is outdated when one of these changes. A digest also tells uncommitted edits apart."""
    python = {"python": platform.python_version()}
    if solver != OURS:
        return python | {PEERS[solver].distribution: version(PEERS[solver].distribution)}
    digest = hashlib.sha256()
    for source in sorted(file for each in OUR_PACKAGES for file in (ROOT / each).rglob("*.py")):
        digest.update(source.read_bytes())
    ours = {"portfolio-search": pf.__version__, "sources": digest.hexdigest()[:8]}
    return python | ours | {name: version(name) for name in ("numba", "ray")}


def commit() -> str:
    describe = ["git", "describe", "--always", "--dirty"]
    try:
        return subprocess.check_output(
            describe, cwd=ROOT, text=True, stderr=subprocess.PIPE
        ).strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
