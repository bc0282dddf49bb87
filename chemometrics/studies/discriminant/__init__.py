"""A study that tells classes apart by PLS, PCR or O-PLS."""

from chemometrics.studies.discriminant import findings, result, tables
from chemometrics.studies.models.findings import classes, confounding, later_rows, outliers, table
from chemometrics.studies.models.result import as_unfit
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[
        *table.CHECKS,
        table.rows_without_result,
        table.tests_without_class,
        findings.unknown_test_classes,
    ],
    verdicts=[
        [findings.components, findings.rates, classes.small_classes, confounding.confounded_classes],
        [findings.test_set, findings.excluded],
        [outliers.outliers, later_rows.unlike_tests],
        [later_rows.new_samples],
    ],
    tabulate=tables.tabulate,
    if_no=as_unfit,
)
