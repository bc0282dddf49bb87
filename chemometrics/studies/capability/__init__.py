"""A study of a process against its specification."""

from chemometrics.studies.capability import findings, result, tables
from chemometrics.studies.control import findings as control
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[findings.of_charts(check) for check in control.REMARKS],
    verdicts=[
        [findings.level],
        [findings.unmeasured, findings.instability, findings.non_normality, findings.assumptions_hold],
        [findings.of_charts(control.study_signals)],
        [findings.of_charts(control.monitored_signals)],
    ],
    tabulate=tables.tabulate,
)
