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
  exactsh paper

exit status: 0 for success, 1 for a check that failed, 2 for bad input or work past a limit"""

# These take lists, which may start with a minus sign.
_LISTS = ("--spectrum", "--diagonal", "--at")
# These hold mathematics or words, and not the names of files.
_TYPED = ("spectrum", "diagonal", "at", "axes", "caption")


def _problem_options(command: argparse.ArgumentParser, file: bool = True) -> None:
    group = command.add_argument_group("the problem (give it in one way)")
    if file:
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
    group.add_argument("--plot", metavar="FILE", help="also save a picture, as PNG, PDF or SVG")
    return group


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
        return command

    table = add("table", "a table of eigensteps")
    _problem_options(table)
    _point_options(table)
    output = _output_options(table)
    output.add_argument("--outer", action="store_true", help="the outer table, not the inner")
    output.add_argument("--booktabs", action="store_true", help="LaTeX with the rules of booktabs")
    output.add_argument("--array", action="store_true", help="LaTeX for math mode")
    output.add_argument("--decimals", metavar="D", help="LaTeX rounded to D places")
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
        output = _output_options(command)
        output.add_argument(
            "--digits", metavar="D", help="D certain digits, instead of exact entries"
        )
        output.add_argument("--decimals", metavar="D", help="LaTeX rounded to D places")

    verify = add("verify", "the proof or refutation of a claim about a matrix")
    verify.add_argument(
        "matrix", metavar="FILE", help="a matrix as text, LaTeX, CSV or JSON; - is standard input"
    )
    verify.add_argument("--frame", action="store_true", help="take a square matrix as a frame, too")
    _problem_options(verify, file=False)
    verify.add_argument(
        "--problem", dest="file", metavar="FILE", help="the claim, from a problem file"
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
