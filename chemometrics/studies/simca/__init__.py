"""A study in which each class has its own DD-SIMCA model."""

from chemometrics.studies.models.findings import classes, confounding, later_rows, outliers, table
from chemometrics.studies.models.result import as_unfit
from chemometrics.studies.simca import findings, result, tables
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[*table.CHECKS, table.rows_without_result, table.tests_without_class],
    verdicts=[
        [findings.sensitivity, classes.small_classes],
        [
            findings.specificity,
            findings.too_few_strangers,
            findings.unknown_test_classes,
            confounding.confounded_classes,
        ],
        [outliers.outliers, findings.excluded],
        [later_rows.new_samples],
    ],
    tabulate=tables.tabulate,
    if_no=as_unfit,
)
