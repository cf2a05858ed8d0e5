"""Lists typed with spaces, as in ``--spectrum 7/4 3/4 1/2``, made into one argument each.

argparse cannot do this. It would take the -1 of ``--spectrum 3 -1`` for an option, and the file of
``verify --diagonal 1,1 frame.txt`` for an entry.
"""

from __future__ import annotations

import os
import re
from argparse import ArgumentParser
from collections.abc import Sequence
from typing import NamedTuple, cast

# A value of these options may be spread over several arguments, and may start with a minus sign.
LISTS = (
    "--spectrum",
    "--diagonal",
    "--at",
    "--assuming",
    "--where",
    "--names",
    "--axes",
    "--given",
    "--verify",
)
_PROBLEMS = ("--untf", "--spectrum", "--diagonal")  # with one of these, no problem file is needed
_FRAGMENT = re.compile(
    r"""
      [,;]            # 7/4, 3/4: the user's own separators
    | ^[*/^=<>]       # x =1
    | [-+*/^=<>]$     # 1 + sqrt(2)
    | ^(?:and|or|in)$ # z in C
    """,
    re.VERBOSE,
)


class _Run(NamedTuple):
    """An option with the arguments that follow it. Those before the first option have none."""

    option: str
    values: list[str]


def command_of(parser: ArgumentParser, name: str) -> ArgumentParser:
    """The parser of one command. argparse has no public way to look inside a parser."""
    (commands,) = (action.choices for action in parser._actions if action.dest == "command")
    return cast("dict[str, ArgumentParser]", commands)[name]


def value_counts(command: ArgumentParser) -> dict[str, int]:
    """The most values that each option of a command takes."""
    return {
        option: action.nargs if isinstance(action.nargs, int) else 1
        for action in command._actions
        for option in action.option_strings
    }


def regrouped(arguments: Sequence[str], command: ArgumentParser) -> list[str]:
    """The arguments of a command, with each list joined to its option.

    >>> from exactsh.cli.arguments import build_parser
    >>> verify = command_of(build_parser(), "verify")
    >>> regrouped("--spectrum 3 -1 --diagonal 1 1 G.txt".split(), verify)
    ['G.txt', '--spectrum=3,-1', '--diagonal=1,1']
    """
    if "--" in arguments:  # what follows it is a file
        end = arguments.index("--")
        runs, rest = _runs(arguments[:end]), list(arguments[end:])
    else:
        runs, rest = _runs(arguments), []
    result = _take_file(runs) if not rest and _lacks_file(runs, command) else []
    for option, values in runs:
        if option in LISTS and values:
            result.append(f"{option}={_joined(values)}")
        elif option == "--untf" and values and re.fullmatch(r"\d+,\d+", values[0]):
            result += [option, *values[0].split(","), *values[1:]]
        else:
            result += [option, *values] if option else values
    return result + rest


def _runs(arguments: Sequence[str]) -> list[_Run]:
    runs = [_Run("", [])]
    for argument in arguments:
        option, equals, value = argument.partition("=")
        if equals and option in LISTS:
            runs.append(_Run(option, [value]))
        elif argument.startswith("--") or (argument == "-h" and not _awaits_list(runs[-1])):
            runs.append(_Run(argument, []))
        else:
            runs[-1].values.append(argument)
    return runs


def _awaits_list(run: _Run) -> bool:
    return run.option in LISTS and not run.values


def _lacks_file(runs: list[_Run], command: ArgumentParser) -> bool:
    """Whether the command needs a file, and only the end of a list can be one."""
    given = {run.option for run in runs}
    if given.intersection(_PROBLEMS) and not any(action.required for action in command._actions):
        return False
    counts = value_counts(command)
    others = (run for run in runs if run.option not in LISTS)
    return all(len(values) <= counts.get(option, 0) for option, values in others)


def _take_file(runs: list[_Run]) -> list[str]:
    """Remove the file from the end of a list: one that exists, or else looks like a file's name."""

    def likelihood(run: _Run) -> tuple[bool, bool]:
        name = run.values[-1]
        return name == "-" or os.path.exists(name), bool(re.search(r"\.[a-zA-Z]\w*$", name))

    spread = [run for run in reversed(runs) if run.option in LISTS and len(run.values) > 1]
    likely = [run for run in spread if any(likelihood(run))]
    return [max(likely, key=likelihood).values.pop()] if likely else []


def _joined(values: list[str]) -> str:
    """Each argument is one item, unless some are mere fragments of one text."""
    balanced = all(sum(map(x.count, "([{")) == sum(map(x.count, ")]}")) for x in values)
    if balanced and not any(map(_FRAGMENT.search, values)):
        return ",".join(values)
    return " ".join(values)
