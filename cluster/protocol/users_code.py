"""Users' constraints and strategies on their way to other processes.

They travel by value, as an actor can import neither a notebook nor the modules beside a script.
"""

import pickle
import sys
import sysconfig
from pathlib import Path
from types import ModuleType
from typing import Any

from cluster.protocol.import_path import OUR_PACKAGES


class CannotTravel(Exception):
    """The code holds something that cannot leave this process, such as an open file."""


def pack_code(value: Any) -> bytes:
    import cloudpickle  # most runs send no code

    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [
        module
        for name, module in list(sys.modules.items())
        if name not in registered and _is_users(name, module)
    ]
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        return cloudpickle.dumps(value)
    except Exception as error:
        raise CannotTravel(f"your code cannot be sent to an actor: {error}") from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def unpack_code(packed: bytes) -> Any:
    return pickle.loads(packed)


def _is_users(name: str, module: Any) -> bool:
    """Whether a module is plain Python that was not installed."""
    if type(module) is not ModuleType or name.partition(".")[0] in OUR_PACKAGES:
        return False
    file = vars(module).get("__file__")
    if module.__name__ != name or not isinstance(file, str) or not file.endswith(".py"):
        return False
    installed = {"site-packages", "dist-packages"} & set(Path(file).parts)
    return not installed and not file.startswith(sysconfig.get_path("stdlib"))
