"""The tables of an automatic calibration."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from chemometrics.averaging.average import Member
from chemometrics.averaging.search import MOST_MEMBERS
from chemometrics.core.arrays import counted
from chemometrics.studies.auto import wording
from chemometrics.studies.auto.result import AutoResult, Search
from chemometrics.studies.calibration import response_tables
from chemometrics.studies.calibration.responses import Response
from chemometrics.studies.declared import settings
from chemometrics.studies.models import tables as shared
from chemometrics.studies.plotting import Marks, Scatter
from chemometrics.studies.tables import Column, Columns, Headline, Holds, Tables, columns_of

PLAIN, BEST, LINEAR, FULL = COMPARED = ("Plain PLS", "Best single PLS", "Linear average", "Full average")
_MEMBER_HEADINGS = (
    "Response",
    "Member",
    "Preprocessing",
    "Window",
    "Ranges",
    "Scaling",
    "Shape",
    "Curvature",
    "Chosen, %",
)


@dataclass(frozen=True)
class ResponseDrawn:
    """The columns of one response's charts."""

    name: str
    agreement: Scatter
    comparison: Column
    importance: Column


@dataclass(frozen=True)
class AutoDrawn:
    """The columns of all the charts."""

    backdrop: shared.Backdrop
    distances: Scatter  # in the first response's model
    compared: Column
    responses: list[ResponseDrawn]


def tabulate(result: AutoResult) -> Tables[AutoDrawn]:
    """Lay the result out."""
    responses = result.responses
    backdrop = shared.backdrop(result, 0)
    marks = shared.marks(result)
    distances = shared.distance_map(responses[0].distances, marks)
    compared = Column("Comparison: model", COMPARED)
    drawn = [_drawn(result, place, marks) for place in range(len(responses))]
    predictions = [column for response in responses for column in response_tables.predictions(response)]
    by_response = list(zip(responses, result.searches, strict=True))
    return Tables(
        headlines=[
            *(line for response, search in by_response for line in _headlines(result, response, search)),
            shared.outlier_count(result),
        ],
        sections=[
            _comparison(result),
            response_tables.validation_tests(result),
            response_tables.tests_with_excluded(result),
            response_tables.limits(result),
        ],
        further_headlines=response_tables.further_headlines(result),
        samples=[
            *shared.sample_columns(result, predictions),
            *shared.distance_columns(responses[0].distances),
            *response_tables.verdicts(result),
            *(
                column
                for one in responses[1:]
                for column in shared.distance_columns(one.distances, f" {one.name}")
            ),
        ],
        variables=[*backdrop.variables, *(one.importance for one in drawn)],
        members=_members(result),
        plots=[
            *backdrop.plots,
            *distances.columns,
            compared,
            *(column for one in drawn for column in (one.comparison, *one.agreement.columns)),
        ],
        drawn=AutoDrawn(backdrop, distances, compared, drawn),
        data=shared.named_data(result),
        decided=shared.decided(result),
        outline=shared.outline(result),
        room=shared.room_needed(result, 0),
    )


def _errors(result: AutoResult, response: Response, search: Search) -> list[float]:
    """Of the models that are compared."""
    full = np.nan if result.is_linear else response.validation.rmse
    return [search.rivals.plain.rmsecv, search.rivals.error_of_best, search.linear_error, full]


def _drawn(result: AutoResult, place: int, marks: Marks) -> ResponseDrawn:
    response = result.responses[place]
    search = result.searches[place]
    return ResponseDrawn(
        name=response.name,
        agreement=response_tables.agreement(response, place + 1, marks),
        comparison=Column(f"Comparison {place + 1}", np.array(_errors(result, response, search))),
        importance=Column(
            f"Importance {response.name}", result.samples.variables.spread(search.validated.importance)
        ),
    )


def _headlines(result: AutoResult, response: Response, search: Search) -> list[Headline]:
    plain, best, linear, _ = _errors(result, response, search)
    components = counted(search.rivals.plain.components, "component")
    return [
        *response_tables.headlines(response),
        Headline(PLAIN, plain, f"{response.name}: its RMSECV, with {components}"),
        Headline(BEST, best, wording.to_type(result, search.rivals.best)),
        Headline(LINEAR, linear, f"{response.name}: RMSECV with Method {settings.LINEAR}"),
    ]


def _comparison(result: AutoResult) -> Columns:
    names: list[str] = []
    errors: list[float] = []
    notes: list[str] = []
    for response, search in zip(result.responses, result.searches, strict=True):
        best = search.rivals.best
        flattered = f"Its own report shows {best.rmsecv:.4g}, which the choice among many flatters"
        names += [f"{response.name}: {model}" for model in COMPARED]
        errors += _errors(result, response, search)
        notes += [
            wording.to_type(result, search.rivals.plain),
            f"{wording.to_type(result, best)}. {flattered}",
            "",
            "",
        ]
    return columns_of({"On the same folds": names, "RMSECV": errors, "Settings of a PLS report": notes})


def _members(result: AutoResult) -> Columns:
    """Each response has the same number of rows, so that an edit moves none."""
    rows: list[list[Any]] = []
    for response, search in zip(result.responses, result.searches, strict=True):
        members = search.validated.average.members
        rows += [
            [response.name, number, *_member_cells(result, member), _chosen(search, member)]
            for number, member in enumerate(members, 1)
        ]
        rows += [[""] * len(_MEMBER_HEADINGS)] * (MOST_MEMBERS - len(members))
    return [
        Column(heading, cells, Holds.WORDS if heading in ("Preprocessing", "Ranges") else Holds.VALUES)
        for heading, *cells in zip(_MEMBER_HEADINGS, *rows, strict=True)
    ]


def _member_cells(result: AutoResult, member: Member) -> list[Any]:
    """Its preprocessing, window, ranges, scaling, shape and curvature."""
    view = member.view
    return [
        wording.steps(result, view),
        view.window if view.has_window else "",
        wording.ranges(result, view),
        settings.SCALING.values.in_words(int(view.scaling)),
        member.shape,
        member.curvature,
    ]


def _chosen(search: Search, member: Member) -> int:
    return round(100 * search.validated.nested.shares.get(member.view, 0))
