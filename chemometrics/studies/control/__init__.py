"""A study of a process by control charts."""

from chemometrics.studies.control import findings, result, tables
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=findings.REMARKS,
    verdicts=[[findings.study_signals], [findings.monitored_signals]],
    tabulate=tables.tabulate,
)
