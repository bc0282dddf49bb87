"""A study of principal components."""

from chemometrics.studies.models.findings import later_rows, outliers, table
from chemometrics.studies.models.result import as_unfit
from chemometrics.studies.pca import findings, result, tables
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[*table.CHECKS, table.rows_without_result],
    verdicts=[
        [findings.explained, findings.labelled_groups, findings.groups, findings.too_few],
        [outliers.outliers, findings.unlike_tests, findings.far_tests, findings.excluded],
        [later_rows.new_samples],
    ],
    tabulate=tables.tabulate,
    if_no=as_unfit,
)
