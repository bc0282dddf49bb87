"""The charts of the PCA report."""

from chemometrics.core.labels import label_text
from chemometrics.reports.frame.drawing import Charts, Frame
from chemometrics.reports.kinds import _model_charts as shared
from chemometrics.reports.layout.charts import Chart, Series
from chemometrics.studies.pca.tables import PcaDrawn


def _charts(frame: Frame[PcaDrawn]) -> Charts:
    drawn = frame.drawn
    curves = {"Fitted": drawn.fitted, "Cross-validated": drawn.validated}
    explained = shared.by_count(frame, "Variance explained", "%", curves, shared.PERCENT)
    loadings = shared.by_variable(frame, "Loadings", "Loading", drawn.loadings[:2])
    from_one = slice(1, None)
    shares = Series(
        None, frame[drawn.backdrop.counts].part(from_one), frame[drawn.each_share].part(from_one), "bars"
    )
    return Charts(
        summary=[explained, loadings, *shared.maps(frame, drawn.maps)],
        components=[explained, Chart("Each component's share", "Component", "%", [shares])],
        variables=[loadings, *(shared.spectra(frame) or [_loading_map(frame)])],
    )


def _loading_map(frame: Frame[PcaDrawn]) -> Chart:
    first, second = frame.drawn.loadings[:2]
    names = frame.drawn.backdrop.variable_names.values
    labels = [label_text(name) for name in names] if len(names) <= shared.MOST_BARS else []
    points = Series(None, frame[first], frame[second], labels=labels)
    return Chart("Variables that vary together", first.heading, second.heading, [points])


SHEETS = shared.model_sheets(_charts)
