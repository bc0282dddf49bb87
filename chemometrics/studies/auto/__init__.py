"""A study that calibrates measured responses by averaging the likeliest of many models."""

from chemometrics.studies import calibration
from chemometrics.studies.auto import findings, result, tables
from chemometrics.studies.calibration.findings import error
from chemometrics.studies.models.result import as_unfit
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=calibration.REMARKS,
    verdicts=[
        [error.errors, error.too_few, *calibration.OF_THE_ERRORS, findings.plain_is_as_good],
        *calibration.OF_THE_SAMPLES,
    ],
    tabulate=tables.tabulate,
    if_no=as_unfit,
)
