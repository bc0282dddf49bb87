"""What the studies of PCA, PLS and O-PLS share: the components, the distances and their flags."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.projection.latent import Latent
from chemometrics.projection.limits import t2_ellipse
from chemometrics.projection.validation.cross_validation import LeftOut
from chemometrics.studies.findings import Findings, Marks, line, some, worst_first
from chemometrics.studies.predictor import Predictor, Space
from chemometrics.studies.samples import CALIBRATION, PREDICT, TEST, Prepared, Samples
from chemometrics.studies.screening import Flags, distance_limit, far_distance, far_limit
from chemometrics.studies.settings import Settings

MOST_SCORES = 10  # in the table of samples
_ELLIPSE_POINTS = 37


def asked_count(settings: Settings, samples: Samples, usual_most: int) -> tuple[int | None, int]:
    """The setting Components, and the most to compare."""
    count = settings.count("Components", 1, 999)
    if samples.room.components and (count or 0) > samples.room.components:
        raise ChemometricsError(
            f"Components is {count}, and the sheets were made for {samples.room.components}: press Refresh."
        )
    return count, samples.room.components or max(usual_most, (count or 0) + 2)


def check_supported(count: int | None, most: int, kind: str = "component") -> None:
    if most < (count or 1):
        raise ChemometricsError(
            f"These data support only {counted(max(most, 0), kind)}"
            + (f"; Components is {count}." if count else ".")
        )


def first_counts(found: LeftOut, count: int) -> LeftOut:
    return replace(
        found, predicted=found.predicted[: count + 1], t2=found.t2[: count + 1], q=found.q[: count + 1]
    )


def far_alpha(samples: Samples, tests: int) -> float:
    """Shared out, so that a study of ordinary samples shows an outlier with a risk near Alpha."""
    return samples.alpha / tests / np.isin(samples.roles, (CALIBRATION, TEST)).sum()


def distance_limits(samples: Samples, out: LeftOut) -> Floats:
    return np.array([distance_limit(each[-1], samples.alpha) for each in (out.t2, out.q)])


def judge_distances(
    samples: Samples,
    found: Findings,
    flags: Flags,
    results: dict,
    out: LeftOut,
    among: np.ndarray,
    tests: int,
) -> None:
    """`out` is of these of the calibration's rows, whose own distances it replaces in `results`."""
    limits, fars = distance_limits(samples, out), []
    for name, values, limit, meaning in zip(
        ("T2", "Q"),
        (out.t2[-1], out.q[-1]),
        limits,
        ("far out within the model", "far from the model"),
        strict=True,
    ):
        results[name][samples.own[among]] = values
        fars.append(
            max(limit, far_limit(values, samples.groups[among], far_distance, far_alpha(samples, tests)))
        )
        # To drop a test sample only for being unlike the calibration would flatter the test.
        reason = _times(name, results[name] / limit, meaning)
        flags.judge(results[name], limit, fars[-1], reason, excuse=samples.roles == TEST)
    shown_limits, shown_fars = (np.where(np.isinf(each), np.nan, each) for each in (limits, fars))
    found.sections["Limits"] = {"Limits": ["T2", "Q"], "Limit": shown_limits, "Outlier limit": shown_fars}
    found.plots |= line(
        "Distances", [0, limits[0], limits[0]], np.nan_to_num(shown_limits[1]) * np.array([1, 1, 0])
    )


def _times(name: str, ratios: Floats, meaning: str) -> Callable[[int], str]:
    return lambda row: f"{meaning}: {name} is {ratios[row]:.1f} times its limit"


def conclude(samples: Samples, prepared: Prepared, found: Findings, flags: Flags) -> Marks:
    """The count of outliers, the verdicts on the samples, and the columns that start their table."""
    outliers, to_predict = flags.outliers & (samples.roles != PREDICT), samples.roles == PREDICT
    doubtful = to_predict & (flags.severity > 0)
    names = [samples.names[row] for row in worst_first(flags.severity * outliers)]
    found.headlines.append(("Outliers", len(names), "The Samples sheet gives the reasons"))
    advice = f"Check {counted(len(names), 'outlier')} ({some(names)}); to leave one out, give it the role"
    strange = (
        f" The calibration does not cover {counted(int(flags.excused.sum()), 'test sample')}, by T2 or Q."
    )
    found.verdicts.append(
        (f"{advice} exclude." if names else "No sample is an outlier.") + strange * bool(flags.excused.any())
    )
    others = [samples.names[row] for row in worst_first(flags.severity * doubtful)]
    count = int(to_predict.sum()) - len(prepared.reasons)
    found.verdicts.append(
        f"Of {counted(count, 'sample')} to predict, {len(others)} unlike the calibration ({some(others)}): "
        "do not trust those results."
        if others
        else f"{counted(count, 'sample')} to predict, all within the limits." * bool(count)
    )
    columns = flags.columns()
    for row, reason in prepared.reasons.items():
        columns["Flag"][row], columns["Reason"][row] = "no result", reason
    found.samples = samples.row_columns() | found.samples | columns
    return samples.marks(worst_first(flags.severity * (outliers | doubtful)))


def add_maps(
    samples: Samples, found: Findings, marks: Marks, results: dict, scores: dict[str, Floats]
) -> None:
    """The distances and the first two of `scores`, as columns and as charts."""
    found.samples |= {"T2": results["T2"], "Q": results["Q"], **scores}
    x, y = list(scores.values())[:2]
    own = np.column_stack([x, y])[samples.own]
    ellipse = (
        np.full((1, 2), np.nan) if np.isnan(own).any() else t2_ellipse(own, samples.alpha, _ELLIPSE_POINTS)
    )
    found.plots |= (
        marks.cloud("Scores", x, y)
        | line("Scores", *ellipse.T)
        | marks.cloud("Distances", results["T2"], results["Q"])
    )


def numbered_scores(model: Latent, X: Floats, count: int, most: int) -> dict[str, Floats]:
    """Of the components in use, and at least the two of a plot."""
    T, known = np.full((len(X), max(2, min(most, MOST_SCORES))), np.nan), ~np.isnan(X[:, 0])
    shown_count = min(max(count, 2), T.shape[1], model.components)
    T[known, :shown_count] = model.scores(X[known])[:, :shown_count]
    return {f"PC{place}": column for place, column in enumerate(T.T, 1)}


def bare_predictor(
    task: str, samples: Samples, prepared: Prepared, models: list[Latent], limits: Floats
) -> Predictor:
    """Without outputs."""
    sizes, none = (
        np.array([len(model.T) for model in models], float),
        np.empty((1 + sum(model.components for model in models), 0)),
    )
    return Predictor(
        task,
        samples.variables,
        samples.used,
        prepared.recipe,
        (),
        [*map(Space.of, models)],
        sizes,
        np.atleast_2d(limits),
        none,
        none,
    )
