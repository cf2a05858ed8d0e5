"""The problem, table or matrix that a command line names."""

from __future__ import annotations

import io
import os
import re
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from pathlib import Path
from typing import Any, TypeVar

import sympy

import exactsh as sh
from exactsh.cli import advice

_T = TypeVar("_T")
_ANGLE = re.compile(r"(theta|phi|xi|psi)_[0-9]+[_;][0-9]+")  # as all_choices() names them
_NAME_AND_EQUALS = re.compile(
    r"""
    (?: ^ | [,;\s]+ )
    ( [^\W\d] \w* (?:;\d+)? )   # x, or lambda_3;2
    \s* =
    """,
    re.VERBOSE,
)


def limit(options: Namespace) -> dict[str, Any]:
    """The keyword for --limit, if it is given."""
    return {} if options.limit is None else {"limit": options.limit}


class _StandardInput(io.BytesIO):
    """The content of standard input, kept so that a copy can be read again."""

    def __str__(self) -> str:
        return "standard input"


def source(name: str) -> Path | io.BytesIO:
    """A file by its name, or standard input for "-"."""
    if name != "-":
        return Path(name)
    content = getattr(sys.stdin, "buffer", sys.stdin).read()
    return _StandardInput(content.encode() if isinstance(content, str) else content)


class GivenMatrix:
    """The matrix in a file. It may be rounded or symbolic, so the call that takes it reads it."""

    def __init__(self, options: Namespace) -> None:
        self._options, self._file = options, source(options.matrix)
        self.name = str(self._file)
        found = self._contents()
        self.saved = found if isinstance(found, (sh.Frame, sh.SelfAdjoint)) else None
        if found is not None and self.saved is None:
            kind = "table" if isinstance(found, sh.Eigensteps) else type(found).__name__.lower()
            raise sh.InputError(f"{self.name} holds a {kind}, not a matrix")

    def _contents(self) -> object:
        """The saved work or the problem in the file, and None for a grid of numbers."""
        try:
            return sh.load(copy(self._file))
        except sh.InputError as error:
            if not advice.offers(error, "read"):
                raise
        # An error here may be that of rounded or symbolic entries, which a later call takes.
        with suppress(sh.InputError), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = sh.read(copy(self._file), where=self._options.where)
            return found if isinstance(found, sh.Problem) else None
        return None

    def source(self) -> Any:
        return copy(self._file) if self.saved is None else self.saved

    def is_frame(self) -> bool:
        """Whether --frame or the file says so, or the matrix has been read and is not square."""
        reading = self._options.readings.get(self.name)
        if reading and reading.shape and reading.shape[0] != reading.shape[1]:
            return True
        return self._options.frame or isinstance(self.saved, sh.Frame)

    def ask(
        self, square: Callable[..., _T], frame: Callable[..., _T], *claim: Any, **keywords: Any
    ) -> _T:
        """The call for a self-adjoint matrix, or the one for a frame if that is what this is."""
        keywords["where"] = self._options.where
        if not self.is_frame():
            try:
                answer = square(self.source(), *claim, **keywords)
                if not self.is_frame():
                    return answer
            except sh.InputError:
                if not self.is_frame():
                    raise
        return frame(self.source(), *claim, **keywords)

    def described(self, **keywords: Any) -> sh.Report:
        """What is true of the matrix. A square one is a frame unless it is self-adjoint."""
        if self.saved is not None:
            return self.saved.verify()
        try:
            matrix = self.ask(sh.SelfAdjoint, sh.Frame, **keywords)
        except sh.InputError as error:
            if not advice.offers(error, "frame"):
                raise
            matrix = sh.Frame(self.source(), where=self._options.where, **keywords)
        return matrix.verify()


def claim(options: Namespace) -> tuple[Any, Any]:
    """The spectrum and the diagonal that are claimed of a given matrix. Either may be None."""
    if options.file is None and options.untf is None:
        return options.spectrum, options.diagonal  # no Problem: an impossible claim is refuted
    is_given(options)
    problem = problem_of(_subject(options, None))
    return problem.spectrum, problem.diagonal


def is_given(options: Namespace) -> bool:
    """Whether a problem is named; an error if it is named in part, or in two ways."""
    lists = (options.spectrum is not None, options.diagonal is not None)
    ways = (options.file is not None) + (options.untf is not None) + any(lists)
    if ways > 1:
        raise sh.InputError(
            "give the problem in one way: a file, --untf, or --spectrum with --diagonal"
        )
    if any(lists) and not all(lists):
        raise sh.InputError("--spectrum and --diagonal go together")
    return ways == 1


def subject(options: Namespace) -> Any:
    """A Problem, or else the Polytope, Eigensteps or Decomposition in the file.

    With --given it is the part of the polytope that has those entries.
    """
    if not is_given(options):
        raise sh.InputError(
            "give a problem: a file, --untf N M, or --spectrum LIST --diagonal LIST"
        )
    if options.untf and options.tolerance is not None:
        raise sh.InputError("--tolerance goes with --spectrum and --diagonal, or a problem file")
    found = _subject(options, options.tolerance)
    if _is_part(found) and (options.given is not None or options.names is not None):
        raise sh.InputError("--given and --names go with a problem, and the file holds a part")
    if options.given is None:
        return found
    names = options.names or (found.symbols if isinstance(found, sh.Polytope) else None)
    given = text_or_file(options.given, options)
    return problem_of(found).polytope(names, given=given, where=options.where)


