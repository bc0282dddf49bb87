"""The charts of a report that tells classes apart."""

from chemometrics.reports.frame.drawing import Charts, Frame
from chemometrics.reports.kinds import _model_charts as shared
from chemometrics.reports.layout.charts import Chart
from chemometrics.studies.discriminant.tables import ClassDrawn, DiscriminantDrawn


def _charts(frame: Frame[DiscriminantDrawn]) -> Charts:
    drawn = frame.drawn
    curves = {"Misclassified": drawn.misclassified}
    errors = shared.by_count(frame, "Misclassified in cross-validation", "Samples", curves, shared.FROM_ZERO)
    memberships = [_memberships(frame, one) for one in drawn.classes]
    coefficients = {one.name: one.coefficients for one in drawn.classes}
    return Charts(
        summary=[errors, memberships[0], *shared.maps(frame, drawn.structure.maps)],
        samples=memberships[1:],
        components=[errors],
        variables=shared.regression_variables(frame, drawn.structure, coefficients),
    )


def _memberships(frame: Frame[DiscriminantDrawn], one: ClassDrawn) -> Chart:
    series = [*shared.samples(frame, one.memberships.cloud), frame.line(one.memberships.line)]
    title = f"Membership of {one.name}"
    return Chart(title, "Row of the table", "Predicted, as new samples", series, shared.FROM_ZERO)


SHEETS = shared.model_sheets(_charts)
