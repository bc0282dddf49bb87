"""The standards: samples measured on the new instrument, with references or with the first one's rows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats, Objects, counted, is_monotonic
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, label_text
from chemometrics.core.wavelengths import as_wavelengths
from chemometrics.files.combining.stacking import span
from chemometrics.files.matching import Matched, Wanted
from chemometrics.files.part import Part
from chemometrics.files.table import listed
from chemometrics.handover.predicting import wanted_by
from chemometrics.handover.stored import Model
from chemometrics.routine.measured import Measured, lacking_references, measured
from chemometrics.spectra import standardising
from chemometrics.spectra.standardising import Banded
from chemometrics.studies.models.predictor import Predictor, ResponsePredictor, Transfer
from chemometrics.studies.models.scans import numbered
from chemometrics.studies.models.variables import axis_of

FEWEST_WITH_REFERENCES = 3
_FEWEST_PAIRS = 5


@dataclass(frozen=True, eq=False, kw_only=True)
class Standards:
    """The arrays have a row for each one that was measured on the new instrument."""

    start: Predictor  # the parent, made to take the new instrument's variables
    names: Objects
    sample_numbers: np.ndarray
    secondary: Floats  # of the variables that `start` uses
    primary: Floats | None  # of the variables that are modelled
    Y: Floats
    notes: list[str]

    @property
    def count(self) -> int:
        """How many different samples they are."""
        return len(set(self.sample_numbers))

    def of_rows(self, rows: np.ndarray) -> "Standards":
        """Some of them."""
        return replace(
            self,
            names=self.names[rows],
            sample_numbers=self.sample_numbers[rows],
            secondary=self.secondary[rows],
            primary=None if self.primary is None else self.primary[rows],
            Y=self.Y[rows],
        )


def read_standards(
    model: Model, second: Part, first: Part | None, headings: Sequence[str], *, by_order: bool, resample: bool
) -> Standards:
    """`first` has the same samples on the instrument that the model is for. `resample` is for that one."""
    parent = model.task.predictor
    start, matched = _on_new_instrument(model, second, learns=first is not None)
    samples = measured(model, second, matched, headings)
    _check_results(start, samples)
    notes = list(samples.notes)
    rows = np.arange(len(samples.names))
    primary = None
    if first:
        partners = measured(model, first, wanted_by(model).within(first, resample))
        _check_results(parent, partners, _places(samples, partners, by_order=by_order))
        rows, primary = _paired(samples, partners, by_order=by_order)
        if rows.size and np.array_equal(primary, samples.raw[rows]):
            raise ChemometricsError(
                "Both instruments' files hold the very same numbers. Check which you gave."
            )
        primary = parent.as_modelled(primary)
        notes += partners.notes
        why = "having no namesake on the first instrument"
    else:
        _check_references(parent, samples)
        rows = rows[~np.isnan(samples.Y).all(axis=1)]
        why = "having no reference"
    if len(rows) < len(samples.names):
        notes.append(f"Not used, {why}: {listed(np.delete(samples.names, rows).tolist())}.")
    standards = Standards(
        start=start,
        names=np.array(samples.names, object)[rows],
        sample_numbers=numbered([samples.scan_of[row] for row in rows]),
        secondary=samples.raw[rows],
        primary=primary,
        Y=samples.Y[rows],
        notes=notes,
    )
    if first and standards.count < _FEWEST_PAIRS:
        raise ChemometricsError(
            f"The two instruments have {counted(standards.count, 'sample')} in common, and it takes "
            f"{_FEWEST_PAIRS}, "
            f"or better 15. They are matched by name: the new one has {listed(samples.names, 4)}, and the "
            "first "
            f"{listed(partners.names, 4)}. If only their order tells, give --match order."
        )
    return _without_scarce_references(standards)


def _on_new_instrument(model: Model, part: Part, *, learns: bool) -> tuple[Predictor, Matched]:
    parent = model.task.predictor
    wanted = wanted_by(model)
    modelled_axis = _axis(parent.modelled_variables)
    try:
        matched = wanted.within(part, resample=False)
    except ChemometricsError:
        wanted.within(part, resample=True)  # which refuses an axis that does not cover the model's
        if modelled_axis is None or (parent.transfer and not learns):
            raise
    else:
        if not learns:
            return parent, matched
        axis = _axis([parent.variables[place] for place in parent.used])
        if axis is None or modelled_axis is None:
            return _with_transfer(parent, standardising.as_they_are(len(parent.used))), matched
        return _with_transfer(parent, standardising.interpolating(axis, modelled_axis)), matched
    axis = part.axis if is_monotonic(part.axis) else np.unique(part.axis)
    used = standardising.points_needed(axis, modelled_axis)
    start = _with_transfer(parent, standardising.interpolating(axis[used], modelled_axis))
    matched = Wanted(axis.tolist(), used, model.units).within(part, resample=True)
    note = (
        f"The new instrument has {span(axis)}, which the new model interpolates at its {span(modelled_axis)}."
    )
    return replace(start, variables=axis.tolist(), used=used), replace(matched, notes=[*matched.notes, note])


def _with_transfer(parent: Predictor, banded: Banded) -> Predictor:
    return replace(parent, transfer=Transfer(banded, parent.modelled_variables))


def _axis(names: Sequence[float | str]) -> Floats | None:
    wavelengths = as_wavelengths(names)
    if len(names) > 2 and all(isinstance(name, float) for name in wavelengths):
        axis = np.array(wavelengths, float)
        return axis if is_monotonic(axis) else None
    return axis_of(names)


def _places(samples: Measured, partners: Measured, *, by_order: bool) -> list[list[int]]:
    """For each row, those of the first instrument that have its name, or else are scans of its sample."""
    if by_order:
        if len(samples.names) != len(partners.names):
            raise ChemometricsError(
                "To match by order, both instruments need as many rows; the new one has "
                f"{len(samples.names):,}, "
                f"and the first {len(partners.names):,}."
            )
        return [[row] for row in range(len(samples.names))]
    by_name: dict[str, list[int]] = {}
    by_sample: dict[str, list[int]] = {}
    for row, (name, sample) in enumerate(zip(partners.names, partners.scan_of, strict=True)):
        by_name.setdefault(label_key(name), []).append(row)
        by_sample.setdefault(label_key(sample), []).append(row)
    return [
        by_name.get(label_key(name)) or by_sample.get(label_key(sample), [])
        for name, sample in zip(samples.names, samples.scan_of, strict=True)
    ]


def _paired(samples: Measured, partners: Measured, *, by_order: bool) -> tuple[np.ndarray, Floats]:
    """The rows that have partners, and the mean of each one's."""
    places = _places(samples, partners, by_order=by_order)
    means = [partners.raw[rows].mean(axis=0) for rows in places if rows]
    return np.flatnonzero(list(map(len, places))), np.reshape(means, (-1, partners.raw.shape[1]))


