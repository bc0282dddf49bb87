"""The parts of the tables that every model of responses shares."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.calibration.responses import Response, ResponsesResult
from chemometrics.studies.calibration.testing import Tests
from chemometrics.studies.models import tables as shared
from chemometrics.studies.models import wording
from chemometrics.studies.plotting import Line, Marks, Scatter
from chemometrics.studies.tables import Columns, Headline, columns_of

_OUTCOMES = {True: "passes", False: "fails", None: ""}


def agreement(response: Response, number: int, marks: Marks) -> Scatter:
    """Its predictions against its references. Responses count from 1."""
    key = f"Agreement {number}"
    measured = response.screen.measured
    ends = [np.nanmin(measured), np.nanmax(measured)]
    return Scatter(marks.cloud(key, measured, response.screen.predicted), Line.of(key, ends, ends))


def further_headlines(result: ResponsesResult) -> list[Headline]:
    """RPD, and what was excluded."""
    responses = result.responses
    return [
        *(
            Headline("RPD", one.rpd, f"{one.name}: its standard deviation over the error")
            for one in responses
        ),
        shared.excluded_count(result),
        *map(_rmsep_with_excluded, responses),
    ]


def headlines(response: Response) -> list[Headline]:
    """Its errors."""
    tested = counted(len(response.test.rows), "test sample")
    return [
        Headline("RMSECV", response.validation.rmse, response.name),
        Headline("Q2", response.validation.r2, response.name),
        Headline("RMSEP", response.test.rmse, f"{response.name}, in {tested}"),
    ]


def _rmsep_with_excluded(response: Response) -> Headline:
    errors = response.errors_with_excluded
    rows = len(errors.measured)
    if rows == len(response.test.rows):
        return Headline("RMSEP with the excluded", np.nan, f"{response.name}: none was taken from the test")
    return Headline("RMSEP with the excluded", errors.rmse, f"{response.name}, in {counted(rows, 'sample')}")


def verdicts(result: ResponsesResult) -> Columns:
    """On the whole row, and then on each of several responses."""
    by_response = wording.verdicts_by_response(result.predictor, result.predicted)
    further = [shared.verdict_column(result, texts, heading) for heading, texts in by_response.items()]
    return [shared.verdicts(result), *further]


def limits(result: ResponsesResult) -> Columns:
    """Each response's range, and the limits of its model."""
    responses = result.responses
    return columns_of(
        {
            "Limits by response": [response.name for response in responses],
            "Lowest": [response.ends[0] for response in responses],
            "Highest": [response.ends[1] for response in responses],
            "T2 limit": [shared.finite(response.distances.t2.limit) for response in responses],
            "Q limit": [shared.finite(response.distances.q.limit) for response in responses],
        }
    )


def predictions(response: Response) -> Columns:
    """A row that made the model has no interval, but shows its fit beside its validated prediction."""
    made_model = np.isin(np.arange(len(response.fitted)), response.calibration.rows)
    as_new = np.where(made_model, np.nan, response.fitted)
    return columns_of(
        {
            f"Measured {response.name}": response.screen.measured,
            f"Predicted {response.name}": response.screen.predicted,
            f"Lower {response.name}": as_new - response.half_widths,
            f"Upper {response.name}": as_new + response.half_widths,
            f"Fitted {response.name}": np.where(made_model, response.fitted, np.nan),
        }
    )


def _tests(title: str, result: ResponsesResult, by_response: list[Tests]) -> Columns:
    names = [response.name for response in result.responses]
    tests = [test for of_one in by_response for test in of_one.by_name.values()]
    return columns_of(
        {
            title: np.repeat(names, 3).tolist(),
            "Test": [name for of_one in by_response for name in of_one.by_name],
            "Value": [test.value for test in tests],
            "Limit": [test.limit for test in tests],
            "p": [test.p for test in tests],
            "Verdict": [_OUTCOMES[test.passes] for test in tests],
        }
    )


def validation_tests(result: ResponsesResult) -> Columns:
    """Of bias, slope and SEP."""
    return _tests("Validation tests", result, [response.tests for response in result.responses])


def tests_with_excluded(result: ResponsesResult) -> Columns:
    """The same, had no row been taken from the test."""
    return _tests(
        "With the excluded", result, [response.tests_with_excluded for response in result.responses]
    )
