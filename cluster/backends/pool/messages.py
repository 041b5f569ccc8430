"""What passes between a backend and its pool of actors, and how it crosses a pipe."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import IO, Any, Literal, NamedTuple

import msgpack

from cluster.protocol.events import (
    Answered,
    Backend,
    Collapsed,
    Event,
    Joined,
    Lost,
    Remark,
    Unplaced,
)

_LENGTH = struct.Struct("!Q")


class Job(NamedTuple):
    briefing: bytes
    ranks: int
    worker: str  # "module:factory"
    grows: bool = False
    address: str | None = None  # of the cluster that a launcher is to attach to


class Report(NamedTuple):
    """An event without its backend, which may live in another process."""

    kind: Literal["joined", "answered", "lost", "unplaced", "remark", "collapsed"]
    rank: int = -1
    answer: bytes = b""
    cause: str = ""
    ranks: Sequence[int] = ()

    def event_of(self, backend: Backend) -> Event:
        match self.kind:
            case "joined":
                return Joined(backend, self.rank)
            case "answered":
                return Answered(backend, self.rank, self.answer)
            case "lost":
                return Lost(backend, self.rank, self.cause)
            case "unplaced":
                return Unplaced(backend, tuple(self.ranks), self.cause)
            case "remark":
                return Remark(backend, self.cause)
            case "collapsed":
                return Collapsed(backend, self.cause)


def write_frame(pipe: IO[bytes], fields: Sequence[object]) -> None:
    # A cause may quote a file name that is not valid Unicode.
    body = msgpack.packb(fields, unicode_errors="replace")
    pipe.write(_LENGTH.pack(len(body)))
    pipe.write(body)
    pipe.flush()


def read_frame(pipe: IO[bytes]) -> list[Any] | None:
    """The next frame's fields, or None once the writer is gone, even in mid-frame."""
    header = pipe.read(_LENGTH.size)
    if len(header) < _LENGTH.size:
        return None
    (length,) = _LENGTH.unpack(header)
    body = pipe.read(length)
    return msgpack.unpackb(body) if len(body) == length else None
