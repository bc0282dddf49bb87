"""A study of judgements, such as pass or fail."""

from chemometrics.studies.agreement import findings, result, tables
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[findings.lost_judgements, findings.absent_appraisers, findings.parts_without_standard],
    verdicts=[
        [findings.with_standard, findings.mistakes, findings.among_themselves],
        [findings.no_standard, findings.too_few, findings.stray_words, findings.excluded],
    ],
    tabulate=tables.tabulate,
)
