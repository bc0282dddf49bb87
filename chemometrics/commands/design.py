"""`chemometrics design`: from factors and an aim to a run sheet, whose analysis waits for the responses."""

import argparse
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from chemometrics.commands import Subparsers, _files, report
from chemometrics.core.errors import ChemometricsError

if TYPE_CHECKING:
    from chemometrics.design.planning import Factor
    from chemometrics.reports.making import Report

_AIMS = ("screen", "optimise", "optimize", "mixture")
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?"


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "design", help="plan an experiment: a run sheet in real units, and its analysis"
    )
    parser.add_argument(
        "factors",
        nargs="+",
        metavar="FACTOR",
        help='a name, any unit, and a range or levels: "Heat (C)=60:80" or Catalyst=old,new',
    )
    _files.add_output(parser, "OUT.xlsx")
    add_options(parser)
    parser.set_defaults(run=run)


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--aim",
        type=str.casefold,
        choices=_AIMS,
        required=True,
        help="find the factors that matter, their best settings, or the best blend",
    )
    add(
        "--response",
        action="append",
        default=[],
        metavar="NAME[=GOAL]",
        help="what is measured, and maximum (default), minimum, none or a target; repeat it for several",
    )
    add(
        "--runs",
        type=_whole,
        metavar="N",
        help="in one replicate, without centre points; default: to suit the aim",
    )
    add(
        "--centres",
        "--centers",
        type=_whole,
        metavar="N",
        help="centre points; default 3 if all factors are ranges",
    )
    add("--replicates", type=_whole, default=1, metavar="N", help="how often to make the whole design")
    add("--blocks", type=_whole, default=1, metavar="N", help="days or batches to divide the runs among")
    add("--total", type=float, metavar="AMOUNT", help="of a mixture; default 100, or 1 for amounts up to 1")
    add("--seed", type=_whole, default=0, metavar="N", help="another gives another order")


def _whole(text: str) -> int:
    if not text.isdecimal() or len(text) > 9:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number")
    return int(text)


def factor(name: str, levels: Sequence[float | str]) -> "Factor":
    from chemometrics.design.planning import Factor

    are_numbers = [isinstance(each, float) or bool(re.fullmatch(_NUMBER, each)) for each in levels]
    if all(are_numbers):
        return Factor(name, sorted(map(float, levels)))
    if any(are_numbers) or any(re.fullmatch(r"[\d.,]+\s*(-|to)\s*[\d.,]+", str(each)) for each in levels):
        raise ChemometricsError(
            f"The levels of {name} must be all numbers or all names. A unit goes with the factor's name."
        )
    return Factor(name, levels)


def _read_factor(text: str) -> "Factor":
    name, _, levels = (part.strip() for part in text.rpartition("="))
    is_range = ":" in levels
    parts = [part.strip() for part in levels.split(":" if is_range else ",")]
    if (
        not name
        or not all(parts)
        or len(parts) < 2
        or (is_range and (len(parts) > 2 or not all(re.fullmatch(_NUMBER, part) for part in parts)))
    ):
        raise ChemometricsError(
            'Write a factor as "Heat (C)=60:80", with decimal points, or as Catalyst=old,new; '
            f'one is "{text}".'
        )
    return factor(name, parts)


def make(factors: Sequence["Factor"], options: argparse.Namespace) -> "Report":
    from chemometrics.design.planning import Wishes
    from chemometrics.reports.making import build_report
    from chemometrics.reports.selection.experiment import planned_experiment

    for flag in ("runs", "replicates", "blocks", "total"):
        if getattr(options, flag) == 0:
            raise ChemometricsError(f"--{flag} cannot be 0.")
    names, _, goals = zip(*(text.partition("=") for text in options.response or ["Response"]), strict=True)
    if not all(map(str.strip, names)):
        raise ChemometricsError("Each --response needs a name.")
    wishes = Wishes(
        options.aim.replace("ize", "ise"),
        *(getattr(options, each) for each in ("runs", "centres", "replicates", "blocks", "total", "seed")),
    )
    aims = [goal.strip() or "maximum" for goal in goals]
    return build_report(planned_experiment(factors, [name.strip() for name in names], aims, wishes))


def run(options: argparse.Namespace) -> int:
    _files.inputs(options)
    return report.save(make([*map(_read_factor, options.factors)], options), options.output)
