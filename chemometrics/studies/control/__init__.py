"""A study of a process by control charts."""

from chemometrics.studies.control import findings, result, tables, verdicts
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=findings.REMARKS,
    verdicts=[
        [*verdicts.CHECKS, verdicts.too_few, verdicts.stable],
        [findings.single_signals, findings.excluded_rows],
    ],
    tabulate=tables.tabulate,
)