def _check_results(
    predictor: Predictor, samples: Measured, in_use: Sequence[list[int]] | None = None
) -> None:
    rows = (
        list(range(len(samples.names)))
        if in_use is None
        else sorted({row for some in in_use for row in some})
    )
    with np.errstate(all="ignore"):
        reasons = predictor.apply(samples.raw[rows]).reasons if rows else {}
    reasons |= dict.fromkeys(
        np.flatnonzero(np.isnan(samples.raw[rows]).any(axis=1)).tolist(), "it has blanks"
    )
    if reasons:
        row, reason = min(reasons.items())
        raise ChemometricsError(
            f"{samples.names[rows[row]]} cannot serve as a standard: {reason}. Leave it out."
        )


def _check_references(parent: Predictor, samples: Measured) -> None:
    """Without the first instrument's rows, the references are all there is to go by."""
    if not isinstance(parent, ResponsePredictor):
        raise ChemometricsError(
            "A model of classes, or a PCA, has no bias to correct. Give the same samples as measured on the "
            "first instrument, with --primary."
        )
    lacking = [
        name for name, column in zip(parent.outputs, samples.Y.T, strict=True) if np.isnan(column).all()
    ]
    if lacking:
        raise ChemometricsError(
            f"{lacking_references(lacking, samples.others)} Add the lab sheet, name the column with --y, or "
            "give "
            "the same samples as measured on the first instrument, with --primary."
        )


def _without_scarce_references(standards: Standards) -> Standards:
    """A bias from one or two samples cannot be validated, and is mostly their own error."""
    Y = standards.Y.copy()
    notes = list(standards.notes)
    for name, column in zip(standards.start.outputs, Y.T, strict=False):
        count = len(set(standards.sample_numbers[~np.isnan(column)]))
        if count >= FEWEST_WITH_REFERENCES:
            continue
        scarce = f"{label_text(name)} has a reference in {counted(count, 'sample')}"
        if standards.primary is None:
            raise ChemometricsError(f"{scarce}. A bias takes {FEWEST_WITH_REFERENCES}, or better 10 to 15.")
        if count:
            notes.append(f"{scarce}: too few to use.")
        column[:] = np.nan
    return replace(standards, Y=Y, notes=notes)
