"""A study that calibrates measured responses by PLS, PCR or O-PLS."""

from chemometrics.studies.calibration import findings, result, tables
from chemometrics.studies.models import findings as shared
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[*shared.TABLE_CHECKS, findings.missing_references, shared.rows_without_result],
    verdicts=[
        [findings.fit],
        [findings.test_set],
        [shared.outliers, shared.uncovered_tests],
        [shared.new_samples],
    ],
    tabulate=tables.tabulate,
)
