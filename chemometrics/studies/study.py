"""Running a study: from what is given to a result, and from that to findings and tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, Generic

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import shown
from chemometrics.studies.columns import Use, assign_columns, own_columns, uses_of
from chemometrics.studies.decision import Answer, Decision, decide
from chemometrics.studies.declared.forms import Repeated
from chemometrics.studies.declared.settings import NEEDED_ERROR
from chemometrics.studies.findings import Check, Finding, Result, Weight, run_checks, worst_first
from chemometrics.studies.given import Given, check_room
from chemometrics.studies.ordering import as_they_stand, check_header_on_top, check_not_shifted, in_true_order
from chemometrics.studies.reported import beyond_limits
from chemometrics.studies.tables import Column, Tables, columns_of


@dataclass(frozen=True)
class Study(Generic[Result]):
    """What the folder of a study offers, under the name STUDY."""

    calculate: Callable[[Given], Result]
    remarks: Sequence[Check[Result]]  # on the table; Check gives them after its OK
    verdicts: Sequence[Sequence[Check[Result]]]  # those of each Verdict row. Stored reports fix their number
    tabulate: Callable[[Result], Tables[Any]]
    if_no: Callable[[Result], Result] = lambda result: result  # what a decision of No does to the result


@dataclass(frozen=True)
class Outcome:
    """A finished study."""

    result: Any
    remarks: list[Finding]
    verdicts: list[list[Finding]]
    decision: Decision | None  # if the kind asks a question
    tables: Tables[Any]

    @property
    def findings(self) -> list[Finding]:
        """All of them, the worst first."""
        return _in_order(self.verdicts, self.remarks)


def _in_order(verdicts: list[list[Finding]], remarks: list[Finding]) -> list[Finding]:
    return worst_first([finding for verdict in verdicts for finding in verdict] + remarks)


def run_study(given: Given) -> Outcome:
    """Raises `ChemometricsError` with what Check should say."""
    check_room("samples", len(given.records), given.room.samples)
    check_header_on_top(given.records)
    assigned = assign_columns(given.kind, given.records, given.uses, given.responses)
    given = replace(given, records=in_true_order(assigned.records), responses=assigned.responses)
    uses = uses_of(given.kind, given.records, given.responses)
    if variables := [heading for heading, use in uses if use is Use.VARIABLE]:
        check_not_shifted(given.records, given.records.column(variables[0]))
    given.settings.renamed(NEEDED_ERROR, assigned.renamed)
    study: Study[Any] = import_module(f"{__package__}.{given.kind.study_for(given.responses)}").STUDY
    result = study.calculate(given)
    remarks = assigned.remarks + run_checks(study.remarks, result)
    remarks += beyond_limits(given.records) + _unused_settings(given)
    verdicts = [run_checks(checks, result) for checks in study.verdicts]

    decision = None
    if given.kind.question:
        decision = decide(given.kind.question, _in_order(verdicts, remarks))
        verdicts = [[finding for finding in decision.findings if finding in row] for row in verdicts]
        if decision.answer is Answer.NO:
            result = study.if_no(result)
    tables = study.tabulate(result)
    shown_too = [Column(heading, cells) for heading, cells in own_columns(given.records)]
    samples = as_they_stand(_joined(tables, shown_too), given.records)
    decided = as_they_stand(columns_of(tables.decided), given.records)
    tables = replace(tables, samples=samples, decided={one.heading: list(one.values) for one in decided})
    return Outcome(result, remarks, verdicts, decision, tables)


def _joined(tables: Tables[Any], further: list[Column]) -> list[Column]:
    """The table of samples with further columns, whose headings must not repeat its own."""
    columns = list(tables.samples)
    for column in further:
        heading = column.heading
        while any(heading.casefold() == other.heading.casefold() for other in columns):
            heading += "_"
        columns.append(replace(column, heading=heading))
    return columns


def _unused_settings(given: Given) -> list[Finding]:
    """A label that was typed over would otherwise fall back on its default without a word."""

    def starts(repeated: Repeated) -> tuple[str, ...]:
        return tuple(one.of_name("").label for one in given.kind.settings if one.repeated is repeated)

    findings = []
    for label in given.settings.unread:
        if label.startswith(starts(Repeated.BY_CLASS)):
            sentence = f"{shown(label)} is not used, as there is no such class: press Refresh."
            findings.append(Finding("unused-setting", Weight.NOTE, sentence))
        elif label.startswith(starts(Repeated.BY_RESPONSE)):
            sentence = f"{shown(label)} is not used, as there is no such response."
            findings.append(
                Finding("unused-need", Weight.DOUBT, sentence, "Press Refresh, and type it again.")
            )
        else:
            raise ChemometricsError(f"There is no setting {shown(label)} in this kind of study.")
    return findings
