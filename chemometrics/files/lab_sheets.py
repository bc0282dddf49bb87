"""Telling a lab sheet among spectra. Its sorted numbers look like an axis, and no flag should turn it."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from chemometrics.core.errors import ChemometricsError
from chemometrics.files.axes import is_numbering, is_ordered, is_regular
from chemometrics.files.combining.joining import shared_names
from chemometrics.files.one_file import read_file
from chemometrics.files.part import Part
from chemometrics.files.table import Reading, text_column

MOST_SHEETS = 5
_UNRELATED, _AS_LONG, _SAME_NAMES = range(3)


def as_it_stands(path: Path, reading: Reading) -> Part | None:
    with suppress(ChemometricsError):
        return read_file(path, replace(reading, samples_in_columns=False))
    return None


def fit(table: Part, others: list[Part]) -> int:
    """How surely it lists the samples of the other files."""
    main = [part for part in others if len(part.axis)] or others
    if not main or len(table.axis):
        return _UNRELATED
    rows = sum(part.rows for part in main)
    names = [text for part in main for column in part.others[:1] for text in column.texts()]
    samples = Part.of("", [text_column("Sample", names)]) if main[1:] and names else main[0]
    if 2 * shared_names(samples, table) > (min if len(main[0].axis) else max)(rows, table.rows):
        return _SAME_NAMES
    first = table.others[0]
    is_spectrum = not first.is_text and table.width > 1 and is_ordered(first.values)
    is_spectrum = is_spectrum and is_regular(first.values) and not is_numbering(first.values)
    return _AS_LONG if rows == table.rows and not is_spectrum else _UNRELATED


def unturned(parts: dict[Path, Part], reading: Reading) -> dict[Path, Part]:
    """A file is read again as it stands if few others have its axis, and that fits the rest better."""
    groups: dict[bytes | Path, list[Path]] = {}
    for path, part in parts.items():
        is_sure = part.y_unit or part.x_unit or ((part.axis % 1).any() and is_ordered(part.axis))
        if part.is_turned and not is_sure:
            groups.setdefault(part.axis.tobytes() or path, []).append(path)
    few = [group for group in groups.values() if len(group) <= MOST_SHEETS]
    parts = dict(parts)
    for group in sorted(few, key=lambda group: (len(group), parts[group[0]].rows))[: 4 * MOST_SHEETS]:
        others = [part for path, part in parts.items() if path not in group]
        if not others:
            continue
        for path in group:
            table = as_it_stands(path, reading)
            if table and fit(table, others) > fit(parts[path], others):
                parts[path] = table
    return parts
