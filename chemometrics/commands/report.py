"""`chemometrics report`: from users' files to a workbook of live formulas and charts."""

import argparse
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from chemometrics.commands import Subparsers, _files
from chemometrics.core.atomic import write_atomically
from chemometrics.core.progress import on_terminal
from chemometrics.studies.declared.forms import Kind, Option
from chemometrics.studies.declared.kinds import KINDS
from chemometrics.studies.declared.values import Cell, Unacceptable

if TYPE_CHECKING:
    from chemometrics.files.table import Reading
    from chemometrics.reports.making import Report
    from chemometrics.reports.selection.request import Request


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "report", help="make a workbook of live formulas and charts from your files"
    )
    by_kind = parser.add_subparsers(dest="kind", metavar="KIND", required=True)
    for name, kind in KINDS.items():
        kind_parser = by_kind.add_parser(name, help=kind.purpose, description=f"A report: {kind.purpose}.")
        _files.add_files(kind_parser)
        add_options(kind_parser, kind)
        kind_parser.set_defaults(run=run)


def add_options(parser: argparse.ArgumentParser, kind: Kind) -> None:
    """The flags that the kind declares, and those of reading."""
    group = parser.add_argument_group("the report")
    for option in kind.options:
        words = option.values.words
        several: dict[str, Any] = {"nargs": "+", "action": "extend"} if option.takes_several else {}
        group.add_argument(
            option.flag,
            dest=option.key,
            type=partial(_cell_of, option),
            metavar="{" + ",".join(words) + "}" if words else option.metavar,
            help=option.help.replace("%", "%%"),
            **several,
        )
    _files.add_reading(parser)


def _cell_of(option: Option, text: str) -> Cell:
    try:
        return option.values.cell_of(text)
    except Unacceptable as wanted:
        raise argparse.ArgumentTypeError(f"{text} is not {wanted}. {wanted.hint}".strip()) from None


def request(options: argparse.Namespace) -> "Request":
    """What the parsed flags ask for."""
    from chemometrics.reports.selection.request import Request

    keys = [option.key for option in KINDS[options.kind].options]
    return Request.of(options.kind, **{key: getattr(options, key) for key in keys})


def reading_for(kind: Kind, options: argparse.Namespace) -> "Reading":
    """How to read the files of this kind of report."""
    if options.samples_in_columns is None and not kind.may_hold_spectra:
        options.samples_in_columns = False  # a time and a reading are no spectrum
    return _files.reading(options)


def run(options: argparse.Namespace) -> int:
    from chemometrics.files.reading import read
    from chemometrics.reports.making import make_report

    paths = _files.inputs(options)
    with on_terminal() as progress:
        table = read(paths, reading_for(KINDS[options.kind], options), progress)
        report = make_report(table, request(options), progress)
    return save(report, options.output)


def save(report: "Report", output: Path) -> int:
    write_atomically(output, report.built.content)
    calculation = report.built.calculation
    print(*report.notes, *report.built.lines, sep="\n")
    if calculation.failures:
        print("These formulas failed:", *calculation.failures[:10], sep="\n  ")
    print(f"Wrote {output}")
    return 1 if calculation.failures else 0
