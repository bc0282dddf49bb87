"""A study that calibrates measured responses by PLS, PCR or O-PLS."""

from chemometrics.studies.calibration import result, tables
from chemometrics.studies.calibration.findings import error, model, tested
from chemometrics.studies.calibration.responses import ResponsesResult
from chemometrics.studies.findings import Check
from chemometrics.studies.models.findings import later_rows, outliers, table
from chemometrics.studies.models.result import as_unfit
from chemometrics.studies.study import Study

# Those that hold for any model of responses.
REMARKS = (*table.CHECKS, tested.missing_references, table.rows_without_result)
OF_THE_ERRORS = (
    model.curvature,
    model.confounded,
    model.related_samples,
    model.biased_groups,
    model.two_groups,
    model.uneven_errors,
)
OF_THE_SAMPLES: list[list[Check[ResponsesResult]]] = [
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
]

STUDY = Study(
    calculate=result.calculate,
    remarks=REMARKS,
    verdicts=[
        [model.components, error.errors, error.too_few, model.better_alone, *OF_THE_ERRORS],
        *OF_THE_SAMPLES,
    ],
    tabulate=tables.tabulate,
    if_no=as_unfit,
)
