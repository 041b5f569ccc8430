"""What passes between a crew and its pool of actors, and how it crosses a pipe."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import IO, Any, Literal, NamedTuple

import msgpack

from cluster.protocol.events import Answered, Collapsed, Crew, Event, Joined, Lost, Remark, Unplaced

_LENGTH = struct.Struct("!Q")


class Job(NamedTuple):
    briefing: bytes
    seats: int
    worker: str  # "module:factory"
    grows: bool = False
    address: str | None = None  # of the cluster that a launcher is to attach to


class Report(NamedTuple):
    """An event without its crew, which may live in another process."""

    kind: Literal["joined", "answered", "lost", "unplaced", "remark", "collapsed"]
    seat: int = -1
    answer: bytes = b""
    cause: str = ""
    seats: Sequence[int] = ()

    def event_of(self, crew: Crew) -> Event:
        match self.kind:
            case "joined":
                return Joined(crew, self.seat)
            case "answered":
                return Answered(crew, self.seat, self.answer)
            case "lost":
                return Lost(crew, self.seat, self.cause)
            case "unplaced":
                return Unplaced(crew, tuple(self.seats), self.cause)
            case "remark":
                return Remark(crew, self.cause)
            case "collapsed":
                return Collapsed(crew, self.cause)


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
