"""The text of a file, in the encodings that Windows and spreadsheets save, and JSON."""

from __future__ import annotations

import codecs
import json
import os
import re
from contextlib import nullcontext
from typing import Any

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_FILE_BYTES, MAX_NESTING
from exactsh.wording import abbreviate

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {
    b"\x93NUMPY": "pass the array from numpy.load, or write it with numpy.savetxt",
    b"MATLAB 5.0 MAT": "pass the array from scipy.io.loadmat, or write it with writematrix",
    b"MATLAB 7.3 MAT": "write the matrix with writematrix",
    b"PK\x03\x04": "save a spreadsheet as CSV, or pass an array from numpy.load",
    b"\x1f\x8b": "unpack it first",
}
_TOO_MANY_BRACKETS = re.compile(rf"(?:\[\s*){{{MAX_NESTING + 1}}}")
# A string of JSON. One that is never closed runs to the end, so that no text is scanned twice.
_STRING = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?', re.DOTALL)
_FENCED = re.compile(r"\s*```\w*(\r?\n.*)```\s*", re.DOTALL)


def read_text(source: Any) -> str:
    """The text of a path or of an open file."""
    is_path = isinstance(source, (str, os.PathLike))
    if not is_path and not hasattr(source, "read"):
        raise InputError(f"expected a path or an open file, not a {type(source).__name__}")
    try:
        with open(os.path.expanduser(source), "rb") if is_path else nullcontext(source) as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {abbreviate(str(source), 200)}: {reason}") from None
    if len(data) > MAX_FILE_BYTES:
        raise TooLargeError(f"the file is larger than {MAX_FILE_BYTES:,} bytes, the limit")
    text = data if isinstance(data, str) else decode(data)
    return unfenced(text.lstrip("\ufeff").rstrip("\x1a"))


def unfenced(text: str) -> str:
    """Text without the fence that Markdown puts round code."""
    return fenced[1] if (fenced := _FENCED.fullmatch(text)) else text


def decode(data: bytes) -> str:
    """A byte that is not UTF-8 is harmless in a title, and is refused later in a number."""
    for mark, advice in _BINARY.items():
        if data.startswith(mark):
            raise InputError(f"this is a binary file, and only text is read; {advice}")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    return data.decode(encoding, errors="replace")


def is_json_object(text: str) -> bool:
    return bool(re.match(r'\s*(?:(?://|#).*\n\s*)*\{\s*(?:"|\}?\s*$)', text))


def members(document: dict[str, Any], *keys: str) -> list[Any]:
    """The values of `keys`, in any letter case, if a JSON object has only those and a title."""
    folded = {key.strip().lower(): value for key, value in document.items()}
    only = len(folded) == len(document) and folded.keys() - {"name", "title", "notes"} == set(keys)
    return [folded[key] for key in keys] if only else []


def parse_json(text: str) -> Any:
    """JSON with every number left as text, so that none is rounded."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise InputError("a key appears twice in one JSON object")
        return found

    too_deep = TooLargeError(f"brackets are nested more than {MAX_NESTING} deep, the limit")
    if _TOO_MANY_BRACKETS.search(text) and _TOO_MANY_BRACKETS.search(_STRING.sub('""', text)):
        raise too_deep
    try:
        return json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=unique
        )
    except RecursionError:
        raise too_deep from None
    except json.JSONDecodeError as error:
        raise InputError(f"the JSON is incomplete or damaged: {error}") from None
