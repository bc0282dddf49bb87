"""A study in which each class has its own DD-SIMCA model."""

from chemometrics.studies.models import findings as shared
from chemometrics.studies.simca import findings, result, tables
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[*shared.TABLE_CHECKS, shared.rows_without_result],
    verdicts=[[findings.sensitivity], [findings.specificity], [shared.outliers], [findings.new_samples]],
    tabulate=tables.tabulate,
)
