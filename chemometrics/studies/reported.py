"""Results that were reported as beyond a limit, such as <0.1, and stand in the table as numbers or blanks."""

import re
from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.labels import AS_REPORTED, label_key, label_text
from chemometrics.studies.declared.roles import EXCLUDE, ROLE
from chemometrics.studies.findings import Finding, Weight, some
from chemometrics.studies.records import Records

_BEYOND = re.compile(r"([<>≤≥])=?\s?([-+]?\d*[.,]?\d+(?:[eE][-+]?\d+)?)")
_FEW = 0.1  # of the rows


@dataclass(frozen=True)
class Reported:
    """One such result."""

    row: int
    heading: str  # of the column that has its replacement
    is_above: bool
    limit: float
    text: str


def reported_results(records: Records) -> list[Reported]:
    """Those in the rows in use, from the columns that keep them for a column in use."""
    own_keys = {label_key(records.header[column]) for column in records.own}
    roles = records.labels(records.find(ROLE), np.zeros(len(records), bool))
    results = []
    for column in sorted(records.own):
        heading = label_text(records.header[column])
        if not heading.endswith(AS_REPORTED) or label_key(heading.removesuffix(AS_REPORTED)) in own_keys:
            continue
        for row, role in enumerate(roles):
            text = "" if label_key(role) == EXCLUDE else records.texts.get((row, column), "")
            for match in _BEYOND.finditer(text):
                limit = float(match[2].replace(",", "."))
                results.append(
                    Reported(row, heading.removesuffix(AS_REPORTED), match[1] in ">≥", limit, match[0])
                )
    return results


def beyond_limits(records: Records) -> list[Finding]:
    """The count stays in view for as long as the results are in use."""
    results = reported_results(records)
    if not results:
        return []
    is_many = len(results) > _FEW * records.has_data.sum()
    sentence = (
        f"{counted(len(results), 'result')} reported as beyond a limit "
        f"({some(one.text for one in results)}): replaced, or left out."
    )
    action = "So many bias the figures; use a method that reaches further." if is_many else ""
    return [Finding("beyond-limit", Weight.DOUBT if is_many else Weight.NOTE, sentence, action)]
