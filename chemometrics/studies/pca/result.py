"""The numbers of a PCA."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.cache import Cache
from chemometrics.core.errors import ChemometricsError
from chemometrics.projection import diagnostics
from chemometrics.projection.calibration import Calibration, Relearn
from chemometrics.projection.latent import Latent
from chemometrics.projection.pca import PCA, fit_pca
from chemometrics.projection.validation.cross_validation import LeftOut, left_out
from chemometrics.projection.validation.folds import Folds
from chemometrics.studies.declared import settings
from chemometrics.studies.given import Given
from chemometrics.studies.models import counts
from chemometrics.studies.models.distances import Distances, yardstick
from chemometrics.studies.models.excluded import predict_excluded
from chemometrics.studies.models.predictor import LinearPredictor
from chemometrics.studies.models.preparing import Prepared, prepare
from chemometrics.studies.models.regressions import Counts
from chemometrics.studies.models.result import LatentResult
from chemometrics.studies.models.samples import Samples, read_samples
from chemometrics.studies.models.screening import Screening

_USUAL_MOST = 10
_NEAR_BEST = 0.01  # of Q2


@dataclass(frozen=True)
class Explained:
    """The share of X's variation that 0, 1, ... components account for, in one set of rows."""

    by_count: Floats
    count: int  # in use

    @property
    def share(self) -> float:
        """With the components in use."""
        return float(self.by_count[self.count])


@dataclass(frozen=True, eq=False, kw_only=True)
class PcaResult(LatentResult):
    """A model of X alone."""

    widest: Latent  # with more components than are compared, so that there are two to draw
    calibration: Explained
    validation: Explained


# Most edits, and the second pass that makes a report, leave the calibration as it was.
_remembered = Cache(most_bytes=200_000_000)
_fitted = _remembered(fit_pca)


@_remembered
def _validated(
    X: Floats, widest: int, most: int, scaling: int, folds: Folds, relearn: Relearn | None
) -> tuple[Floats, LeftOut]:
    """Q2 for each number of components, and the rows as left out."""
    model = _fitted(X, widest, scaling).first(most)
    press = np.zeros(most + 1)
    every_count = left_out(
        Calibration(X, most, scaling, relearn=relearn).with_model(model), folds, press=press
    )
    return 1 - press / press[0], every_count


@dataclass(frozen=True, eq=False)
class Components:
    """A PCA of the calibration, and its validation."""

    widest: PCA
    counts: Counts
    q2: Floats  # by the number of components
    left_out: LeftOut  # with those in use

    @property
    def model(self) -> Latent:
        """With the components in use."""
        return self.widest.first(self.counts.used)


def components_of(
    given: Given, samples: Samples, prepared: Prepared, suggested: int | None = None
) -> Components:
    """As many as are asked for, or else as are suggested; by default, by validation."""
    asked = counts.asked_count(given)
    X = prepared.X[samples.calibration_rows]
    most_asked = counts.most_to_compare(given, max(_USUAL_MOST, (suggested or 0) + 2))
    widest = _fitted(X, most_asked + 1, prepared.scaling)
    if widest.components < 2:
        raise ChemometricsError(
            "X varies in only one direction, so it has no score plot. Use the function Regress."
        )
    most = min(widest.components - 1, len(X) - 3)  # Q needs a residual
    counts.check_supported(asked, most)

    q2, every_count = _validated(
        X, most_asked + 1, most, prepared.scaling, samples.folding.folds(), prepared.relearn
    )
    suggested = min(suggested or int(np.argmax(q2[1:] >= q2[1:].max() - _NEAR_BEST)) + 1, most)
    count = asked or suggested
    return Components(
        widest, Counts(used=count, suggested=suggested, most=most), q2, counts.up_to(every_count, count)
    )


def scores_predictor(
    samples: Samples, prepared: Prepared, model: Latent, distances: Distances
) -> LinearPredictor:
    """What gives a new row's scores, T2 and Q."""
    count = model.components
    return LinearPredictor(
        variables=samples.variables.names,
        used=samples.variables.used,
        recipe=prepared.recipe,
        outputs=[f"PC{number}" for number in range(1, count + 1)],
        spaces=[distances.space_of(model)],
        slopes=np.vstack([np.zeros(count), np.linalg.inv(model.whitening)]),
    )


def calculate(given: Given) -> PcaResult:
    """Fit and validate the components, and screen every row."""
    samples = read_samples(given)
    prepared = prepare(given, samples)
    alpha = given.settings[settings.ALPHA]
    components = components_of(given, samples, prepared)
    model = components.model
    count = components.counts.used
    measure = yardstick(samples, prepared, alpha, tests=2, by_class=False)
    distances = measure.distances(model, components.left_out, samples.calibration_rows)
    predictor = scores_predictor(samples, prepared, model, distances)
    explained = diagnostics.explained(components.widest.first(components.counts.most))["Cumulative"]
    return PcaResult(
        samples=samples,
        prepared=prepared,
        alpha=alpha,
        room=given.room,
        predictor=predictor,
        predicted=predictor.of_prepared(prepared.X, prepared.reasons),
        screening=Screening(samples, prepared, [distances.t2, distances.q, measure.apart]),
        excluded=predict_excluded(samples, predictor, distances),
        counts=components.counts,
        distances=distances,
        widest=components.widest,
        calibration=Explained(np.r_[0, explained / 100], count),
        validation=Explained(components.q2, count),
    )
