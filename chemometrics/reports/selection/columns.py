"""Which of a user's columns are a model's responses, classes, names and variables."""

from collections import Counter

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key, same_spelling
from chemometrics.files.table import Column, Table, listed
from chemometrics.reports.selection.request import Picker, Request, names_rows, numeric, titles
from chemometrics.studies.declared import kinds, options
from chemometrics.studies.declared.roles import BOOKKEEPING
from chemometrics.studies.models.samples import FEWEST_SAMPLES
from chemometrics.studies.models.variables import FEWEST_IN_A_SERIES, NUMBERED

MAX_RESPONSES = 10
MAX_CLASSES = 20
_LONGEST_CLASS_NAME = 60
_MOST_REPLICATES = 12
_CLASS_HEADINGS = ("class", "classes", "group", "category", "type")


def heading(name: float | str) -> float | str:
    """A variable must not pass for one of the table's own columns."""
    return f"{name}_" if label_key(name) in map(label_key, (*kinds.PCA.labels, *BOOKKEEPING)) else name


def responses_and_classes(picker: Picker, request: Request) -> tuple[list[Column], Column | None]:
    """A single --y of text holds classes."""
    is_simca = request.kind is kinds.SIMCA
    responses = picker.several(request, options.Y)
    classes = picker.one(request, options.CLASSES)
    is_auto = request.kind is kinds.AUTO
    if is_auto and len(responses) == 1 and responses[0].is_text:
        raise ChemometricsError(
            f"{responses[0].title} holds text, and an automatic calibration predicts numbers. For classes, "
            "make a PLS or SIMCA report."
        )
    if len(responses) == 1 and classes is None and (responses[0].is_text or is_simca):
        classes = responses.pop()
    if not responses and (is_auto or (request.kind.study_of_classes and not classes)):
        named = [column for column in picker.free() if isinstance(column.name, str)]
        advice = "No column has a name; add a file of reference values."
        if named:
            advice = f"The named columns are {titles(named, 12)}."
        raise ChemometricsError(f"Name the column to predict with --y. {advice}")
    if is_simca and classes is None:
        classes = next(
            (column for column in picker.free() if column.title.casefold() in _CLASS_HEADINGS), None
        )
        if classes is None:
            picker.notes.append("All samples are one class; --class names a column of classes.")
    if len(responses) > MAX_RESPONSES or (responses and is_simca):
        raise ChemometricsError(
            f"--y names {len(responses)} columns; the limit is {MAX_RESPONSES}, or one of classes."
        )
    if classes:
        _check_classes(picker, picker.take(classes))
    if responses:
        picker.notes.append(f"Y: {titles(responses, MAX_RESPONSES)}.")
    return numeric(responses, "--y"), classes


def _check_classes(picker: Picker, classes: Column) -> None:
    names = [name for name in dict.fromkeys(same_spelling(classes.texts(), classes.title)) if name]
    if len(names) > MAX_CLASSES or any(len(name) > _LONGEST_CLASS_NAME for name in names):
        raise ChemometricsError(
            f"{classes.title} has {len(names):,} different values. Classes number at most {MAX_CLASSES}, "
            f"with names of up to {_LONGEST_CLASS_NAME} letters."
        )
    picker.notes.append(f"Classes: {classes.title} ({listed(names)}).")


def likely_names(picker: Picker) -> Column | None:
    """Names are mostly different, or repeat a few times for replicates. A column of few labels is a class."""
    rows = picker.table.rows
    different = []
    repeated = []
    for column in picker.free():
        if not column.is_text:
            continue
        count = len(set(column.values))
        if 2 * count > rows:
            different.append(column)
        is_placed_as_names = column is picker.table.columns[0] or names_rows(column.title)
        if is_placed_as_names and count >= max(FEWEST_SAMPLES, rows / _MOST_REPLICATES):
            repeated.append(column)
    numbered = picker.identifiers()
    # Where one column names the scans and another their samples, only the second shows the replicates.
    of_samples = [column for column in repeated + numbered if column.title.casefold().startswith("sample")]
    return next(iter(of_samples + different + repeated + numbered), None)


def lab_samples(table: Table, responses: list[Column], classes: Column | None, names: list[str]) -> list[str]:
    """The row of the lab sheet that each row was matched to, if that joins rows of different names."""
    answers = responses or ([classes] if classes else table.columns)
    partners = next((list(column.partners) for column in answers if column.partners), [])
    pairs = {
        (partner, name or row)
        for row, (partner, name) in enumerate(zip(partners, names, strict=False))
        if partner
    }
    count = len({partner for partner, _ in pairs})
    # A sheet that only gives each variety its class lists no samples.
    lists_samples = bool(responses) or count >= max(FEWEST_SAMPLES, len(pairs) / _MOST_REPLICATES)
    return partners if count < len(pairs) and lists_samples else []


def variables(
    picker: Picker, asked: list[Column], responses: list[Column], *, takes_every_series: bool = False
) -> list[Column]:
    """Those `asked` for by --x, or else the likely ones."""
    if asked:
        left_out = {id(column) for column in responses + picker.ignored}
        chosen = numeric([column for column in asked if id(column) not in left_out], "--x")
    else:
        free = [column for column in picker.free_measurements() if not np.isnan(column.values).all()]
        chosen = (
            _series(free, takes_every=takes_every_series)
            or [column for column in free if not column.is_joined]
            or free
        )
    if len(chosen) < 2:
        raise ChemometricsError(
            f"A model needs at least 2 columns of X, and there are {len(chosen)}. Name them with --x; "
            "for one, use the function Regress."
        )
    picker.notes.append(f"X: {counted(len(chosen), 'column')} ({titles(chosen)}).")
    return [picker.take(column) for column in chosen]


def _series(columns: list[Column], *, takes_every: bool) -> list[Column]:
    """Wavelengths, or names such as A1, A2, ..., if they are most columns; the rest are other properties.

    Where nothing is to be predicted, a second long series of names is as much X as the first.
    """
    matches = [NUMBERED.fullmatch(column.title.lstrip("-")) for column in columns]
    stems = [(match[1], match[3]) if match else None for match in matches]
    if not stems:
        return []
    commonest, count = Counter(stems).most_common(1)[0]
    if commonest is None or count < FEWEST_IN_A_SERIES or 2 * count <= len(columns):
        return []
    taken = {commonest}
    if takes_every and any(commonest):
        taken |= {stem for stem, size in Counter(stems).items() if stem and size >= FEWEST_IN_A_SERIES}
    return [column for column, stem in zip(columns, stems, strict=True) if stem in taken]
