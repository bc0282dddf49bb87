"""`chemometrics check`: whether a model still agrees with the reference method."""

import argparse
from pathlib import Path

from chemometrics.commands import Subparsers, _files
from chemometrics.core.atomic import write_atomically
from chemometrics.core.progress import on_terminal


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "check", help="compare a model with the reference method: samples with references, or its log"
    )
    parser.add_argument("model", type=Path, metavar="MODEL.xlsx")
    _files.add_files(parser, needs_output=False)
    _files.add_references(parser)
    parser.add_argument(
        "--last", type=_files.count, metavar="N", help="judge only the latest N rows that have references"
    )
    _files.add_reading(parser, resampled_at="the model")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from chemometrics.routine.check import book
    from chemometrics.routine.check.findings import decision_of
    from chemometrics.routine.check.result import check
    from chemometrics.routine.loading import load
    from chemometrics.studies.decision import Answer

    paths = _files.inputs(options, options.model)
    with on_terminal() as progress:
        loaded = load(options.model, progress)
        checked = check(loaded, paths, _files.reading(options), options.y, options.last, progress)
        decision = decision_of(checked)
        if options.output:
            write_atomically(options.output, book.as_workbook(checked, decision))
    ending = f"Wrote {options.output}" if options.output else "For the charts, name a workbook with -o."
    print(*book.told(checked, decision), ending, sep="\n")
    return 1 if decision.answer is Answer.NO else 0
