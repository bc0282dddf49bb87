"""The labelled rows of numbers on an exported model's sheet Model. docs/handover.md describes them."""

from typing import Any, TypeAlias

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.reports.layout.block import Block

MODEL = "Model"
SUM_OF_SQUARES = 1  # the column; the label stands before it, and the values after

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


def space_label(space: int, part: str) -> str:
    """Spaces count from 1."""
    return f"space {space} {part}"