def text_or_file(value: str, options: Namespace) -> str | Path | io.BytesIO:
    """The value of an option that takes either. A lone word with an ending is a file."""
    if value == "-" == options.file:
        raise sh.InputError("standard input can stand for only one file")
    is_file = value == "-" or os.path.isfile(value) or re.fullmatch(r"[^\s=<>]+\.[a-z]\w*", value)
    return source(value) if is_file else value


def _is_part(found: Any) -> bool:
    if not isinstance(found, sh.Polytope):
        return False
    problem = problem_of(found)
    return found.dimension != problem.polytope().dimension or found != problem.polytope(
        found.symbols
    )


def _subject(options: Namespace, tolerance: str | None) -> Any:
    if options.untf:
        return sh.untf(*options.untf)
    keywords = {"where": options.where, "tolerance": tolerance}
    if options.file is None:
        return _noted(sh.Problem(options.spectrum, options.diagonal, **keywords))
    found = sh.read(source(options.file), **keywords)
    if isinstance(found, sh.Problem):
        return _noted(found)
    if isinstance(found, (sh.Frame, sh.SelfAdjoint)):
        return (sh.decompose_frame if isinstance(found, sh.Frame) else sh.decompose)(found)
    if isinstance(found, sympy.MatrixBase) and not any(found.row(0)):
        return sh.Eigensteps.from_outer(found)
    if isinstance(found, (sympy.MatrixBase, sh.Choices, sh.Report)):
        raise sh.InputError(
            f"{options.file} holds neither a problem nor a table; a problem file names its "
            "spectrum and diagonal, and a matrix is checked with exactsh verify"
        )
    return found


def _noted(problem: sh.Problem) -> sh.Problem:
    """A slip of the pen reads as a parameter, which the trace could remove unseen."""
    for equation in sorted(problem.conditions.atoms(sympy.Eq), key=str):
        note = f"{equation.lhs} is read as a parameter, and must equal {equation.rhs}"
        warnings.warn(note, stacklevel=1)
    return problem


def problem_of(found: Any) -> sh.Problem:
    found = found.eigensteps if isinstance(found, sh.Decomposition) else found
    return found if isinstance(found, sh.Problem) else sh.Problem(found.spectrum, found.diagonal)


def polytope_of(found: Any, options: Namespace) -> sh.Polytope:
    """The polytope in the file, or that of the problem, with the names that --names gives."""
    if isinstance(found, sh.Polytope) and (options.names is None or options.given is not None):
        return found
    return problem_of(found).polytope(names=options.names)


def picks_a_table(options: Namespace) -> bool:
    return options.at is not None or options.interior or options.symbolic


def table_of(found: Any, options: Namespace) -> sh.Eigensteps:
    """The table that the options pick; by default the file's own, or else Top Kill."""
    if options.names is not None and options.at is None and not options.symbolic:
        raise sh.InputError("--names goes with --symbolic or --at")
    if isinstance(found, sh.Decomposition) and not picks_a_table(options):
        return found.eigensteps
    if options.at is not None:
        point = _point(",".join(options.at))
        if _is_symbolic_table(found):
            return found.subs(point)
        parameters = found.parameters if isinstance(found, sh.Problem) else ()
        if point and set(point) <= {x.name for x in parameters}:
            return found.subs(point).top_kill()
        return polytope_of(found, options).at(point)
    if options.symbolic:
        return polytope_of(found, options).table
    if _is_part(found):
        return _table_of_part(found, options.interior)
    if options.interior:
        return problem_of(found).eigensteps()
    if isinstance(found, sh.Eigensteps):
        return found
    return problem_of(found).top_kill(**limit(options))


def _table_of_part(part: sh.Polytope, interior: bool) -> sh.Eigensteps:
    """Each symbol in turn at the middle of its interval, or at its lower end as in Top Kill."""
    if any(entry.free_symbols - set(part.symbols) for row in part.table.inner for entry in row):
        raise sh.InputError("this part has parameters, so give --symbolic, or their values in --at")
    point: dict[sympy.Symbol, sympy.Expr] = {}
    for symbol, ends in part.bounds.items():
        low, high = (end.subs(point) for end in ends)
        point[symbol] = (low + high) / 2 if interior else low
    return part.at(point)


def _is_symbolic_table(found: Any) -> bool:
    return isinstance(found, sh.Eigensteps) and any(
        entry.free_symbols for row in found.inner for entry in row
    )


def general_table(found: Any, options: Namespace) -> tuple[sh.Eigensteps, dict[str, str]]:
    """The table for --general, and the values that --at gives to its angles.

    By default it is the file's own table, or else that of the whole polytope.
    """
    given = {} if options.at is None else _point(",".join(options.at))
    angles = {name: value for name, value in given.items() if _ANGLE.fullmatch(name)}
    point = {name: value for name, value in given.items() if name not in angles}
    own = found.eigensteps if isinstance(found, sh.Decomposition) else found
    if options.interior:
        return table_of(found, options), angles
    keeps_own = isinstance(own, sh.Eigensteps) and (not point or _is_symbolic_table(own))
    if not keeps_own or options.symbolic or options.names is not None:
        own = polytope_of(found, options).table
    return own.subs(point) if point else own, angles


def _point(text: str) -> dict[str, str]:
    first, *pieces = _NAME_AND_EQUALS.split(text.strip())
    point = dict(zip(pieces[::2], pieces[1::2]))
    if first or 2 * len(point) < len(pieces):
        raise sh.InputError("--at takes one value for each symbol, as in --at x=0,y=1/3")
    return point
