"""Labels of samples, classes and levels: how they are shown, and which mean the same."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, check_size
from chemometrics.core.errors import ChemometricsError

WRITTEN_DATE = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{2,4}")
AS_REPORTED = " as reported"  # ends the heading of a column that keeps results such as <0.1


def shown(cell: object) -> str:
    """A cell as a message quotes it."""
    if isinstance(cell, bool | np.bool_):
        return str(cell).upper()
    if isinstance(cell, str):
        return f'"{cell[:40]}{"..." if len(cell) > 40 else ""}"'
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)[:40]


def label_text(label: object) -> str:
    """A label as a header or a message shows it."""
    return label.strip() if isinstance(label, str) else shown(label)


def label_key(label: object) -> str:
    """Equal for labels that mean the same."""
    return label_text(label).casefold()


def levels(labels: Iterable[Any], name: str = "The labels") -> tuple[list[Any], np.ndarray]:
    """The different labels in order of first appearance, and each label's place among them."""
    places: dict[str, int] = {}
    first, index, spellings = list[Any](), [], Counter[str]()
    for label in labels:
        text = label_text(label)
        index.append(places.setdefault(text.casefold(), len(places)))
        if index[-1] == len(first):
            first.append(label)
        if len(text) == 2 and text.isalpha():
            spellings[text] += 1
    # "Male" for "male" is a slip, but Co is not CO, nor the genotype Aa that of AA.
    recurring: dict[str, str] = {}
    for text in (text for text, count in spellings.items() if count > 1):
        if (other := recurring.setdefault(text.casefold(), text)) != text:
            raise ChemometricsError(
                f'{name}: "{other}" and "{text}" both recur, and may or may not be the same. Spell them '
                "alike "
                f'if they are; if not, make them differ in more than case, as "{other}1" and "{text}2".'
            )
    return first, np.array(index, int)


def same_spelling(labels: Iterable[Any], name: str) -> list[Any]:
    """Labels that mean the same, all spelt like the first."""
    first, index = levels((label.strip() if isinstance(label, str) else label for label in labels), name)
    return [first[place] for place in index]


def dummies(classes: np.ndarray) -> tuple[list[Any], Floats]:
    """The classes in order of first appearance, and a 0/1 column for each."""
    names, index = levels(classes)
    check_size(len(classes), len(names))
    return names, (index[:, None] == np.arange(len(names))) * 1.0
