"""What surrounds a printout at a prompt: the commands, and a label such as Out[3]= or ans =."""

from __future__ import annotations

import re

from exactsh.errors import InputError
from exactsh.reading.cells import not_a_name
from exactsh.reading.files import unfenced
from exactsh.wording import abbreviate

_PROMPT = re.compile(
    r"\s*(?:(?:sage|In ?\[[0-9]+\]):=?|(?:julia|gap|octave(?::[0-9]+)?|R|K?>|>>|gp )?>"
    r"|\?|\(%i[0-9]+\))(?:\s|$)"
)
_CONTINUATION = re.compile(r"\s*(?:\.{3,4}:|\.\.\.)(?:\s|$)")
_OUTPUT = re.compile(r"(?m)^ *(?:Out ?\[[0-9]+\](?://[A-Za-z]+Form)? ?[=:]|\(%o[0-9]+\))")
_QUOTED = re.compile(r"(?m)^(?:##|#>)(?: |$)")  # as knitr marks each line of an output
_NAME = r"\\?[A-Za-zͰ-Ͽ][A-Za-z0-9_Ͱ-Ͽ₀-₉]*"
_ASSIGNMENT = re.compile(rf"\s*(?:{_NAME}(?:\([\w, ]*\))?|%[0-9]+) *(?::?=(?!=)|<-)")
# Maple puts the name beside the middle line of a picture, and Octave gives the type of a sym.
_INSET = re.compile(rf"(?m)(?<=\]\n) *{_NAME} := (?=\[.*\]\n {{3,}}\[)|\(sym [0-9*x]+ matrix\)")
_OTHER_ASSIGNMENT = re.compile(r"\s*([^=\n\[{,;\t#\"]+)=[ \t]*(?:$|[\n\[{])")
_FUNCTION = re.compile(r"\s*(?:inv|inverse|transpose|conj|adjoint|sqrtm?|expm?|t)\(")


def output(text: str) -> str:
    """The one output in a session, or else its one command. Columns keep their alignment."""
    text = unfenced(text).strip("\n")
    if len(_QUOTED.findall(text)) == text.count("\n") + 1:
        text = _QUOTED.sub("", text)
    lines = text.split("\n")
    if _PROMPT.match(lines[0]):
        text = "\n".join(_after_commands(lines))
    elif _PROMPT.fullmatch(lines[-1].rstrip()):
        text = "\n".join(lines[:-1])
    if len(_OUTPUT.findall(text)) > 1:
        raise InputError("the text holds several outputs; give one at a time")
    text = _INSET.sub(_blank, _OUTPUT.sub(_blank, text))
    if not text.lstrip(' \n"').startswith("sep="):
        if (name := _ASSIGNMENT.match(text)) and not _FUNCTION.match(text):
            text = _blank(name) + text[name.end() :]
        elif other := _OTHER_ASSIGNMENT.match(text):
            raise not_a_name(other[1])
    return re.sub(r"\A(?:[ \t]*\n)+", "", text).rstrip(" \n")


def _blank(found: re.Match[str]) -> str:
    return re.sub(".", " ", found[0])


def _after_commands(lines: list[str]) -> list[str]:
    commands: list[str] = []
    printed: list[str] = []
    for line in lines:
        typed = "".join(commands)
        if not printed and typed.count("[") > typed.count("]") and not _CONTINUATION.match(line):
            commands.append(line)
        elif not (prompt := _PROMPT.match(line) or (not printed and _CONTINUATION.match(line))):
            printed += [line] if printed or line.strip() else []
        elif command := line[prompt.end() :].strip():
            if printed:
                raise InputError(
                    f"the command {abbreviate(command, 60)!r} follows an output; give one output "
                    "at a time"
                )
            commands.append(command)
    if printed or not commands:
        return printed
    if sum(bool(_ASSIGNMENT.match(command)) for command in commands) > 1:
        raise InputError("the text holds several commands and no output; give the matrix alone")
    return commands
