"""`chemometrics export`: a report's model, or any workbook's values, for someone without the add-in."""

import argparse
from pathlib import Path

from chemometrics.commands import Subparsers, _files
from chemometrics.core.atomic import write_atomically
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.progress import on_terminal


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "export", help="make a workbook that needs no add-in: a report's model, or values"
    )
    parser.add_argument("book", type=Path, metavar="BOOK.xlsx")
    _files.add_output(parser, "OUT.xlsx")
    either = parser.add_mutually_exclusive_group()
    either.add_argument(
        "--values", action="store_true", help="copy the workbook, with values for our formulas"
    )
    either.add_argument(
        "--rows", type=int, metavar="N", help="rows to paste spectra into; 0 is for predict alone"
    )
    _files.add_specification(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from chemometrics.handover.exporting import export_model, export_values
    from chemometrics.reports.reopening.opened import Opened

    _files.inputs(options, options.book)
    if options.values and (options.lsl or options.usl):
        raise ChemometricsError("--lsl and --usl are for a model, and --values makes a copy.")
    with on_terminal() as progress:
        opened = Opened.of(options.book, progress)
        made = (
            export_values(opened)
            if options.values
            else export_model(opened, options.rows, options.lsl, options.usl)
        )
        write_atomically(options.output, made.content)
    print(*made.notes, sep="\n")
    if made.failures:
        print("These formulas failed:", *made.failures[:20], sep="\n  ")
    print(f"Wrote {options.output}")
    return 0 if made.is_sound and not made.failures else 1
