"""Guards around Ray's own calls."""

from __future__ import annotations

import re
from typing import Any

_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


def running_ray() -> Any:
    """Ray, if still connected: after a shutdown, any call would start one with its defaults."""
    import ray

    if not ray.is_initialized():
        raise RuntimeError("Ray was shut down during the run")
    return ray


def kill(actor: Any) -> None:
    """Does not wait. The actor's node kills a process that is too frozen to obey."""
    import ray

    if ray.is_initialized():
        ray.kill(actor)


def describe(error: BaseException) -> str:
    """The first line stands alone. Ray wraps an actor's own error, and names it only at the end."""
    inner = getattr(error, "cause", None)
    chain = [inner, error] if isinstance(inner, BaseException) else [error]
    text = "\n".join(f"{type(each).__name__}: {str(each).strip()}" for each in chain)
    return _COLOUR_CODE.sub("", text).strip()
