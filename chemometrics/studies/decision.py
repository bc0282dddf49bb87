"""The answer to a kind's question: the worst weight among the findings, and no other logic."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from chemometrics.studies.declared.forms import Question
from chemometrics.studies.findings import Finding, Weight

_LEAST_RISK = 0.01
_USUAL_RISK = 0.05


class Answer(Enum):
    """The values are the words that users read."""

    YES = "Yes"
    UNSURE = "Unsure"
    NO = "No"

    @staticmethod
    def of(weight: Weight) -> "Answer":
        """The best that a finding of this weight allows."""
        return {Weight.FAULT: Answer.NO, Weight.DOUBT: Answer.UNSURE}.get(weight, Answer.YES)


_ACTIONS = {
    Answer.YES: "",
    Answer.UNSURE: "Settle the findings marked Unsure before you rely on it.",
    Answer.NO: "Deal with the findings marked No before you use any result.",
}


@dataclass(frozen=True)
class Decision:
    """An answer, and the findings that stand under it."""

    answer: Answer
    sentence: str
    findings: Sequence[Finding]  # the worst first

    @property
    def text(self) -> str:
        """As the cell Decision has it."""
        return f"{self.answer.value}. {self.sentence}"

    @property
    def action(self) -> str:
        """What the answer asks of its reader."""
        return _ACTIONS[self.answer]


def told_findings(decision: Decision) -> list[tuple[str, str]]:
    """Each with its label, as a report's Summary has them."""
    answers = [Answer.of(finding.weight) for finding in decision.findings]
    labels = ["Note" if answer is Answer.YES else answer.value for answer in answers]
    return [(label, finding.text) for label, finding in zip(labels, decision.findings, strict=True)]


def decide(question: Question, findings: Sequence[Finding]) -> Decision:
    """Under a No, nothing is said in favour: it would be read as an all-clear."""
    answer = Answer.of(max((finding.weight for finding in findings), default=Weight.GOOD))
    if answer is Answer.NO:
        findings = [finding for finding in findings if finding.weight is not Weight.GOOD]
    sentences = {Answer.YES: question.yes, Answer.UNSURE: question.unsure, Answer.NO: question.no}
    return Decision(answer, sentences[answer], findings)


@dataclass(frozen=True)
class Risks:
    """What Alpha means for a decision. It is bounded, so that no choice of Alpha can buy a Yes."""

    of_alarm: float  # of a No for good data, which the tests share
    of_all_clear: float  # of taking a need as met when it is not

    @staticmethod
    def of(alpha: float) -> "Risks":
        """From the setting."""
        return Risks(max(alpha, _LEAST_RISK), min(alpha, _USUAL_RISK))
