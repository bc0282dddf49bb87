"""The labelled rows of numbers on an exported model's sheet Model. docs/handover.md describes them."""

from typing import Any, TypeAlias

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection.space import Space
from chemometrics.reports.layout.block import Block

MODEL = "Model"
SUM_OF_SQUARES = 1  # the column; the label stands before it, and the values after

SPACE_PARTS = ("centre", "weight", "constant", "projection", "loadings")
NO_LIMIT = 1e99
Lines: TypeAlias = list[list[Any]]


def rounded(block: Any) -> Lines:
    """To the 15 digits that every spreadsheet keeps when it saves."""
    lines = np.atleast_2d(block).astype(float).tolist() if isinstance(block, np.ndarray) else block
    return [
        [cell if isinstance(cell, str) else float(f"{cell:.15g}") + 0.0 for cell in line] for line in lines
    ]


class Numbers:
    """A matrix is several rows of one label. Rows stand in the order in which they were put."""

    def __init__(self) -> None:
        self.lines: dict[str, Lines] = {}

    def put(self, label: str, block: Any) -> Block:
        """Add an array or a list of rows. Returns its cells."""
        self.lines[label] = rounded(block)
        return self.cells(label)

    def cells(self, label: str) -> Block:
        """Where these rows stand, under the sheet's header."""
        labels = list(self.lines)
        top = 1 + sum(len(self.lines[earlier]) for earlier in labels[: labels.index(label)])
        lines = self.lines[label]
        return Block(MODEL, top, SUM_OF_SQUARES + 1, len(lines), len(lines[0]))

    def row(self, label: str) -> list[Any]:
        """The cells of a label's first row."""
        return self.lines[label][0]

    def matrix(self, label: str) -> Floats:
        """All its rows."""
        return np.array(self.lines[label], float)


def step_part_label(step: int, part: int) -> str:
    """Both count from 1."""
    return f"step {step} part {part}"


def space_name(number: int) -> str:
    """Spaces count from 1."""
    return f"space {number}"


def put_space(numbers: Numbers, name: str, space: Space) -> None:
    """All of it but its size and its limits."""
    parts = (space.center, space.weight, space.unheard_of, space.R.T, space.P.T)
    for part, values in zip(SPACE_PARTS, parts, strict=True):
        numbers.put(f"{name} {part}", values)


def read_space(numbers: Numbers, name: str, size: float) -> Space:
    """Without limits."""
    center, weight, constant, projection, loadings = (
        numbers.matrix(f"{name} {part}") for part in SPACE_PARTS
    )
    return Space(
        center=center[0], weight=weight[0], unheard_of=constant[0], R=projection.T, P=loadings.T, size=size
    )
