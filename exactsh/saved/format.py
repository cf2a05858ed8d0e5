"""Saved work: the versioned JSON format of docs/saved-work.md."""

from __future__ import annotations

import hashlib
import json
import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any, TypeAlias

import sympy

from exactsh.errors import ExactshError, InputError, TooLargeError
from exactsh.given.decompose import way_back_of
from exactsh.limits import MAX_DIGITS, MAX_FILE_BYTES, algebra_budget
from exactsh.numbers.affine import Affine
from exactsh.numbers.algebraic import Row, Rows, Scalar, is_rational
from exactsh.numbers.to_sympy import to_sympy
from exactsh.objects.choices import Choices
from exactsh.objects.decomposition import Decomposition
from exactsh.objects.eigensteps import Eigensteps
from exactsh.objects.frame import Frame
from exactsh.objects.matrix import ExactMatrix
from exactsh.objects.polytope import Polytope
from exactsh.objects.problem import Problem
from exactsh.objects.report import Report
from exactsh.objects.self_adjoint import SelfAdjoint
from exactsh.reading.aliases import FileLike
from exactsh.reading.files import parse_json, read_text
from exactsh.reading.values import read_count, read_number, read_real
from exactsh.render import text
from exactsh.step_b.head import Head, head_of
from exactsh.step_b.sources import Listed
from exactsh.wording import abbreviate

FORMAT = "exactsh"
VERSION = 1


Saved: TypeAlias = (
    Problem | Polytope | Eigensteps | Choices | Decomposition | Frame | SelfAdjoint | Report
)


def save(thing: Saved, path: str | os.PathLike[str] | IO[str], *, notes: object = None) -> None:
    """Keep one of our objects, as JSON that `load` reads back in this and every later release.

    Args:
        thing: the object.
        path: a path or an open text file. An existing file is replaced only by a whole one.
        notes: any JSON data to keep beside it.

    >>> import exactsh as sh, tempfile, os
    >>> path = os.path.join(tempfile.mkdtemp(), "frame.json")
    >>> F = sh.untf(5, 3).eigensteps().frame()
    >>> sh.save(F, path)
    >>> sh.load(path) == F
    True
    """
    writer = _Writer()
    body = writer.thing(thing) | ({"symbols": writer.symbols} if writer.symbols else {})
    if writer.may_not_load:
        try:
            _Reader(body).thing()
        except TooLargeError as error:
            raise TooLargeError(f"not saved, as the file could not be loaded: {error}") from None
    document = {"format": FORMAT, "version": VERSION, **body, "sha256": _checksum(body)}
    try:
        members = [f" {json.dumps(key)}: {_layout(value)}" for key, value in document.items()]
        members += [f' "notes": {json.dumps(notes, allow_nan=False)}'] if notes is not None else []
    except (TypeError, ValueError) as error:
        raise InputError(f"the notes are not JSON data: {error}") from None
    content = "{\n" + ",\n".join(members) + "\n}\n"
    if len(content) > MAX_FILE_BYTES:
        raise TooLargeError(f"the file would be larger than {MAX_FILE_BYTES:,} bytes, the limit")
    if hasattr(path, "write"):
        path.write(content)
    elif isinstance(path, (str, os.PathLike)):
        _replace(Path(os.path.realpath(os.path.expanduser(path))), content)
    else:
        raise InputError(f"expected a path or an open file, not a {type(path).__name__}")


def _layout(value: Any) -> str:
    """A list of rows with a row to a line, and anything else on one line."""
    if isinstance(value, list) and value and all(isinstance(row, (list, dict)) for row in value):
        return "[\n" + ",\n".join(f"  {json.dumps(row)}" for row in value) + "\n ]"
    return json.dumps(value)


