"""The `portfolio` command: its flags, config files, outputs and exit codes."""

import gc
import importlib
import io
import os
import sys
import time
from collections.abc import Sequence
from types import ModuleType

from portfolio.cli.arguments import parse_arguments
from portfolio.cli.exits import Exit, complain
from portfolio.cli.signals import StopRequest, catching_signals
from portfolio.common.errors import InputError
from portfolio.shadowing import own_packages


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    began = time.monotonic()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name may not fit the locale
    try:
        code = _run(argv, began)
        if sys.stdout is not None:
            sys.stdout.flush()
        return code
    except InputError as error:
        complain(str(error))
        return Exit.BAD_INPUT
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except BrokenPipeError:
        return Exit.CLOSED_PIPE
    except MemoryError:
        complain("out of memory")
        return Exit.FAILED
    except OSError as error:
        complain(str(error))
        return Exit.FAILED
    finally:
        _drop_undeliverable_output()


def _run(argv: Sequence[str] | None, began: float) -> int:
    arguments = parse_arguments(argv)
    with own_packages():
        if arguments.command not in ("solve", "scale"):
            return _import_command(arguments.command).run(arguments)
        request = StopRequest()
        with catching_signals(request):  # from before the slow imports
            return _import_command(arguments.command).run(arguments, began, request)


def _import_command(name: str) -> ModuleType:
    """Imports make many lasting objects, which no collection need look at, now or at exit."""
    module = f"portfolio.cli.commands.{name}"
    if module in sys.modules or not gc.isenabled():
        return importlib.import_module(module)
    gc.disable()
    try:
        return importlib.import_module(module)
    finally:
        gc.freeze()
        gc.enable()


def _drop_undeliverable_output() -> None:
    """Python flushes both streams once more as it exits, and would report a closed pipe."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
