"""Why a sample is flagged: the variables that add most to its distances from the model."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.labels import label_text
from chemometrics.studies.models.predictor import UNLIKE, Predicted, Predictor, SimcaPredictor, Verdict
from chemometrics.studies.models.variables import axis_of

WHY = "Most unusual at"
MOST_DRAWN = 12
_EXPLAINED = UNLIKE | Verdict.OUT_OF_RANGE | Verdict.NO_CLASS | Verdict.BETWEEN_CLASSES
_MOST_NAMED = 3
_WORTH_NAMING = 0.25  # of the greatest contribution
_PEAKS_APART = 40  # two peaks lie at least this share of a spectrum apart


@dataclass(frozen=True, eq=False)
class Explanation:
    """One flagged sample. The arrays have an entry for each variable that the model sees."""

    row: int  # among all the predictions
    severity: float
    values: Floats
    shares: Floats  # of its distance, in %


def explain(
    predictor: Predictor, raw: Floats, predicted: Predicted, first_row: int
) -> tuple[list[str], list[Explanation]]:
    """For each row its most unusual variables, if it is flagged; and the worst rows in full."""
    texts = [""] * len(raw)
    rows = np.flatnonzero([bool(verdict & _EXPLAINED) for verdict in predictor.verdicts(predicted)])
    if not rows.size:
        return texts, []
    ratios = np.stack([predicted.t2[rows], predicted.q[rows]], axis=2) / predictor.limits
    distances = ratios.sum(axis=2)
    places = distances.argmin(axis=1) if isinstance(predictor, SimcaPredictor) else distances.argmax(axis=1)
    values = predictor.as_modelled(raw[rows])
    X, _ = predictor.recipe.apply_each(values)
    shares = np.empty_like(X)
    for place in np.unique(places).tolist():
        these = places == place
        of_t2, of_q = predictor.contributions(X[these], place)
        t2_ratio, q_ratio = ratios[these, place].T
        shares[these] = _as_shares(
            np.where((q_ratio > np.minimum(t2_ratio, 1))[:, None], of_q, of_t2.clip(min=0))
        )
    for row, text in zip(rows.tolist(), _peaks(predictor, shares), strict=True):
        texts[row] = text
    severities = distances[np.arange(len(rows)), places]
    worst = np.argsort(-severities, kind="stable")[:MOST_DRAWN]
    return texts, [
        Explanation(first_row + int(rows[at]), severities[at], values[at], shares[at]) for at in worst
    ]


def _as_shares(contributions: Floats) -> Floats:
    totals = contributions.sum(axis=1, keepdims=True)
    return 100 * contributions / np.where(totals > 0, totals, 1.0)


def _peaks(predictor: Predictor, shares: Floats) -> list[str]:
    names = predictor.modelled_variables
    reach = 0 if axis_of(names) is None else len(names) // _PEAKS_APART
    columns = np.arange(len(names))
    least = _WORTH_NAMING * shares.max(axis=1)
    left = shares.copy()
    named: list[list[str]] = [[] for _ in shares]
    for _ in range(_MOST_NAMED):
        peaks = left.argmax(axis=1)
        for row in np.flatnonzero(left.max(axis=1) > least).tolist():
            name = names[peaks[row]]
            named[row].append(f"{name:.6g}" if isinstance(name, float) else label_text(name))
        left[np.abs(columns - peaks[:, None]) <= reach] = 0.0
    return ["; ".join(parts) for parts in named]
