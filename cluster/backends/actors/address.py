"""Try a cluster's address before Ray does: Ray retries a wrong one for some twelve minutes."""

from __future__ import annotations

import os
import socket
from urllib.parse import urlsplit

_PATIENCE_SECONDS = 3.0
_CLIENT_PORT = 10001
# Ray speaks gRPC: to HTTP/2's greeting and empty settings, a server answers with its own settings.
_GREETING = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + b"\0\0\0\x04\0\0\0\0\0"
_SETTINGS_FRAME = b"\x04"


class ClusterError(RuntimeError):
    """The Ray cluster that was asked for cannot be used."""


def check_address(address: str) -> None:
    place = _host_and_port(address)
    try:
        connection = socket.create_connection(place, _PATIENCE_SECONDS)
    except (OSError, UnicodeError) as error:
        raise ClusterError(f"no Ray cluster answers at {address}: {error}") from None
    with connection:
        encrypted = os.environ.get("RAY_USE_TLS", "0").lower() in ("1", "true")
        if not encrypted and not _speaks_grpc(connection):
            raise ClusterError(
                f"what listens at {address} is not a Ray cluster; "
                "give the head node's port (6379 by default), not the dashboard's"
            )


def is_client_address(address: str | None) -> bool:
    meant = os.environ.get("RAY_ADDRESS") if address == "auto" else address
    return meant is not None and meant.startswith("ray://")


def _host_and_port(address: str) -> tuple[str, int]:
    """Refuses "local" as well, for which Ray would start a cluster with its defaults."""
    try:
        parts = urlsplit(address if "://" in address else f"//{address}")
        port = parts.port or (_CLIENT_PORT if parts.scheme == "ray" else None)
        if parts.scheme in ("", "ray") and parts.hostname and port:
            return parts.hostname, port
    except ValueError:
        pass
    raise ClusterError(f"{address!r} is not a Ray address; use auto, HOST:PORT or ray://HOST:PORT")


def _speaks_grpc(connection: socket.socket) -> bool:
    try:
        connection.sendall(_GREETING)
        with connection.makefile("rb") as reply:
            return reply.read(4)[3:] == _SETTINGS_FRAME
    except OSError:
        return False
