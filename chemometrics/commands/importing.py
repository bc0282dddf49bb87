"""`chemometrics import`: users' files as one table in a workbook."""

import argparse

from chemometrics.commands import Subparsers, _files
from chemometrics.core.atomic import write_atomically
from chemometrics.core.progress import on_terminal


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("import", help="put tables or single spectra into one worksheet")
    _files.add_files(parser)
    _files.add_reading(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from chemometrics.files.reading import read
    from chemometrics.reports.plain_table import as_workbook

    paths = _files.inputs(options)
    with on_terminal() as progress:
        table = read(paths, _files.reading(options), progress)
        write_atomically(options.output, as_workbook(table, progress))
    print(*table.notes, f"Wrote {options.output}", sep="\n")
    return 0
