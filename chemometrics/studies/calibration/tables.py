"""The tables of a calibration."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.calibration.result import CalibrationResult, Response
from chemometrics.studies.calibration.testing import Tests
from chemometrics.studies.models import tables as shared
from chemometrics.studies.models import wording
from chemometrics.studies.models.structure import Structure, structure, suggestion
from chemometrics.studies.plotting import Line, Marks, Scatter
from chemometrics.studies.tables import Column, Columns, Headline, Tables, columns_of

_OUTCOMES = {True: "passes", False: "fails", None: ""}


@dataclass(frozen=True)
class ResponseDrawn:
    """The columns of one response's charts."""

    name: str
    rmsec: Column
    rmsecv: Column
    q2: Column
    rmsep: Column
    agreement: Scatter
    coefficients: Column


@dataclass(frozen=True)
class CalibrationDrawn:
    """The columns of all the charts."""

    backdrop: shared.Backdrop
    structure: Structure
    responses: list[ResponseDrawn]


def tabulate(result: CalibrationResult) -> Tables[CalibrationDrawn]:
    """Lay the result out."""
    responses = result.responses
    backdrop = shared.backdrop(result, result.counts.most)
    inner = structure(result)
    marks = shared.marks(result)
    drawn = [_drawn(result, response, number, marks) for number, response in enumerate(result.responses, 1)]
    predictions = [column for response in result.responses for column in _predictions(response)]
    errors = [column for one in drawn for column in (one.rmsec, one.rmsecv, one.q2, one.rmsep)]
    agreements = [column for one in drawn for column in one.agreement.columns]
    return Tables(
        headlines=[
            suggestion(result),
            *(headline for response in result.responses for headline in _headlines(response)),
            shared.outlier_count(result),
        ],
        sections=[
            shared.limits_section(result),
            _intercepts(result),
            _tests("Validation tests", result, [one.tests for one in responses]),
            *inner.sections,
            _tests("With the excluded", result, [one.tests_with_excluded for one in responses]),
            _limits(result),
        ],
        further_headlines=[
            *(
                Headline("RPD", one.rpd, f"{one.name}: its standard deviation over the error")
                for one in responses
            ),
            shared.excluded_count(result),
            *(_rmsep_with_excluded(response) for response in responses),
        ],
        samples=[*shared.sample_columns(result, predictions), *inner.maps.sample_columns, *_verdicts(result)],
        variables=[*backdrop.variables, *(one.coefficients for one in drawn), *inner.variables],
        components=[backdrop.counts, *errors, *inner.components],
        plots=shared.plot_columns(backdrop, inner.maps, agreements),
        drawn=CalibrationDrawn(backdrop, inner, drawn),
        data=shared.named_data(result),
        chosen=shared.chosen_settings(result),
        decided=shared.decided(result),
        outline=shared.outline(result),
        room=shared.room_needed(result, result.counts.most),
    )


def _drawn(result: CalibrationResult, response: Response, number: int, marks: Marks) -> ResponseDrawn:
    name = response.name
    key = f"Agreement {number}"
    measured = response.screen.measured
    ends = [np.nanmin(measured), np.nanmax(measured)]
    return ResponseDrawn(
        name=name,
        rmsec=Column(f"RMSEC {name}", response.calibration.rmse_by_count),
        rmsecv=Column(f"RMSECV {name}", response.validation.rmse_by_count),
        q2=Column(f"Q2 {name}", response.validation.r2_by_count),
        rmsep=Column(f"RMSEP {name}", response.test.rmse_by_count),
        agreement=Scatter(marks.cloud(key, measured, response.screen.predicted), Line.of(key, ends, ends)),
        coefficients=Column(
            f"Coefficient {name}", result.samples.variables.spread(response.coefficients[1:])
        ),
    )


def _headlines(response: Response) -> list[Headline]:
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


def _verdicts(result: CalibrationResult) -> Columns:
    by_response = wording.verdicts_by_response(result.predictor, result.predicted)
    further = [shared.verdict_column(result, texts, heading) for heading, texts in by_response.items()]
    return [shared.verdicts(result), *further]


def _limits(result: CalibrationResult) -> Columns:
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


def _predictions(response: Response) -> Columns:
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


def _intercepts(result: CalibrationResult) -> Columns:
    return [
        Column("Intercepts", [response.name for response in result.responses]),
        Column("Intercept", [response.coefficients[0] for response in result.responses]),
    ]


def _tests(title: str, result: CalibrationResult, by_response: list[Tests]) -> Columns:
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
