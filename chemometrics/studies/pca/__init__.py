"""A study of principal components."""

from chemometrics.studies.models import findings as shared
from chemometrics.studies.pca import findings, result, tables
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[*shared.TABLE_CHECKS, shared.rows_without_result],
    verdicts=[[findings.explained], [shared.outliers, shared.uncovered_tests], [shared.new_samples]],
    tabulate=tables.tabulate,
)
