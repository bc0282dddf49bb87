"""A study that tells classes apart by PLS, PCR or O-PLS."""

from chemometrics.studies.discriminant import findings, result, tables
from chemometrics.studies.models import findings as shared
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[
        *shared.TABLE_CHECKS,
        shared.rows_without_result,
        findings.tests_without_class,
        findings.unknown_test_classes,
    ],
    verdicts=[
        [findings.fit],
        [findings.test_set],
        [shared.outliers, shared.uncovered_tests],
        [shared.new_samples],
    ],
    tabulate=tables.tabulate,
)
