"""A MAT-file's variables, Eigenvector's DataSet among them, as matrices and lists of texts."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.labels import label_text
from chemometrics.files.table import Column, text_column

MOST_REFERENCES = 20  # a matrix with more columns is no list of reference values


@dataclass(eq=False)
class Matrix:
    name: str
    values: Floats
    axis: Floats | None = None
    x_unit: str = ""
    titles: list[str] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    others: list[Column] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def columns(self, *, is_joined: bool) -> list[Column]:
        width = self.values.shape[1]
        numbered = [f"{self.name} {place + 1}" for place in range(width)] if width > 1 else [self.name]
        return [
            Column(*pair, is_joined) for pair in zip(self.headings or numbered, self.values.T, strict=True)
        ]


def contents(name: str, value: Any) -> Iterator[Matrix | Column]:
    """A structure gives its fields."""
    if not isinstance(value, np.ndarray) or not value.size:
        return
    if value.dtype.names and value.size == 1:
        record = value.ravel()[0]
        if {"data", "axisscale", "label"} <= set(value.dtype.names):
            data = [each for each in contents(name, record["data"]) if isinstance(each, Matrix)]
            yield from (_data_set(each, record) for each in data)
        else:
            for key in value.dtype.names:
                yield from contents(f"{name}.{key}", record[key])
    elif value.dtype.kind in "fiub" and value.ndim == 2 and value.size > 1:
        yield Matrix(name, value.astype(float))
    elif len(texts := _texts(value)) > 1:
        yield text_column(name, texts)


def _texts(value: np.ndarray) -> list[str]:
    """Of a matrix of letters or a cell array of strings."""
    if value.dtype.kind == "U":
        return [text.strip() for text in value.ravel().tolist()]
    if value.dtype == object and all(each is not None and each.size < 2 for each in value.ravel()):
        return ["".join(_texts(each)) for each in value.ravel()]
    return []


def _sets(record: Any, key: str, way: int, size: int | None = None) -> list[tuple[np.ndarray, str, int]]:
    """Values, name and number of the filled sets in a cell array of way x (values, name) x set."""
    if key not in record.dtype.names or record[key].dtype != object or len(record[key]) <= way:
        return []
    return [
        (cells[0].ravel(), "".join(text for cell in cells[1:2] for text in _texts(cell)), number)
        for number, cells in enumerate(np.atleast_3d(record[key])[way].T)
        if cells[0].size and size in (None, cells[0].size)
    ]


def _data_set(matrix: Matrix, record: Any) -> Matrix:
    rows, width = matrix.values.shape
    matrix.titles, matrix.headings = (
        next((_texts(labels) for labels, *_ in _sets(record, "label", way, size)), [])
        for way, size in enumerate((rows, width))
    )
    scales = _sets(record, "axisscale", 1, width)
    if scales and (not matrix.headings or width > MOST_REFERENCES):
        scale, unit, _ = scales[0]
        matrix.axis = scale.astype(float)
        matrix.x_unit = unit
    for scale, name, _ in _sets(record, "axisscale", 0, rows):
        matrix.others.append(Column(name or "Scale", scale.astype(float), is_joined=True))
    lookups = record["classlookup"][:1].ravel() if "classlookup" in record.dtype.names else []
    for codes, name, number in _sets(record, "class", 0, rows):
        pairs = lookups[number] if number < len(lookups) and lookups[number].size else []
        meanings = {code.item(): "".join(_texts(text)) for code, text in pairs}
        texts = [meanings.get(code) or label_text(code) for code in codes.tolist()]
        matrix.others.append(text_column(name or "Class", texts))
    for way, (size, noun) in enumerate(((rows, "sample"), (width, "variable"))):
        inclusions = _sets(record, "include", way) or _sets(record, "includ", way)
        included = inclusions[0][0].size if inclusions else size
        if included < size:
            matrix.notes.append(f"kept {counted(size - included, noun)} that it marks as excluded")
    return matrix
