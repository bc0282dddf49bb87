"""The files that a user names, as one table."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from chemometrics.core.arrays import MAX_CELLS, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.memory import without_collection
from chemometrics.core.progress import Progress, silent
from chemometrics.files import lab_sheets
from chemometrics.files.combining.whole import combine
from chemometrics.files.listing import Listing, expand
from chemometrics.files.one_file import read_file
from chemometrics.files.part import Part
from chemometrics.files.table import Reading, Table, listed, text_column

__all__ = ["account", "expand", "read", "read_file"]

_MOST_NAMESAKES = 20
_EXPORT_ROUNDING = 1e-3  # of the largest value


@without_collection()
def read(paths: Sequence[Path], reading: Reading, progress: Progress = silent) -> Table:
    """One table, whose notes say what was read from each file and how they were put together."""
    parts, twins = _without_twins(_parts(paths, reading, progress))
    accounts: dict[str, list[str]] = {}
    for part in parts.values():
        accounts.setdefault(account(part), []).append(part.source)
    if reading.channel and not any(part.is_turned for part in parts.values()):
        raise ChemometricsError("--channel: no file has channels; each is a table with a row a sample.")
    whole = combine(_named_apart(parts), reading)
    table = whole.table()
    for name in reading.labels:
        table.column(name, "--labels")
    said = [f"Read {listed(names)}: {how}" for how, names in accounts.items()]
    said += paths.notes if isinstance(paths, Listing) else []
    if twins:
        said.append(f"Skipped {listed(twins, 200)}: another file of that name has the same values.")
    said += whole.notes
    if len(paths) > 1:
        said.append(f"Together, from {counted(len(parts), 'file')}: {whole.summary()}.")
    return replace(table, source=listed([path.name for path in paths], 3), notes=said)


def account(table: Table | Part) -> str:
    return f"{table.summary()}; {'; '.join(table.notes)}."


def _parts(paths: Sequence[Path], reading: Reading, progress: Progress) -> dict[Path, Part]:
    parts, refusals, cells, are_many = dict[Path, Part](), dict[Path, Exception](), 0, len(paths) > 1
    for number, path in enumerate(paths, 1):
        progress(f"Reading {path.name} ({number} of {len(paths)})")
        try:
            parts[path] = read_file(path, reading, one_of_many=are_many)
        except ChemometricsError as error:  # it stands unless this turns out to be a lab sheet
            if len(refusals) == lab_sheets.MOST_SHEETS:
                raise next(iter(refusals.values())) from None
            if not (are_many and (table := lab_sheets.as_it_stands(path, reading))):
                raise
            parts[path], refusals[path] = table, error
        cells += parts[path].rows * parts[path].width
        if cells > MAX_CELLS or (number < 3 and _foreseen_cells(path, parts[path], paths) > MAX_CELLS):
            raise ChemometricsError(
                f"{path}: With it and the like, the files pass the limit of {MAX_CELLS:,} cells."
            )
    for path, refusal in refusals.items():
        if not lab_sheets.fit(parts[path], [part for other, part in parts.items() if other not in refusals]):
            raise refusal
    return lab_sheets.unturned(parts, reading) if are_many else parts


def _without_twins(parts: dict[Path, Part]) -> tuple[dict[Path, Part], list[str]]:
    """A sample that is there in two formats would count twice, and validate itself."""
    kept: dict[Path, Part] = {}
    by_stem: dict[str, list[Part]] = {}
    twins = []
    for path, part in parts.items():
        namesakes = by_stem.setdefault(path.name.partition(".")[0].casefold(), [])
        if any(
            _has_same_values(part, other)
            for other in namesakes[-_MOST_NAMESAKES:]
            if _are_formats(part, other)
        ):
            twins.append(path.name)
        else:
            namesakes.append(part)
            kept[path] = part
    return kept, twins


def _are_formats(part: Part, other: Part) -> bool:
    """Of one file: a.csv and a.jdx, or a.0 and a.0.dpt, but not a.0 and a.1."""
    one, another = (Path(each.source.casefold()) for each in (part, other))
    is_numbered = one.suffix[1:].isdecimal() and another.suffix[1:].isdecimal()
    return bool({one.stem, one.name} & {another.stem, another.name}) and not is_numbered


def _has_same_values(part: Part, other: Part) -> bool:
    """But for the rounding of an export."""
    if part.spectra.shape != other.spectra.shape:
        return False
    if not len(part.axis):
        return [column.texts() for column in part.others] == [column.texts() for column in other.others]
    one, another = (each.spectra[:, np.argsort(each.axis, kind="stable")] for each in (part, other))
    rounding = _EXPORT_ROUNDING * np.fmax.reduce(np.abs(one), axis=None)
    return bool(np.allclose(one, another, rtol=0, atol=rounding, equal_nan=True))


def _foreseen_cells(path: Path, part: Part, paths: Sequence[Path]) -> float:
    """If the files of about its size are like it; so that too many are refused before they are all read."""
    cells = part.rows * part.width
    if cells * len(paths) <= MAX_CELLS:
        return 0
    size, sizes = path.stat().st_size, [each.stat().st_size for each in paths if each.is_file()]
    alike = [each for each in sizes if 0.8 * size < each < 1.25 * size]
    return cells * len(alike) if part.rows == 1 else 0.95 * cells * sum(alike) / size


def _named_apart(parts: dict[Path, Part]) -> list[Part]:
    """Where files give their spectra the same names, the files' own names tell them apart."""
    turned = {path: part for path, part in parts.items() if part.is_turned and len(part.axis)}
    owners = Counter(name for part in turned.values() for name in set(part.others[0].texts()))
    suffixes = Counter(stem for stem, _ in {(path.stem, path.suffix) for path in turned})
    for path, part in turned.items():
        names = part.others[0].texts()
        if part.rows == 1 and suffixes[path.stem] > 1:
            part.others[0] = text_column("Sample", [path.name])
        elif part.notes[0] == "JCAMP-DX" and part.rows > 1 and any(owners[name] > 1 for name in names):
            part.others[0] = text_column("Sample", [f"{path.stem} {name}" for name in names])
    return [*parts.values()]
