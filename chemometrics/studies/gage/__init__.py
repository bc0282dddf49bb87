"""A study of a gage: how much of the variation is its own."""

from chemometrics.studies.gage import findings, result, tables
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[
        findings.lost_readings,
        findings.undrawn_operators,
        findings.unmeasured_pairs,
        findings.few_parts,
        findings.nested,
        findings.wild_part,
        findings.absent_operators,
        findings.excluded,
    ],
    verdicts=[
        [findings.against_parts, findings.against_tolerance],
        [findings.resolution, findings.cause, findings.wide_ranges],
    ],
    tabulate=tables.tabulate,
)
