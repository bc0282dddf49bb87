"""A study of a process against its specification."""

from chemometrics.studies.capability import findings, result, tables
from chemometrics.studies.control import findings as control
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[findings.of_charts(check) for check in control.REMARKS],
    verdicts=[
        [findings.level],
        [*findings.ASSUMPTIONS, findings.assumptions_hold],
        [findings.seen_outside, findings.of_charts(control.single_signals)],
        [findings.excluded_outside, findings.of_charts(control.excluded_rows)],
    ],
    tabulate=tables.tabulate,
)