def _replace(path: Path, content: str) -> None:
    partial = path.parent / f".{secrets.token_hex(6)}.partial"
    try:
        try:
            with open(partial, "x", encoding="ascii", newline="\n") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if path.exists():
                if not path.is_file():
                    raise InputError(f"cannot save to {path}: it is not a regular file")
                shutil.copymode(path, partial)
            os.replace(partial, path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot save to {path}: {error.strerror or error}") from None


def _checksum(body: dict[str, Any]) -> str:
    return hashlib.sha256(
        json.dumps(body, sort_keys=True, separators=(",", ":")).encode()
    ).hexdigest()


class _Writer:
    def __init__(self) -> None:
        self.symbols: dict[str, dict[str, bool]] = {}
        self.may_not_load = False
        self._written: dict[int, tuple[Scalar, Any]] = {}

    def _symbol(self, symbol: sympy.Symbol) -> str:
        if type(symbol) is not sympy.Symbol:
            raise InputError(
                f"{symbol} is a {type(symbol).__name__}; only a plain Symbol can be saved"
            )
        self.symbols[symbol.name] = (
            {} if symbol == sympy.Symbol(symbol.name) else symbol.assumptions0
        )
        return str(symbol.name)

    def _number(self, value: Scalar) -> Any:
        if isinstance(value, Affine):
            terms = {self._symbol(x): self._number(c) for x, c in value.coefficients.items()}
            return {"constant": self._number(value.constant), "terms": terms}
        written = str(value) if is_rational(value) else text.expression(to_sympy(value))
        self.may_not_load |= len(written) > MAX_DIGITS or not is_rational(value)
        return written

    def _row(self, values: Row) -> list[Any]:
        for value in values:
            if id(value) not in self._written:
                self._written[id(value)] = value, self._number(value)
        return [self._written[id(value)][1] for value in values]

    def _rows(self, rows: Iterable[Row]) -> list[list[Any]]:
        return [self._row(row) for row in rows]

    def _problem(self, data: Any) -> dict[str, Any]:
        return {
            "spectrum": self._row(data.given_spectrum),
            "diagonal": self._row(data.given_diagonal),
        }

    def _table(self, steps: Eigensteps, head: Head | None) -> dict[str, Any]:
        body = {
            "M": str(steps.M),
            "diagonal": self._row(steps._diagonal),
            "rows": self._rows(steps._rows),
        }
        if steps._solved:
            pairs = steps._solved.items()
            body["solved"] = [{"name": self._symbol(x), "value": self._number(v)} for x, v in pairs]
        if head:
            body["given_self_adjoint" if head.gram else "given_frame"] = self._rows(head.entries)
        return body

    def _choices(self, blocks: Any) -> dict[str, Any]:
        listed = [
            {"n": str(n), "m": str(first + 1), "unitary": self._rows(block)}
            for (n, first), block in blocks.items()
        ]
        return {"choices": listed}

    def thing(self, thing: Any) -> dict[str, Any]:
        if isinstance(thing, Problem):
            return {"type": "problem"} | self._problem(thing._data)
        if isinstance(thing, Polytope):
            names = {} if thing._names is None else {"names": list(map(self._symbol, thing._names))}
            return {"type": "polytope"} | self._problem(thing._data) | names
        if isinstance(thing, Eigensteps):
            if thing._cases_of:
                return {"type": "top_kill"} | self._problem(thing._cases_of)
            return {"type": "eigensteps"} | self._table(thing, thing._head)
        if isinstance(thing, Choices):
            return {"type": "choices"} | self._choices(thing._blocks)
        if isinstance(thing, Decomposition):
            return (
                self.thing(thing.eigensteps) | self.thing(thing.choices) | {"type": "decomposition"}
            )
        if isinstance(thing, ExactMatrix):
            return self._matrix(thing)
        if isinstance(thing, Report):
            checks = [check._asdict() for check in thing.checks]
            return {
                "type": "report",
                "statement": thing.statement,
                "holds": bool(thing),
                "checks": checks,
            }
        raise InputError(
            f"cannot save a {type(thing).__name__}: only a Problem, Polytope, Eigensteps, Choices, "
            "Decomposition, Frame, SelfAdjoint or Report"
        )

    def _matrix(self, matrix: ExactMatrix) -> dict[str, Any]:
        kind, source = "frame" if isinstance(matrix, Frame) else "self_adjoint", matrix._source
        if isinstance(source, Listed):
            found = {"found": True} if matrix._way_back else {}
            return {"type": kind, "entries": self._rows(source.entries), **found}
        if source.gram and not source.recipe.floor:
            kind = "gram"
        table = self._table(matrix.eigensteps, source.head)
        return {"type": kind} | table | self._choices(source.recipe.blocks)


def load(path: FileLike) -> Saved:
    """What `save` wrote. It is checked as if it had been typed.

    Args:
        path: a path or an open file.

    >>> import exactsh as sh, io
    >>> file = io.StringIO()
    >>> sh.save(sh.untf(3, 2), file)
    >>> sh.load(io.StringIO(file.getvalue()))
    Problem((3/2, 3/2), (1, 1, 1))
    """
    return from_document(parse_json(read_text(path)))


def is_saved(document: Any) -> bool:
    return isinstance(document, dict) and bool({"format", "version", "sha256"} & document.keys())


def from_document(document: Any) -> Saved:
    if not is_saved(document) or document.get("format") != FORMAT:
        raise InputError('this is not a file that exactsh saved: it lacks "format": "exactsh"')
    version = read_count(document.get("version"), "the file's version", 1)
    if version > VERSION:
        raise InputError(
            f"the file has format version {abbreviate(str(document['version']))}, newer than the "
            f"version {VERSION} that this release reads; upgrade exactsh"
        )
    body = {k: v for k, v in document.items() if k not in ("format", "version", "sha256", "notes")}
    try:
        if document.get("sha256") != _checksum(body):
            raise InputError(
                "the file was altered or damaged after it was saved: its checksum is wrong"
            )
        return _Reader(body).thing()
    except ExactshError:
        raise
    except (KeyError, TypeError, AttributeError, ValueError, RecursionError) as error:
        raise InputError(
            f"the file does not follow format version {version} ({error!r:.80})"
        ) from None


class _Reader:
    def __init__(self, body: dict[str, Any]) -> None:
        self._body = body
        self._symbols = {
            name: sympy.Symbol(name, **facts) for name, facts in body.get("symbols", {}).items()
        }

    def _number(self, value: Any) -> Any:
        if isinstance(value, str):
            return value

        def number(written: str) -> sympy.Expr:
            return to_sympy(read_number(written, "an entry of the file"))

        terms = (number(c) * self._symbols[name] for name, c in value["terms"].items())
        return sympy.Add(number(value["constant"]), *terms)

    def _row(self, key: str) -> list[Any]:
        return list(map(self._number, self._body[key]))

    def _problem(self) -> Problem:
        return Problem(self._row("spectrum"), self._row("diagonal"))

    def _table(self) -> Eigensteps:
        rows = [list(map(self._number, row)) for row in self._body["rows"]]
        steps = Eigensteps(rows, diagonal=self._row("diagonal"), M=self._body["M"])
        solved = {
            self._symbols[each["name"]]: read_real(self._number(each["value"]), each["name"])
            for each in self._body.get("solved", ())
        }
        head = self._head(steps._rows)
        return Eigensteps._of(steps._rows, steps._diagonal, M=steps.M, solved=solved, head=head)

    def _head(self, rows: Rows) -> Head | None:
        for key, kind in (("given_frame", Frame), ("given_self_adjoint", SelfAdjoint)):
            if key in self._body:
                entries = kind(self._body[key])._rows()
                first, head = head_of(entries, kind is SelfAdjoint, algebra_budget())
                if first != rows[: len(first)]:
                    raise InputError(f'the matrix "{key}" does not have the eigensteps of the file')
                return head
        return None

    def _choices(self) -> Choices:
        return Choices({(each["n"], each["m"]): each["unitary"] for each in self._body["choices"]})

    def thing(self) -> Saved:
        body, kind = self._body, self._body["type"]
        if kind == "problem":
            return self._problem()
        if kind == "polytope":
            names = [self._symbols[name] for name in body["names"]] if "names" in body else None
            return self._problem().polytope(names)
        if kind == "top_kill":
            return self._problem().top_kill(limit=None)
        if kind == "eigensteps":
            return self._table()
        if kind == "choices":
            return self._choices()
        if kind == "decomposition":
            steps, choices = self._table(), self._choices()
            steps.self_adjoint(choices)  # raises unless they fit each other
            return Decomposition._of(steps, choices)
        if kind in ("frame", "self_adjoint") and "entries" in body:
            matrix = (Frame if kind == "frame" else SelfAdjoint)(body["entries"])
            if body.get("found") is True:
                return matrix._of(matrix._source, None, way_back_of)
            return matrix
        if kind in ("frame", "gram"):
            frame = self._table().frame(self._choices())
            return frame if kind == "frame" else frame.gram()
        if kind == "self_adjoint":
            return self._table().self_adjoint(self._choices())
        if kind == "report":
            checks = [
                (each["claim"], each["holds"] is True, each["detail"]) for each in body["checks"]
            ]
            return Report(body["statement"], checks)
        raise InputError(f"the file holds something unknown: {abbreviate(repr(kind))}")
