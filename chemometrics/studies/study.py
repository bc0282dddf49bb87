"""Running a study: from what is given to a result, and from that to findings and tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Generic

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import shown
from chemometrics.studies.declared.forms import Repeated
from chemometrics.studies.findings import Check, Finding, Result, Weight, run_checks
from chemometrics.studies.given import Given, check_room
from chemometrics.studies.tables import Tables


@dataclass(frozen=True)
class Study(Generic[Result]):
    """What the folder of a study offers, under the name STUDY."""

    calculate: Callable[[Given], Result]
    remarks: Sequence[Check[Result]]  # on the table; Check gives them after its OK
    verdicts: Sequence[Sequence[Check[Result]]]  # those of each Verdict row. Stored reports fix their number
    tabulate: Callable[[Result], Tables[Any]]


@dataclass(frozen=True)
class Outcome:
    """A finished study."""

    result: Any
    remarks: list[Finding]
    verdicts: list[list[Finding]]
    tables: Tables[Any]

    @property
    def findings(self) -> list[Finding]:
        """All of them, the worst first."""
        findings = [finding for verdict in self.verdicts for finding in verdict] + self.remarks
        return sorted(findings, key=lambda finding: -finding.weight)


def run_study(given: Given) -> Outcome:
    """Raises `ChemometricsError` with what Check should say."""
    check_room("samples", len(given.records), given.room.samples)
    study: Study[Any] = import_module(f"{__package__}.{given.kind.study_for(given.responses)}").STUDY
    result = study.calculate(given)
    return Outcome(
        result=result,
        remarks=run_checks(study.remarks, result) + _unused_settings(given),
        verdicts=[run_checks(checks, result) for checks in study.verdicts],
        tables=study.tabulate(result),
    )


def _unused_settings(given: Given) -> list[Finding]:
    """A label that was typed over would otherwise fall back on its default without a word."""
    of_classes = tuple(
        setting.of_name("").label for setting in given.kind.settings if setting.repeated is Repeated.BY_CLASS
    )
    findings = []
    for label in given.settings.unread:
        if not label.startswith(of_classes):
            raise ChemometricsError(f"There is no setting {shown(label)} in this kind of study.")
        sentence = f"{shown(label)} is not used, as there is no such class: press Refresh."
        findings.append(Finding("unused-setting", Weight.NOTE, sentence))
    return findings
