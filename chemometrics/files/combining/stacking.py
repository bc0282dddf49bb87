"""Parts with the same variables, one under the other."""

from collections import Counter
from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import MAX_COLUMNS, Floats, check_size, counted, is_monotonic
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import AS_REPORTED, label_key
from chemometrics.files import channels, units
from chemometrics.files.column_units import together
from chemometrics.files.part import Part, Spectra
from chemometrics.files.table import Column, Reading, listed, text_column
from chemometrics.spectra.axis import bands

SAME_PLACE = 0.01  # of a step of the axis
_WIDEST_GAP = 5  # usual steps


def of_spectra(found: list[Spectra], source: str, reading: Reading) -> Part:
    """One file's spectra. A single one is named after the file, and several by their titles, or numbered."""
    found, notes = channels.chosen(found, reading.channel)
    rows = sum(len(each.values) for each in found)
    titles = [title for each in found for title in each.titles or [""] * len(each.values)]
    has_titles = len(set(titles)) > 1
    names = [title if title and has_titles else f"{source} {row}" for row, title in enumerate(titles, 1)]
    names, parts, done = names if rows > 1 else [source], [], 0
    for each in found:
        own, done = names[done : done + len(each.values)], done + len(each.values)
        parts.append(_as_part(each, own))
    part = stacked(parts, reading.resample)
    if part.y_unit:
        notes.append(units.spelt(part.y_unit, part.x_unit))
    notes += dict.fromkeys(note for each in found for note in each.notes)
    if len(part.axis) and not is_monotonic(part.axis):
        repeats = len(part.axis) - len(np.unique(part.axis))
        notes.append(
            f"its axis has {counted(repeats, 'repeated value')}, all kept"
            if repeats
            else "its axis is not in order"
        )
    notes += [note.rstrip(".") for note in part.notes]
    return replace(part, source=source, notes=notes, is_turned=True, has_own_names=has_titles or rows == 1)


def _as_part(spectra: Spectra, names: list[str]) -> Part:
    others = [text_column("Sample", names), *spectra.others]
    check_size(len(names) + 1, len(others) + len(spectra.axis), "Its spectra")
    if not np.isfinite(spectra.axis).all() or not len(spectra.axis) + len(spectra.others):
        raise ChemometricsError("It is damaged: its axis is empty, or has a value that is no number.")
    others = [each if each.is_text else replace(each, values=_finite(each.values)) for each in others]
    places = [0 if each.is_text else MAX_COLUMNS for each in others]
    order = sorted(range(len(others)), key=places.__getitem__)
    others = [others[index] for index in order]
    return Part(
        names[0],
        others,
        sorted(places),
        spectra.axis,
        _finite(spectra.values),
        [],
        True,
        spectra.y_unit,
        spectra.x_unit,
    )


def _finite(values: Floats) -> Floats:
    """An instrument stores infinity where no light came through; a cell cannot."""
    is_infinite = np.isinf(values)
    return np.where(is_infinite, np.nan, values) if is_infinite.any() else values


def stacked(parts: list[Part], resample: bool) -> Part:
    """All have spectra, or none. The notes of the result tell what needs telling."""
    if len(parts) == 1:
        return replace(parts[0], notes=[])
    parts = _with_every_embedded_column(parts)
    widest = max(parts, key=lambda part: len(part.others))
    check_size(
        sum(part.rows for part in parts) + 1,
        parts[0].width,
        "The spectra together" if len(widest.axis) else "The files together",
    )
    notes = units.check_alike(parts) if len(widest.axis) else []
    axis, spectra = _on_one_axis(parts, resample, notes)
    return replace(
        widest,
        source=f"{parts[0].source} and the like",
        others=_columns(parts, widest, notes),
        axis=axis,
        spectra=spectra,
        notes=notes,
        y_unit=next((part.y_unit for part in parts if part.y_unit), ""),
        x_unit=next((part.x_unit for part in parts if part.x_unit), ""),
        has_own_names=any(part.has_own_names for part in parts),
    )


def _with_every_embedded_column(parts: list[Part]) -> list[Part]:
    """Each spectrum's file may state other references, and every file some that another does not."""
    optional = {
        label_key(one.name): one
        for part in parts
        for one in part.others
        if one.is_embedded or one.title.endswith(AS_REPORTED)
    }
    completed = []
    for part in parts:
        present = {label_key(column.name) for column in part.others}
        lacking = [
            replace(column, values=np.full(part.rows, "" if column.is_text else np.nan, column.values.dtype))
            for key, column in optional.items()
            if key not in present
        ]
        places = part.places + [MAX_COLUMNS] * len(lacking)
        completed.append(replace(part, others=part.others + lacking, places=places) if lacking else part)
    return completed


