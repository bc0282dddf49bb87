"""A study of a designed experiment, from before its first run to its best settings."""

from chemometrics.studies.experiment import findings, result, tables
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[findings.lone_levels, findings.runs_not_done],
    verdicts=[[findings.reach], [findings.significant_effects], [findings.best_settings], [findings.doubts]],
    tabulate=tables.tabulate,
)
