"""The tables of a PCA."""

from dataclasses import dataclass

import numpy as np

from chemometrics.studies.models import tables as shared
from chemometrics.studies.pca.result import PcaResult
from chemometrics.studies.tables import Column, Columns, Headline, Tables


@dataclass(frozen=True)
class PcaDrawn:
    """The columns of its charts."""

    backdrop: shared.Backdrop
    maps: shared.Maps
    each_share: Column
    fitted: Column
    validated: Column
    loadings: Columns


def tabulate(result: PcaResult) -> Tables[PcaDrawn]:
    """Lay the result out."""
    scores = shared.numbered_scores(result, result.widest)
    P = result.samples.variables.spread(result.widest.P[:, : max(result.counts.used, 2)])
    fitted = 100 * result.calibration.by_count
    drawn = PcaDrawn(
        backdrop=shared.backdrop(result, result.counts.most),
        maps=shared.maps(result, scores),
        each_share=Column("Percent", np.diff(fitted, prepend=np.nan)),
        fitted=Column("Fitted, %", fitted),
        validated=Column("Cross-validated, %", 100 * result.validation.by_count),
        loadings=shared.numbered_columns(P, len(scores)),
    )
    rule = "The fewest components within 1% of the best validated share"
    return Tables(
        headlines=[
            Headline("Suggested", result.counts.suggested, rule, is_on_card=False),
            Headline("Explained, %", 100 * result.calibration.share, "Of X, in the calibration"),
            Headline("Q2", result.validation.share, "Of X, in cross-validation"),
            shared.outlier_count(result),
        ],
        sections=[shared.limits_section(result)],
        further_headlines=[shared.excluded_count(result)],
        samples=[*shared.sample_columns(result, []), *drawn.maps.sample_columns, shared.verdicts(result)],
        variables=drawn.backdrop.variables + drawn.loadings,
        components=[drawn.backdrop.counts, drawn.each_share, drawn.fitted, drawn.validated],
        plots=shared.plot_columns(drawn.backdrop, drawn.maps, []),
        drawn=drawn,
        data=shared.named_data(result),
        chosen=shared.chosen_settings(result),
        decided=shared.decided(result),
        outline=shared.outline(result),
        room=shared.room_needed(result, result.counts.most),
    )
