"""The checkpoint file: msgpack, never pickle, so that opening one runs no code."""

import hashlib
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

import msgpack
import numpy as np

from cluster.protocol.messages import is_routes
from engine.problem.instance import Instance
from engine.problem.plan import Routes
from engine.problem.vehicles import Bin, TruckType

FORMAT = 1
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

    def pack(self) -> bytes:
        body = msgpack.packb(asdict(self))
        digest = hashlib.sha256(body).digest()
        return msgpack.packb({"kind": _KIND, "format": FORMAT, "sha256": digest, "body": body})


def fingerprint(instance: Instance) -> str:
    """The same for the same problem, whatever file or machine it came from."""
    digest = hashlib.sha256()
    for name, value in _description(instance).items():
        if isinstance(value, np.ndarray):
            digest.update(f"{name}{value.shape}".encode())
            digest.update(np.ascontiguousarray(value + 0.0, "<f8").data)  # −0 becomes 0
        elif value is not None:
            digest.update(f"{name}={value};".encode())
    return digest.hexdigest()


def _description(instance: Instance) -> dict[str, Any]:
    """Stored fingerprints rest on these names and their order. Add a rule only where it is used."""
    return {
        "depots": instance.depots,
        "fleet": [_rules_of(each) for each in instance.fleet.types],
        "demands": instance.demands,
        "goods_types": instance.goods_types,
        "window_opens": instance.window_opens,
        "window_closes": instance.window_closes,
        "service_times": instance.service_times,
        "coordinates": instance.coordinates if instance.costs is None else None,
        "rounding": instance.rounding if instance.costs is None else None,
        "costs": instance.costs,
        "travel_times": instance.travel_times,
        "prizes": instance.prizes,
        "skills": _canonical(instance.skills) or None,
        "locks": _canonical(instance.locks) or None,
        "first_stops": _canonical(instance.first_stops) or None,
        "constraints": sorted(constraint.name for constraint in instance.constraints) or None,
        "geographic": instance.has_great_circles or None,
        "stop_time": float(instance.stop_time) or None,
        "places": instance.places if instance.stop_time else None,
    }


def _rules_of(record: TruckType | Bin) -> list[Any]:
    own = ((each.name, getattr(record, each.name), each.default) for each in fields(record))
    return [(name, _canonical(v)) for name, v, default in own if v != default and name != "name"]


def _canonical(value: Any) -> Any:
    """Lists, floats and text, which print alike in every process."""
    if isinstance(value, Bin):
        return _rules_of(value)
    if isinstance(value, Mapping | frozenset):
        return sorted(map(_canonical, value.items() if isinstance(value, Mapping) else value))
    if isinstance(value, tuple):
        return list(map(_canonical, value))
    return value if value is None or isinstance(value, str) else float(value)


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
        if version == FORMAT and hashlib.sha256(envelope["body"]).digest() == envelope["sha256"]:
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
        and is_routes(checkpoint.exhausted)
        and all(len(pair) == 2 for pair in checkpoint.exhausted)
        and 0 <= checkpoint.progress <= 1
        and 0 <= checkpoint.effort < math.inf
    )
