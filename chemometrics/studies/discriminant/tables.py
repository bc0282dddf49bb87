"""The tables of a discriminant analysis."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.studies.declared.roles import TEST
from chemometrics.studies.discriminant.result import Classified, DiscriminantResult
from chemometrics.studies.models import tables as shared
from chemometrics.studies.models.structure import Structure, structure, suggestion
from chemometrics.studies.models.wording import PREDICTED_CLASS
from chemometrics.studies.plotting import Line, Marks, Scatter
from chemometrics.studies.tables import Column, Columns, Headline, Tables


@dataclass(frozen=True)
class ClassDrawn:
    """The columns of one modelled class's charts."""

    name: str
    memberships: Scatter
    coefficients: Column


@dataclass(frozen=True)
class DiscriminantDrawn:
    """The columns of all the charts."""

    backdrop: shared.Backdrop
    structure: Structure
    misclassified: Column
    classes: list[ClassDrawn]


def tabulate(result: DiscriminantResult) -> Tables[DiscriminantDrawn]:
    """Lay the result out."""
    samples = result.samples
    backdrop = shared.backdrop(result, result.counts.most)
    inner = structure(result)
    marks = shared.marks(result)
    drawn = [_drawn(result, place, marks) for place in result.modelled]
    misclassified = Column("Misclassified", result.wrong_by_count)
    predictions = [Column(PREDICTED_CLASS, result.predicted_classes)]
    for name, values in zip(samples.class_names, result.memberships.T, strict=True):
        predictions.append(Column(f"Membership {name}", values))
    Y = samples.members[:, result.modelled].astype(float)
    return Tables(
        headlines=_headlines(result),
        sections=[
            _confusion("Cross-validation", result.validation, samples.class_names),
            _confusion("Test", result.test, samples.class_names),
            shared.limits_section(result),
            *inner.sections,
        ],
        further_headlines=shared.excluded_of_classes(
            result, result.test.rows, result.test.wrong, result.excluded_wrongly
        ),
        samples=[
            *shared.sample_columns(result, predictions),
            *inner.maps.sample_columns,
            shared.verdicts(result),
        ],
        variables=[*backdrop.variables, *(one.coefficients for one in drawn), *inner.variables],
        components=[
            backdrop.counts,
            Column("RMSECV", result.rmsecv_by_count),
            Column("Q2", result.q2_by_count),
            misclassified,
            *inner.components,
        ],
        plots=shared.plot_columns(
            backdrop, inner.maps, [column for one in drawn for column in one.memberships.columns]
        ),
        drawn=DiscriminantDrawn(backdrop, inner, misclassified, drawn),
        data=shared.named_data(result)
        | {"Ycal": Y[samples.calibration_rows], "Ytest": Y[samples.rows_of(TEST)]},
        chosen=shared.chosen_settings(result),
        decided=shared.decided(result),
        outline=shared.outline(result),
        room=shared.room_needed(result, result.counts.most),
    )


def _drawn(result: DiscriminantResult, place: int, marks: Marks) -> ClassDrawn:
    name = result.samples.class_names[place]
    key = f"Membership {place + 1}"
    height = len(result.samples)
    return ClassDrawn(
        name=name,
        memberships=Scatter(
            marks.cloud(key, np.arange(1.0, height + 1), result.memberships[:, place]),
            Line.of(key, [0, height], [0.5, 0.5]),
        ),
        coefficients=Column(
            f"Coefficient {name}", result.samples.variables.spread(result.coefficients[:, place])
        ),
    )


def _headlines(result: DiscriminantResult) -> list[Headline]:
    validation = result.validation
    test = result.test
    tested = counted(len(test.rows), "test sample")
    validated = counted(len(validation.rows), "sample")
    return [
        suggestion(result),
        Headline("RMSECV", validation.rmse, "Of the 0/1 memberships"),
        Headline("Q2", result.q2_by_count[result.counts.used], "Of the 0/1 memberships"),
        Headline("RMSEP", test.rmse, f"The same, in {tested}"),
        Headline("Misclassified", validation.wrong, f"Of {validated}, in cross-validation"),
        Headline("Misclassified", test.wrong if test.rows.size else np.nan, f"Of {tested}"),
        *(
            Headline("Sensitivity, %", 100 * share, f"{name}, in cross-validation")
            for name, share in zip(result.samples.class_names, validation.sensitivities, strict=True)
        ),
        shared.outlier_count(result),
    ]


def _confusion(title: str, part: Classified, class_names: list[str]) -> Columns:
    return [
        Column(f"{title}: true class", class_names),
        *(Column(f"As {name}", counts) for name, counts in zip(class_names, part.confusion.T, strict=True)),
        Column("Sensitivity, %", 100 * part.sensitivities),
        Column("Specificity, %", 100 * part.specificities),
    ]
