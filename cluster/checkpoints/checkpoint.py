"""The checkpoint file: msgpack, never pickle, so that opening one runs no code."""

import hashlib
import math
from dataclasses import asdict, dataclass
from pathlib import Path

import msgpack

from cluster.protocol.messages import is_routes
from engine.problem.plan import Routes

FORMAT = 2
_KIND = "portfolio-search checkpoint"
_MOST_BYTES = 2**26  # ten times the plan of a million clients


class CheckpointError(ValueError):
    """The file cannot be resumed. It has been left as it is."""


@dataclass(frozen=True)
class Checkpoint:
    fingerprint: str
    routes: Routes  # the best plan, by vehicle number from 1
    progress: float  # how far annealing has cooled, from 0 to 1
    effort: float  # worker-seconds so far, over all the runs that led here
    searches: str  # names the code and the portfolio that `exhausted` holds for
    exhausted: tuple[tuple[int, int], ...]  # the members and parts that a proof has been through
    pool: tuple[Routes, ...] = ()  # the plans of a long run; format 1 has none

    def pack(self) -> bytes:
        body = msgpack.packb(asdict(self))
        digest = hashlib.sha256(body).digest()
        return msgpack.packb({"kind": _KIND, "format": FORMAT, "sha256": digest, "body": body})


def read_checkpoint(path: Path, expected_fingerprint: str) -> Checkpoint:
    try:
        if not path.is_file() or path.stat().st_size > _MOST_BYTES:
            raise CheckpointError("this is not a checkpoint")
        checkpoint = _unpack(path.read_bytes())
        if checkpoint.fingerprint != expected_fingerprint:
            raise CheckpointError(
                "this checkpoint is of another problem, or of other rounding or constraints"
            )
    except OSError as error:
        raise CheckpointError(f"{path}: cannot read: {error.strerror}") from None
    except CheckpointError as error:
        raise CheckpointError(f"{path}: {error}") from None
    return checkpoint


def _unpack(content: bytes) -> Checkpoint:
    opening = msgpack.packb("kind") + msgpack.packb(_KIND)
    if not opening.startswith(content[1 : 1 + len(opening)]):
        raise CheckpointError("this is not a checkpoint")
    damaged = CheckpointError("this checkpoint is cut off or damaged")
    try:
        envelope = msgpack.unpackb(content)
        version = envelope["format"]
        is_known = version in range(1, FORMAT + 1)
        if is_known and hashlib.sha256(envelope["body"]).digest() == envelope["sha256"]:
            checkpoint = Checkpoint(**msgpack.unpackb(envelope["body"], use_list=False))
            if _makes_sense(checkpoint):
                return checkpoint
    except (ValueError, TypeError, KeyError):
        raise damaged from None
    if type(version) is int and version > FORMAT:
        raise CheckpointError(
            f"this checkpoint has the newer format {version}, and this version reads format "
            f"{FORMAT}; upgrade portfolio-search"
        )
    raise damaged


def _makes_sense(checkpoint: Checkpoint) -> bool:
    return (
        is_routes(checkpoint.routes)
        and all(map(is_routes, checkpoint.pool))
        and is_routes(checkpoint.exhausted)
        and all(len(pair) == 2 for pair in checkpoint.exhausted)
        and 0 <= checkpoint.progress <= 1
        and 0 <= checkpoint.effort < math.inf
    )
