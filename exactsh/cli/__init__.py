"""The `exactsh` command, written on the public interface alone."""

from __future__ import annotations

import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from contextlib import nullcontext

import exactsh as sh
from exactsh.cli import advice, readings
from exactsh.cli.arguments import parse
from exactsh.cli.commands import COMMANDS

_BAD_INPUT = 2
_INTERRUPTED, _BROKEN_PIPE = 130, 141  # as a shell reports them: 128 and the signal's number


def _say(message: str) -> None:
    print(f"exactsh: {message}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    options = parse(sys.argv[1:] if arguments is None else arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        return _run(options)
    except sh.ExactshError as error:
        _say(f"error: {advice.message(error, options)}")
    except BrokenPipeError:  # as after `| head`; keep Python from complaining again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except OSError as error:
        _say(f"error: {error}")
    except MemoryError:
        _say("error: out of memory")
    except KeyboardInterrupt:
        _say("interrupted")
        return _INTERRUPTED
    return _BAD_INPUT


def _run(options: Namespace) -> int:
    """Run the command. Its warnings, and how it read each file, go to standard error."""
    lifted = getattr(options, "limit", None) == float("inf")
    with (
        warnings.catch_warnings(),
        sh.unlimited() if lifted else nullcontext(),
        readings.collected() as options.readings,
    ):
        warnings.showwarning = lambda note, *_, **__: _say(f"note: {advice.message(note, options)}")
        try:
            status = COMMANDS[options.command](options)
            sys.stdout.flush()
            return status
        finally:
            for name, reading in options.readings.items():
                _say(f"read {name}: {reading.words}")
