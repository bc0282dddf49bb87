"""Samples from the user's files, with any references, for checking a model or adapting it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from chemometrics.core.arrays import Floats, Objects
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key
from chemometrics.core.progress import Progress
from chemometrics.files.listing import Listing
from chemometrics.files.matching import Matched
from chemometrics.files.part import Part
from chemometrics.files.reading import read
from chemometrics.files.table import Column, Reading, Table, listed
from chemometrics.handover.predicting import sample_names
from chemometrics.handover.stored import Model
from chemometrics.reports.selection.request import numeric
from chemometrics.routine.loading import Loaded
from chemometrics.routine.log.layout import reference_heading
from chemometrics.studies.models.predictor import ResponsePredictor
from chemometrics.studies.models.scans import Evidence, find_scans
from chemometrics.studies.models.variables import axis_of


@dataclass(frozen=True, eq=False)
class Measured:
    """A row for each of the files'."""

    names: list[str]
    scan_of: list[str]  # the sample that each is of
    raw: Floats
    Y: Floats  # a column for each measured response of the model; NaN without a reference
    others: list[Column]
    notes: list[str]


def read_part(loaded: Loaded, listing: Listing, reading: Reading, progress: Progress) -> Part:
    """All the files as one table, with any lab sheet joined to it. The model may lie among them."""
    paths = Listing(path for path in listing if not path.samefile(loaded.path))
    paths.notes = listing.notes
    if not paths:
        raise ChemometricsError("There is no file besides the model.")
    table = read(paths, reading, progress)
    y_unit, x_unit = table.units or ("", "")
    facts = {"has_header": table.has_header, "y_unit": y_unit, "x_unit": x_unit, "notes": table.notes}
    return Part.of(table.source, table.columns, **facts)


def measured(model: Model, part: Part, matched: Matched, headings: Sequence[str] = ()) -> Measured:
    """`headings` are those of the references, where they are not the responses' own names."""
    predictor = model.task.predictor
    names = sample_names(model, matched, Path(part.source))
    responses = predictor.outputs if isinstance(predictor, ResponsePredictor) else []
    Y = np.full((part.rows, len(responses)), np.nan)
    for place, column in _reference_columns(responses, Table(part.source, matched.rest), headings).items():
        Y[:, place] = column.values
    stated = next((column.partners for column in matched.rest if column.partners), [""] * part.rows)
    evidence = Evidence(
        names=names,
        stated=list(stated),
        X=np.nan_to_num(matched.values),
        is_spectrum=axis_of(predictor.variables) is not None,
        Y=Y[:, ~np.isnan(Y).all(axis=0)],
        classes=np.full(part.rows, "", object),
        is_test=np.zeros(part.rows, bool),
    )
    scan_of = find_scans(evidence).samples if part.rows > 1 else names
    return Measured(names, scan_of, matched.values, Y, matched.rest, [*part.notes, *matched.notes])


def _reference_columns(responses: Sequence[str], others: Table, headings: Sequence[str]) -> dict[int, Column]:
    if headings and responses:
        if len(headings) != len(responses):
            raise ChemometricsError(
                f"--y needs a column for each of the model's responses: {', '.join(responses)}."
            )
        if set(map(label_key, headings)) == set(map(label_key, responses)):
            headings = responses
        columns = dict(enumerate(others.column(heading, "--y") for heading in headings))
    else:
        by_key = {label_key(column.name): column for column in others.columns}
        found = (
            by_key.get(label_key(reference_heading(name))) or by_key.get(label_key(name))
            for name in responses
        )
        columns = {place: column for place, column in enumerate(found) if column}
    numeric(list(columns.values()), "The references")
    return columns


def lacking_references(names: Sequence[str], others: Sequence[Column]) -> str:
    """The words for it."""
    has = f"Their other columns are {listed([column.title for column in others])}." if others else ""
    return f"The files have no reference values of {', '.join(names)}. {has}".strip()


def stated_classes(classes: Sequence[str], samples: Measured, headings: Sequence[str]) -> Objects:
    """From the column that is named, or else the one that holds the names of the model's classes."""
    if headings:
        return np.array(Table("", samples.others).column(headings[0], "--y").texts(), object)
    keys = set(map(label_key, classes))
    holding = [
        column
        for column in samples.others
        if 2 * sum(label_key(text) in keys for text in column.texts() if text)
        > sum(map(bool, column.texts()))
    ]
    if len(holding) != 1:
        raise ChemometricsError(
            f"Name the column of the samples' true classes ({listed(list(classes))}) with --y."
        )
    return np.array(holding[0].texts(), object)
