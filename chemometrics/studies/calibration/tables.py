"""The tables of a calibration by PLS, PCR or O-PLS."""

from dataclasses import dataclass

from chemometrics.studies.calibration import response_tables
from chemometrics.studies.calibration.result import CalibrationResult
from chemometrics.studies.models import tables as shared
from chemometrics.studies.models.structure import Structure, structure, suggestion
from chemometrics.studies.plotting import Marks, Scatter
from chemometrics.studies.tables import Column, Columns, Tables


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
    backdrop = shared.backdrop(result, result.counts.most)
    inner = structure(result)
    marks = shared.marks(result)
    drawn = [_drawn(result, place, marks) for place in range(len(result.responses))]
    predictions = [
        column for response in result.responses for column in response_tables.predictions(response)
    ]
    errors = [column for one in drawn for column in (one.rmsec, one.rmsecv, one.q2, one.rmsep)]
    agreements = [column for one in drawn for column in one.agreement.columns]
    return Tables(
        headlines=[
            suggestion(result),
            *(headline for response in result.responses for headline in response_tables.headlines(response)),
            shared.outlier_count(result),
        ],
        sections=[
            shared.limits_section(result),
            _intercepts(result),
            response_tables.validation_tests(result),
            *inner.sections,
            response_tables.tests_with_excluded(result),
            response_tables.limits(result),
        ],
        further_headlines=response_tables.further_headlines(result),
        samples=[
            *shared.sample_columns(result, predictions),
            *inner.maps.sample_columns,
            *response_tables.verdicts(result),
        ],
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


def _drawn(result: CalibrationResult, place: int, marks: Marks) -> ResponseDrawn:
    response = result.responses[place]
    name = response.name
    return ResponseDrawn(
        name=name,
        rmsec=Column(f"RMSEC {name}", response.calibration.rmse_by_count),
        rmsecv=Column(f"RMSECV {name}", response.validation.rmse_by_count),
        q2=Column(f"Q2 {name}", response.validation.r2_by_count),
        rmsep=Column(f"RMSEP {name}", response.test.rmse_by_count),
        agreement=response_tables.agreement(response, place + 1, marks),
        coefficients=Column(
            f"Coefficient {name}", result.samples.variables.spread(result.coefficients[place][1:])
        ),
    )


def _intercepts(result: CalibrationResult) -> Columns:
    return [
        Column("Intercepts", [response.name for response in result.responses]),
        Column("Intercept", [coefficients[0] for coefficients in result.coefficients]),
    ]
