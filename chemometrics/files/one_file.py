"""Reading one file, whatever its format."""

import stat
from pathlib import Path

import numpy as np

from chemometrics.core.errors import ChemometricsError
from chemometrics.files.columns import as_part
from chemometrics.files.combining.stacking import of_spectra
from chemometrics.files.formats import (
    binary,
    encoding,
    instruments,
    jcamp,
    ods,
    plain_spectra,
    text,
    unread,
    xls,
)
from chemometrics.files.formats.sheets import chosen_rows
from chemometrics.files.markers import without_markers
from chemometrics.files.part import Part
from chemometrics.files.table import Reading, Row
from chemometrics.xlsx.package import Package
from chemometrics.xlsx.streaming import streamed_sheets

MAX_FILE_BYTES = 250_000_000


def read_file(path: Path, reading: Reading, *, one_of_many: bool = False) -> Part:
    """Every fault is a ChemometricsError that starts with the path.

    With `one_of_many`, two columns of numbers are more readily taken for a spectrum.
    """
    try:
        with np.errstate(all="ignore"):  # a damaged file may hold any number
            part = without_markers(_part(_content(path), path, reading, one_of_many))
    except ChemometricsError as error:
        raise ChemometricsError(f"{path}: {error}") from None
    part.source = path.name
    return part


def _content(path: Path) -> bytes:
    try:
        facts = path.stat()
        if not stat.S_ISREG(facts.st_mode):
            raise ChemometricsError("It is not an ordinary file.")
        if facts.st_size > MAX_FILE_BYTES:
            raise ChemometricsError(f"It has {facts.st_size:,} bytes; the limit is {MAX_FILE_BYTES:,}.")
        content = path.read_bytes()
    except OSError as error:
        raise ChemometricsError(f"It cannot be opened: {error.strerror}.") from None
    if not content:
        raise ChemometricsError("It is empty.")
    return content


def _part(content: bytes, path: Path, reading: Reading, one_of_many: bool) -> Part:
    split = None
    if sheet := _sheet(content, path.suffix, reading.sheet):
        rows, notes = reading.within_lines(sheet[0]), [sheet[1]]
    elif known := instruments.format_of(content):
        try:
            found = known.spectra(content, reading)
        except ChemometricsError as error:
            raise ChemometricsError(f"Read as a file of {known.name}: {error}") from None
        return _noted(of_spectra(found, path.stem, reading), [known.name])
    elif encoding.is_text(content, reading.encoding):
        decoded, how = encoding.decode(content, reading.encoding)
        if jcamp.is_jcamp(decoded):
            return _noted(
                of_spectra(jcamp.spectra(decoded, reading.censored), path.stem, reading), ["JCAMP-DX"]
            )
        if plain_spectra.is_emsa(decoded):
            return _noted(of_spectra(plain_spectra.emsa_spectra(decoded), path.stem, reading), ["EMSA/MAS"])
        if plain_spectra.is_asp(decoded, path.suffix):
            return _noted(
                of_spectra(plain_spectra.asp_spectra(decoded), path.stem, reading), ["Agilent .asp"]
            )
        unread.check_is_plain(decoded)
        split = text.split(decoded, reading)
        rows, notes = split.rows, [how + text.separation(split.delimiter), *split.notes]
    else:
        raise unread.refusal(content, path.suffix)
    part = as_part(rows, path.stem, reading, split, one_of_many=one_of_many)
    return _noted(part, notes + ([f"lines {rows[0].line} to {rows[-1].line}"] if reading.lines else []))


def _noted(part: Part, notes: list[str]) -> Part:
    part.notes[:0] = notes
    return part


def _sheet(content: bytes, suffix: str, name: str | None) -> tuple[list[Row], str] | None:
    if xls.recognises(content):
        return xls.sheet_rows(content, name)
    if not content.startswith(b"PK\3\4"):
        return None
    package = Package(content, "It", binary.MAX_UNPACKED_BYTES)
    if ods.recognises(package):
        return ods.sheet_rows(package, name)
    if (
        any(part.startswith("xl/") and part.endswith(".xml") for part in package.parts)
        and "xl/workbook.bin" not in package.parts
    ):
        with streamed_sheets(content, package) as sheets:
            return chosen_rows(sheets, name)
    raise unread.refusal(content, suffix)