def _on_one_axis(parts: list[Part], resample: bool, notes: list[str]) -> tuple[Floats, Floats]:
    axis, matrices = parts[0].axis, []
    for part in parts:
        matrix = _at_same_points(part, axis)
        if matrix is None and not resample:
            raise ChemometricsError(
                f"{parts[0].source} has {span(axis)}, but {part.source} has {span(part.axis)}. Give "
                "--resample to interpolate them all at the wavelengths of the first."
            )
        if matrix is None:
            low, high = max(each.axis.min() for each in parts), min(each.axis.max() for each in parts)
            axis = axis[(axis >= low) & (axis <= high)]
            if len(axis) < 2:
                raise ChemometricsError("The spectra have no range of wavelengths in common.")
            notes.append(f"Interpolated every spectrum at {span(axis)}.")
            cut = [each.source for each in parts if gaps_under(each, axis).any()]
            if cut:
                notes.append(f"A band is missing from {listed(cut)}; those cells are left empty.")
            return axis, np.vstack([interpolated(each, axis) for each in parts])
        matrices.append(matrix)
    return axis, np.vstack(matrices)


def _at_same_points(part: Part, axis: Floats) -> Floats | None:
    if np.array_equal(part.axis, axis):
        return part.spectra
    if len(part.axis) != len(axis):
        return None
    step = np.diff(np.unique(axis)).min(initial=np.ptp(axis))
    for direction in (1, -1):
        if np.abs(part.axis[::direction] - axis).max() <= SAME_PLACE * step:
            return part.spectra[:, ::direction]
    if np.abs(np.sort(part.axis) - np.sort(axis)).max() > SAME_PLACE * step:
        return None
    return part.spectra[:, part.axis.argsort()[axis.argsort().argsort()]]


def interpolated(part: Part, axis: Floats) -> Floats:
    """Values at a repeated point are averaged. Past an end the last line goes on; a gap has no value."""
    own, index, counts = np.unique(part.axis, return_inverse=True, return_counts=True)
    after = np.searchsorted(own, axis).clip(1, len(own) - 1)
    is_past = (axis < own[0]) | (axis > own[-1])
    shares = ((axis - own[after - 1]) / (own[after] - own[after - 1]))[is_past]
    rows = []
    for spectrum in part.spectra:
        means = np.bincount(index, spectrum) / counts
        rows.append(np.interp(axis, own, means))
        rows[-1][is_past] = (1 - shares) * means[after[is_past] - 1] + shares * means[after[is_past]]
    return np.where(gaps_under(part, axis), np.nan, np.array(rows))


def gaps_under(part: Part, axis: Floats) -> np.ndarray:
    """Which points of the axis lie in a band that was cut out of the part's own."""
    own = np.unique(part.axis)
    steps = np.diff(own)
    neighbours = np.minimum(np.r_[np.inf, steps[:-1]], np.r_[steps[1:], np.inf])
    is_gap = (steps > _WIDEST_GAP * np.median(steps)) & (steps > 2 * neighbours)
    is_gap[[band.start - 1 for band in bands(own)[1:]]] = True
    after = np.searchsorted(own, axis).clip(1, len(own) - 1)
    inside = np.minimum(axis - own[after - 1], own[after] - axis)
    return np.asarray(is_gap[after - 1] & (inside > SAME_PLACE * np.median(steps)))


def span(axis: Floats) -> str:
    return f"{len(axis):,} points from {axis[0]:g} to {axis[-1]:g}"


def _keyed(part: Part) -> dict[tuple[str, int], Column]:
    """Columns of one name are told apart by their order."""
    seen, keyed = Counter[str](), {}
    for column in part.others:
        key = label_key(column.name)
        seen[key] += 1
        keyed[key, seen[key]] = column
    return keyed


def _columns(parts: list[Part], widest: Part, notes: list[str]) -> list[Column]:
    model, keyed = _keyed(widest), [_keyed(part) for part in parts]
    lacks: dict[str, list[str]] = {}
    for part, own in zip(parts, keyed, strict=True):
        if extra := [own[key].title for key in own if key not in model]:
            raise ChemometricsError(
                f"{part.source} shares some columns with {widest.source}, but not {listed(extra)}. "
                "Give them the same header."
            )
        if lacking := [model[key].title for key in model if key not in own]:
            lacks.setdefault(listed(lacking), []).append(part.source)
    notes += [
        f"{listed(sources)} has no {lacking}; those cells are left empty."
        for lacking, sources in lacks.items()
    ]
    columns = []
    for key, column in model.items():
        pieces = [
            own.get(key) or Column("", np.full(part.rows, np.nan))
            for part, own in zip(parts, keyed, strict=True)
        ]
        if any(piece.is_text for piece in pieces):
            columns.append(text_column(column.name, [text for piece in pieces for text in piece.texts()]))
        else:
            stated = together([piece.units for piece in pieces if not np.isnan(piece.values).all()])
            values = np.concatenate([piece.values for piece in pieces])
            columns.append(replace(column, values=values, units=stated))
    return columns
