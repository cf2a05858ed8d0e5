"""The `exactsh` command, written on the public interface alone."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import nullcontext

import exactsh as sh
from exactsh.cli.arguments import parse
from exactsh.cli.commands import COMMANDS

_HINTS = {
    "self_adjoint()": "Here that is: exactsh matrix.",
    "evalf(": "Here, --digits D gives the digits of a matrix of numbers.",
    "limit=": "Here, --limit N or --limit none changes the limit.",
    "unlimited()": "Here, --limit none lifts every limit on work.",
    "where=": "Here, --where NAME=VALUE defines a name.",
    "subs": "Here, write the values into --spectrum and --diagonal.",
    "snap": "Here that is: exactsh snap FILE.",
    "tolerance=": "Here, --tolerance T gives a tolerance.",
    "assuming=": "Here, --assuming TEXT gives the assumptions.",
    "formula()": "Here, --formula gives the closed form.",
    "P.at(": "Here, --at picks a point.",
}


def _say(message: object) -> None:
    print(f"exactsh: {message}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    options = parse(sys.argv[1:] if arguments is None else arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        lifted = getattr(options, "limit", None) == float("inf")
        with warnings.catch_warnings(), sh.unlimited() if lifted else nullcontext():
            warnings.showwarning = lambda message, *_, **__: _say(f"note: {message}")
            status = COMMANDS[options.command](options)
        sys.stdout.flush()
        return status
    except sh.ExactshError as error:
        hints = {word: hint for word, hint in _HINTS.items() if word in str(error)}
        if "unlimited()" in hints:  # its hint names the same flag
            hints.pop("limit=", None)
        _say("\n".join([f"error: {error}", *hints.values()]))
    except BrokenPipeError:  # as after `| head`; keep Python from complaining again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        _say(f"error: {error}")
    except MemoryError:
        _say("error: out of memory")
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    return 2
