"""The options of the commands that read users' files and write a workbook."""

import argparse
import re
from pathlib import Path
from typing import TYPE_CHECKING

from chemometrics.core.errors import ChemometricsError

if TYPE_CHECKING:
    from chemometrics.files.listing import Listing
    from chemometrics.files.table import Reading

_DELIMITERS = ("comma", "semicolon", "tab", "space", "bar", "none")


def add_files(
    parser: argparse.ArgumentParser,
    how_many: str = "+",
    output: str = "OUT.xlsx",
    *,
    needs_output: bool = True,
) -> None:
    parser.add_argument(
        "files",
        nargs=how_many,
        metavar="FILE",
        help="text, a workbook or an instrument's own file; or a folder of them",
    )
    add_output(parser, output, is_needed=needs_output)


def add_output(parser: argparse.ArgumentParser, name: str, *, is_needed: bool = True) -> None:
    parser.add_argument("-o", "--output", type=Path, required=is_needed, metavar=name)
    parser.add_argument("-f", "--force", action="store_true", help=f"replace {name} if it exists")


def add_specification(parser: argparse.ArgumentParser) -> None:
    for flag, side in (("--lsl", "lower"), ("--usl", "upper")):
        parser.add_argument(
            flag,
            nargs="+",
            action="extend",
            default=[],
            metavar="VALUE",
            help=f"the {side} specification limit; for several responses one each, or as fat=2.5",
        )


def add_references(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--y",
        nargs="+",
        action="extend",
        default=[],
        metavar="COLUMN",
        help="the references, if they are not headed as in the model",
    )


def count(text: str) -> int:
    if not text.isdecimal() or len(text) > 9 or not int(text):
        raise argparse.ArgumentTypeError("give a whole number from 1")
    return int(text)


def add_reading(parser: argparse.ArgumentParser, resampled_at: str = "the first file") -> None:
    group = parser.add_argument_group("reading (each is found out where the file allows)")
    add = group.add_argument
    add("--samples-in-columns", action="store_true", default=None, help="a column a sample, a row a variable")
    add(
        "--samples-in-rows",
        dest="samples_in_columns",
        action="store_false",
        default=None,
        help="read it as it stands, a row a sample",
    )
    add("--delimiter", choices=_DELIMITERS)
    add("--decimal", choices=("point", "comma"))
    add("--encoding", metavar="NAME", help="such as utf-8, cp1252 or cp1251")
    add("--header", choices=("yes", "no"), help="whether the table's first row names its columns")
    add("--lines", type=_lines, metavar="FROM-TO", help="read only these lines, such as 5-64 or 5-")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--missing", action="append", default=[], metavar="WORD", help="a word, besides NA, for no value")
    add(
        "--censored",
        choices=("half", "limit", "zero", "missing"),
        help="what a result such as <0.1 becomes; one such as >10 becomes its limit, or missing",
    )
    add("--percent", choices=("fraction", "number"), help="whether 12%% is read as 0.12 or as 12")
    add("--labels", action="append", default=[], metavar="COLUMN", help="read this column as text")
    add("--channel", metavar="NAME", help="which of a file's signals is the spectrum, such as reference")
    add("--match", metavar="COLUMN", help="the lab sheet's column of sample names, or: order")
    add("--resample", action="store_true", help=f"interpolate spectra at the wavelengths of {resampled_at}")


def _lines(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"([1-9]\d{0,8})[-:](\d{0,9})", text)
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise argparse.ArgumentTypeError("write it as 5-64, or as 5- to read to the end")
    return int(found[1]), int(found[2] or 10**9)


def reading(options: argparse.Namespace) -> "Reading":
    from chemometrics.files.formats.delimiters import DELIMITERS
    from chemometrics.files.table import Reading

    return Reading(
        encoding=options.encoding,
        delimiter=DELIMITERS.get(options.delimiter),
        decimal={"point": ".", "comma": ","}.get(options.decimal),
        header={"yes": True, "no": False}.get(options.header),
        lines=options.lines,
        sheet=options.sheet,
        samples_in_columns=options.samples_in_columns,
        missing=tuple(options.missing),
        labels=tuple(options.labels),
        resample=options.resample,
        channel=options.channel,
        match=options.match,
        censored=options.censored,
        percent=options.percent,
    )


def inputs(options: argparse.Namespace, *others: Path, suffixes: tuple[str, ...] = (".xlsx",)) -> "Listing":
    """The files to read, once it is clear that the output may be written. `others` are read too."""
    from chemometrics.files.reading import expand

    paths, output = expand(getattr(options, "files", [])), options.output
    if output is None:
        return paths
    check_name(output, "The output", suffixes)
    if output.exists() and any(output.samefile(path) for path in (*paths, *others)):
        raise ChemometricsError(f"{output} is an input, which is never altered. Give -o another name.")
    if output.exists() and not options.force:
        raise ChemometricsError(f"{output} exists. Give --force to replace it, or -o another name.")
    return paths


def check_name(path: Path, what: str, suffixes: tuple[str, ...] = (".xlsx",)) -> None:
    """Refuse a file that could not be written under that name."""
    if path.suffix.lower() not in suffixes:
        raise ChemometricsError(f"{what}'s name must end in {' or '.join(suffixes)}; it is {path}.")
    if not path.parent.is_dir():
        raise ChemometricsError(f"Cannot write {path}: there is no folder {path.parent}.")
