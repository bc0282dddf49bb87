"""What a study concludes. A check is a small function from a result to a finding, or to nothing."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import TypeAlias, TypeVar

Result = TypeVar("Result")

_LONGEST_NAME = 20


class Weight(IntEnum):
    """How much a finding speaks against a Yes to its kind's question."""

    GOOD = 0  # it speaks for one
    NOTE = 1  # worth knowing, and no obstacle
    DOUBT = 2
    FAULT = 3


@dataclass(frozen=True)
class Finding:
    """One conclusion. The code stays the same when the wording changes."""

    code: str
    weight: Weight
    sentence: str
    action: str = ""
    names: Sequence[str] = ()  # of the samples that it is about. An exported model leaves them out
    is_cause: bool = False  # of other findings, which may go when it is dealt with

    @property
    def statement(self) -> str:
        """The sentence, with the first few names before its full stop."""
        return f"{self.sentence[:-1]} ({some(self.names)})." if self.names else self.sentence

    @property
    def text(self) -> str:
        """The statement, and then the action."""
        return f"{self.statement} {self.action}".strip()


Check: TypeAlias = Callable[[Result], Finding | Sequence[Finding] | None]


def run_checks(checks: Iterable[Check[Result]], result: Result) -> list[Finding]:
    """In the order of the checks. One may give several findings, such as one for each response."""
    findings: list[Finding] = []
    for check in checks:
        outcome = check(result)
        if isinstance(outcome, Finding):
            findings.append(outcome)
        elif outcome is not None:
            findings += outcome
    return findings


def worst_first(findings: Iterable[Finding]) -> list[Finding]:
    """Causes come before their effects. Those that are no obstacle keep their order."""
    return sorted(findings, key=lambda finding: (-max(finding.weight, Weight.NOTE), not finding.is_cause))


def some(names: Iterable[str], most: int = 4) -> str:
    """The first few different names, for a sentence."""
    different = list(dict.fromkeys(name[:_LONGEST_NAME] for name in names))
    if len(different) > most:
        different[most:] = ["..."]
    return ", ".join(different)
