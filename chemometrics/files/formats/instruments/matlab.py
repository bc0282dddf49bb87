"""MATLAB .mat up to version 7, through scipy. Which variable tells of which is known by their sizes."""

import io
import re
import struct
import warnings
from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import MAX_COLUMNS, counted, is_monotonic
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.formats.binary import library_faults
from chemometrics.files.formats.instruments.mat_elements import checked
from chemometrics.files.formats.instruments.mat_variables import MOST_REFERENCES, Matrix, contents
from chemometrics.files.part import Spectra
from chemometrics.files.table import Column, listed

_AXIS_NAME = re.compile(r"(?i)wave|lambda|axis|shift|freq|(^|[._])(w[lnv]?|nm|cm|ppm)($|[._\d])")
_MOST_VARIABLES = 500


def recognises(start: bytes) -> bool:
    is_titled = re.match(rb"MATLAB \d\.\d MAT-file", start) is not None
    return is_titled or start[124:128] in (b"\0\1IM", b"\1\0MI") or _is_level_4(start)


def _is_level_4(start: bytes) -> bool:
    """It has no signature, but starts with a type, a size and a name."""
    if len(start) < 22:
        return False
    kind, _, _, is_complex, length = struct.unpack_from("<5I", start)
    return kind < 53 and is_complex < 2 and bool(re.fullmatch(rb"[A-Za-z]\w*\0", start[20 : 20 + length]))


def spectra(content: bytes, in_columns: bool | None) -> list[Spectra]:
    """A channel for each matrix. The only wide one is the result, and takes the narrow ones beside it."""
    arrays, texts, notes = _variables(content)
    vectors = [each for each in arrays if min(each.values.shape) == 1 and each.axis is None]
    matrices = [each for each in arrays if each not in vectors] or _of_vectors(vectors)
    if not matrices:
        raise ChemometricsError(
            "It has no matrix of real numbers. Tables, sparse matrices and arrays of more than two ways are "
            "not read; save the spectra as a matrix."
        )
    wide = [each for each in matrices if each.axis is not None or each.values.shape[1] > MOST_REFERENCES]
    found = []
    for matrix in matrices:
        is_result = wide == [matrix]
        matrix, axis = _with_axis(matrix, vectors, in_columns)
        rows = len(matrix.values)
        beside = [each for each in matrices if is_result and each not in wide and len(each.values) == rows]
        beside += [
            replace(
                each,
                values=each.values.reshape(-1, 1),
                headings=each.headings if each.values.shape[1] == 1 else [],
            )
            for each in vectors
            if each.values.size == rows and each.name != matrix.name and each is not axis
        ]
        labels = [each for each in texts if len(each.values) == rows]
        used = {each.name for each in [matrix, *beside, *filter(None, [axis])]} | {
            each.name for each in labels
        }
        rest = [each.name for each in vectors] + [each.title for each in texts]
        rest = [name for name in rest if name not in used]
        joined = [column for each in beside for column in each.columns(is_joined=True)]
        said = [*matrix.notes, *notes]
        if rest:
            said.append(f"left out {listed(rest)}")
        found.append(_as_spectra(matrix, labels, joined, said, is_result))
    return found


def _variables(content: bytes) -> tuple[list[Matrix], list[Column], list[str]]:
    from scipy.io import loadmat

    if content.startswith(b"MATLAB 7.3"):
        raise ChemometricsError("It is of version 7.3, which is not read. In MATLAB, save it with -v7.")
    content, unread = (content, 0) if _is_level_4(content) else checked(content)
    with library_faults(), warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # scipy only warns of a variable that it cannot read
        found = [each for pair in loadmat(io.BytesIO(content)).items() for each in contents(*pair)]
    if len(found) > _MOST_VARIABLES:
        raise ChemometricsError(f"It has {len(found):,} variables; the limit is {_MOST_VARIABLES:,}.")
    return (
        [each for each in found if isinstance(each, Matrix)],
        [each for each in found if isinstance(each, Column)],
        [f"left out {counted(unread, 'variable')} of a class that is not read"] if unread else [],
    )


def _axes(vectors: list[Matrix], size: int | None = None, *, named: bool = True) -> list[Matrix]:
    return [
        each
        for each in vectors
        if size in (None, each.values.size)
        and (not named or _AXIS_NAME.search(each.name))
        and each.values.size > 2
        and is_monotonic(each.values.ravel())
    ]


def _of_vectors(vectors: list[Matrix]) -> list[Matrix]:
    """Without a matrix: single spectra beside their axis, or else the columns of a table."""
    if axes := _axes(vectors):
        return [replace(each, values=each.values.reshape(1, -1)) for each in vectors if each not in axes]
    longest = sorted(vectors, key=lambda each: -each.values.size)[:1]
    return [Matrix(each.name, each.values.reshape(-1, 1)) for each in longest]


def _with_axis(
    matrix: Matrix, vectors: list[Matrix], in_columns: bool | None
) -> tuple[Matrix, Matrix | None]:
    """With a row a sample; and the vector that became its axis."""
    if matrix.axis is not None or matrix.titles or matrix.headings or matrix.others:
        return matrix, None
    rows, width = matrix.values.shape
    if in_columns is None and _axes(vectors, rows) and _axes(vectors, width):
        raise ChemometricsError(
            f"The spectra in {matrix.name} may be its rows or its columns. Give --samples-in-rows or "
            "--samples-in-columns."
        )
    if rows > 1 and (in_columns or (in_columns is None and _axes(vectors, rows))):
        matrix, width = replace(matrix, values=matrix.values.T, notes=["samples in columns"]), rows
    fitting = _axes(vectors, width)
    if not fitting and len(matrix.values) != width:
        fitting = _axes(vectors, width, named=False)
    if not fitting:
        return matrix, None
    notes = [*matrix.notes, f"axis {fitting[0].name}"]
    return replace(matrix, axis=fitting[0].values.ravel(), notes=notes), fitting[0]


def _as_spectra(
    matrix: Matrix, labels: list[Column], joined: list[Column], notes: list[str], is_result: bool
) -> Spectra:
    axis, values, own = matrix.axis, matrix.values, list[Column]()
    if axis is None and values.shape[1] < MAX_COLUMNS:
        axis, values, own = np.empty(0), values[:, :0], matrix.columns(is_joined=False)
    elif axis is None:  # too wide for a sheet, which is said if it is the one chosen
        axis = np.arange(values.shape[1], dtype=float)
    titles = matrix.titles
    if not titles and labels and 2 * len(set(labels[0].values)) > len(values):
        titles, labels = labels[0].texts(), labels[1:]
    others = [*labels, *matrix.others, *joined, *own]
    return Spectra(axis, values, "", matrix.x_unit, titles, matrix.name, is_result, others, notes)
