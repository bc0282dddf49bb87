"""A study that calibrates measured responses by PLS, PCR or O-PLS."""

from chemometrics.studies.calibration import result, tables
from chemometrics.studies.calibration.findings import error, model, tested
from chemometrics.studies.models.findings import later_rows, outliers, table
from chemometrics.studies.models.result import as_unfit
from chemometrics.studies.study import Study

STUDY = Study(
    calculate=result.calculate,
    remarks=[*table.CHECKS, tested.missing_references, table.rows_without_result],
    verdicts=[
        [
            model.components,
            error.errors,
            error.too_few,
            model.better_alone,
            model.curvature,
            model.confounded,
            model.biased_groups,
            model.two_groups,
            model.uneven_errors,
        ],
        [
            tested.slips,
            tested.fails_beyond_range,
            tested.tests,
            tested.far_misses,
            tested.contradicted_limits,
            tested.excluded,
        ],
        [outliers.outliers, later_rows.unlike_tests],
        [later_rows.new_samples],
    ],
    tabulate=tables.tabulate,
    if_no=as_unfit,
)
