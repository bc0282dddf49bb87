"""A watch over many variables of a process, by a PCA model of its normal period."""

from chemometrics.studies.models.result import as_unfit
from chemometrics.studies.monitor import findings, lasting, result, tables
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[findings.excluded],
    verdicts=[
        [findings.alarms, lasting.stuck, findings.unjudged, findings.backwards],
        [findings.upsets, lasting.unsteady, findings.too_few, findings.normal_period],
    ],
    tabulate=tables.tabulate,
    if_no=as_unfit,
)
