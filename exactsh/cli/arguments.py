"""The command line's grammar."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from exactsh import __version__

_EXAMPLES = """\
examples:
  exactsh frame --untf 5 3                          the paper's table, frame and proof
  exactsh matrix --spectrum 4,1,-2 --diagonal 0,2,1
  exactsh table --untf 5 3 --symbolic --format latex
  exactsh frame --untf 5 3 --at x=1/4,y=1/2
  exactsh region --untf 7 3 --volume --count 3
  exactsh verify frame.tex --untf 5 3
  exactsh frame --untf 5 3 --symbolic --formula
  exactsh snap rounded.txt
  exactsh complete vectors.csv --diagonal 1,1
  exactsh paper

exit status: 0 for success, 1 for a check that failed, 2 for bad input or work past a limit"""

LANGUAGES = ("python", "mathematica", "matlab")
# These take lists, which may start with a minus sign.
_LISTS = ("--spectrum", "--diagonal", "--at", "--assuming")
# These hold mathematics or words, and not the names of files.
_TYPED = ("spectrum", "diagonal", "at", "axes", "caption", "where", "assuming")


def _problem_options(command: argparse.ArgumentParser, claim: bool = False) -> None:
    group = command.add_argument_group("the problem (give it in one way)")
    if claim:
        group.add_argument("--problem", dest="file", metavar="FILE", help="a problem file")
    else:
        group.add_argument(
            "file",
            nargs="?",
            metavar="FILE",
            help="a problem in JSON or CSV, a table, or saved work; - is standard input",
        )
    group.add_argument(
        "--untf", nargs=2, metavar=("N", "M"), help="N unit vectors, tight in M dimensions"
    )
    group.add_argument("--spectrum", metavar="LIST", help="eigenvalues, such as 7/4,3/4,1/2")
    group.add_argument("--diagonal", metavar="LIST", help="diagonal entries or squared norms")
    group.add_argument(
        "--tolerance", metavar="T", help="how far each rounded number may move, such as 1e-4"
    )


def _given_matrix(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "matrix", metavar="FILE", help="a matrix as text, LaTeX, CSV or JSON; - is standard input"
    )
    command.add_argument(
        "--frame", action="store_true", help="take a square matrix as a frame, too"
    )


def _point_options(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group(
        "the table (Top Kill by default)"
    ).add_mutually_exclusive_group()
    group.add_argument(
        "--at", action="append", metavar="x=0,y=1/3", help="the table at this point of the polytope"
    )
    group.add_argument(
        "--interior", action="store_true", help="an interior table, with small denominators"
    )
    group.add_argument(
        "--symbolic", action="store_true", help="all tables at once, in their free entries"
    )


def _output_options(command: argparse.ArgumentParser, *more: str) -> argparse._ArgumentGroup:
    group = command.add_argument_group("output")
    group.add_argument("--format", choices=("text", "latex", "json", *more), default="text")
    group.add_argument("--standalone", action="store_true", help="LaTeX as a whole document")
    group.add_argument(
        "--width", metavar="W", help="the width of a line of LaTeX, such as 12cm, or 'none'"
    )
    group.add_argument(
        "--plot", metavar="FILE", help="also save a picture, as PNG, PDF, SVG, or TikZ in FILE.tex"
    )
    return group


def _matrix_options(command: argparse.ArgumentParser) -> None:
    output = _output_options(command, *LANGUAGES)
    output.add_argument("--formula", action="store_true", help="the closed form, not the entries")
    output.add_argument("--digits", metavar="D", help="D certain digits, instead of exact entries")
    output.add_argument("--decimals", metavar="D", help="the entries rounded to D places")


def _limit(text: str) -> float:
    if text.lower() == "none":
        return float("inf")
    if not text.isascii() or not text.isdigit() or len(text) > 30:
        raise argparse.ArgumentTypeError(f"expected a whole number or 'none', not {text[:40]!r}")
    return int(text)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="exactsh",
        description="Every matrix and frame with a given spectrum and diagonal, exactly.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"exactsh {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        command = commands.add_parser(
            name, help=summary, description=f"Print {summary}.", allow_abbrev=False
        )
        if name != "paper":
            command.add_argument(
                "--limit", type=_limit, help="another limit on the work, or 'none'"
            )
            command.add_argument(
                "--where",
                action="append",
                metavar="NAME=VALUE",
                help="a named constant, such as omega=exp(2*pi*I/3); may be repeated",
            )
        return command

    table = add("table", "a table of eigensteps")
    _problem_options(table)
    _point_options(table)
    output = _output_options(table)
    output.add_argument("--outer", action="store_true", help="the outer table, not the inner")
    output.add_argument("--booktabs", action="store_true", help="LaTeX with the rules of booktabs")
    output.add_argument("--array", action="store_true", help="LaTeX for math mode")
    output.add_argument("--decimals", metavar="D", help="the entries rounded to D places")
    output.add_argument("--caption", help="LaTeX as a float, with this plain text")
    output.add_argument("--label", help="LaTeX as a float, with this label")
    output.add_argument(
        "--sequence", action="store_true", help="plot the staircases from n = N down"
    )

    region = add("region", "the polytope of all eigensteps")
    _problem_options(region)
    extras = region.add_argument_group("also report")
    for name in ("cells", "facets", "vertices", "derivation", "volume"):
        extras.add_argument(f"--{name}", action="store_true", help=f"the {name}")
    extras.add_argument(
        "--count",
        nargs="?",
        const="1",
        metavar="D",
        help="the number of tables with denominator D (1)",
    )
    _output_options(region, "ine").add_argument(
        "--axes", metavar="x,y", help="the pair of symbols to plot"
    )

    for name, summary in (("frame", "a frame"), ("matrix", "a self-adjoint matrix")):
        command = add(name, f"{summary}, with its eigensteps and its proof")
        _problem_options(command)
        _point_options(command)
        _matrix_options(command)

    snap = add("snap", "an exact matrix beside a rounded one, with its proof and its distance")
    _given_matrix(snap)
    _problem_options(snap, claim=True)
    _matrix_options(snap)

    complete = add(
        "complete", "a frame with vectors added, by default the fewest that make it tight"
    )
    complete.add_argument("matrix", metavar="FILE", help="a frame or a table; - is standard input")
    complete.add_argument("--diagonal", metavar="LIST", help="the squared norms of the new vectors")
    complete.add_argument("--spectrum", metavar="LIST", help="the spectrum to reach")
    _matrix_options(complete)

    verify = add("verify", "the proof or refutation of a claim about a matrix")
    _given_matrix(verify)
    _problem_options(verify, claim=True)
    verify.add_argument(
        "--assuming", metavar="TEXT", help="where a claim with symbols is made, such as '0<x<1'"
    )
    paper = add("paper", "a check of each worked example of the paper")
    for command in (verify, paper):
        command.add_argument("--format", choices=("text", "json"), default="text")
    return parser


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """argparse would take the -1,3 of ``--spectrum -1,3`` for an option, so join the two."""
    joined: list[str] = []
    for argument in arguments:
        if joined and joined[-1] in _LISTS and not argument.startswith("--"):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    options = build_parser().parse_args(joined)
    for name in _TYPED:
        if (value := getattr(options, name, None)) is not None:
            setattr(options, name, _unescaped(value))
    return options


def _unescaped(value: str | list[str]) -> str | list[str]:
    """An ASCII locale hands over the UTF-8 of a character such as √ as escaped bytes."""
    if isinstance(value, list):
        return [str(_unescaped(part)) for part in value]
    return value.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
