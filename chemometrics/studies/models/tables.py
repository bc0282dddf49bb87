"""The parts of the tables that every model's study shares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.projection.latent import Latent
from chemometrics.projection.limits import t2_ellipse
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.forms import Outline
from chemometrics.studies.declared.roles import CALIBRATION, CLASS, PREDICT, ROLE, SAMPLE, SCAN_OF, TEST
from chemometrics.studies.declared.values import Cell
from chemometrics.studies.given import Room
from chemometrics.studies.models import wording
from chemometrics.studies.models.distances import Distances
from chemometrics.studies.models.result import LatentResult, ModelResult
from chemometrics.studies.plotting import Group, Line, Marks, Scatter
from chemometrics.studies.tables import Column, Columns, Headline, Holds, columns_of, spread_over

MOST_SCORES = 10  # in the table of samples
_MOST_COLOURS = 6
_CURVES = 12
_CURVE_POINTS = 400
_ELLIPSE_POINTS = 37


@dataclass(frozen=True)
class Spectra:
    """Some of the calibration's, thinned for drawing."""

    x: Column
    raw: Columns
    preprocessed: Columns


@dataclass(frozen=True)
class Backdrop:
    """What the charts of any model need, beside its own results."""

    class_names: Column
    spectra: Spectra | None
    variable_names: Column
    positions: Column  # of the variables
    counts: Column  # of components, from 0

    @property
    def plots(self) -> Columns:
        """The first columns of the table of plots."""
        if self.spectra is None:
            return [self.class_names]
        return [self.class_names, self.spectra.x, *self.spectra.raw, *self.spectra.preprocessed]

    @property
    def variables(self) -> Columns:
        """The first columns of the table of variables."""
        return [self.variable_names, self.positions]


def backdrop(result: ModelResult, most_components: int) -> Backdrop:
    """With numbers of components up to the most."""
    variables = result.samples.variables
    class_names = result.samples.class_names
    spare_names = [" "] * max(result.room.classes - len(class_names), 1)
    positions = np.arange(1.0, len(variables.names) + 1) if variables.axis is None else variables.axis
    return Backdrop(
        class_names=Column("Classes", [*class_names, *spare_names]),
        spectra=None if variables.axis is None else _spectra(result, variables.axis),
        variable_names=Column("Variable", variables.names),
        positions=Column("Position", positions),
        counts=Column("PC", np.arange(most_components + 1.0)),
    )


def _spectra(result: ModelResult, axis: Floats) -> Spectra:
    samples = result.samples
    picked = np.linspace(0, len(samples.calibration_rows) - 1, _CURVES).round().astype(int)
    stride = -(-len(axis) // _CURVE_POINTS)

    def curves(key: str, X: Floats) -> Columns:
        return [
            Column(f"Spectra: {key} {number}", samples.variables.spread(X[row])[::stride])
            for number, row in enumerate(samples.calibration_rows[picked], 1)
        ]

    return Spectra(
        Column("Spectra: x", axis[::stride]),
        curves("Raw", samples.raw),
        curves("Preprocessed", result.prepared.X),
    )


def marks(result: ModelResult) -> Marks:
    """The calibration is drawn by class, if there are few."""
    samples = result.samples
    calibrates = samples.roles == CALIBRATION
    slots = result.room.classes or len(samples.class_names)
    groups = []
    if 1 < slots <= _MOST_COLOURS:
        for place in range(slots):
            is_member = np.isin(samples.classes, samples.class_names[place : place + 1])
            groups.append((Group.CLASS, calibrates & is_member))
        calibrates = calibrates & ~np.isin(samples.classes, samples.class_names[:slots])
    groups += [
        (Group.CALIBRATION, calibrates),
        (Group.TEST, samples.roles == TEST),
        (Group.TO_PREDICT, samples.roles == PREDICT),
    ]
    return Marks(groups, result.screening.marked, samples.names)


def sample_columns(result: ModelResult, results: Columns) -> Columns:
    """Each row's name and role, the study's own results, and the flag with its reason."""
    samples = result.samples
    has_content = samples.records.has_content
    columns = [
        Column(SAMPLE, np.where(has_content, samples.names, "")),
        Column(ROLE, np.where(has_content, samples.roles, "")),
    ]
    if samples.records.find(CLASS) is not None:
        columns.append(Column(CLASS, samples.classes))
    return [
        *columns,
        *results,
        Column("Flag", [flag.value for flag in result.screening.flags], Holds.FLAGS),
        Column("Reason", wording.reasons(result.screening), Holds.REASONS),
    ]


def outlier_count(result: ModelResult) -> Headline:
    """The last headline of every model."""
    return Headline(
        "Outliers",
        len(result.screening.outliers),
        "The Samples sheet gives the reasons",
        is_alarm=True,
        about_on_card="Left in the calibration or the test",
    )


def excluded_count(result: ModelResult) -> Headline:
    """What was set aside stays in view."""
    return Headline("Excluded", len(result.samples.excluded_rows), "Rows that were set aside")


def excluded_of_classes(
    result: ModelResult, test_rows: np.ndarray, wrong_tests: int, is_wrong: np.ndarray
) -> list[Headline]:
    """Their count, and the test with them. `is_wrong` has an entry for each that has a result."""
    aside = result.excluded
    joins = aside.may_have_been_tested & (result.samples.classes[aside.rows] != "")
    label = "Wrong with the excluded"
    if not joins.any():
        return [excluded_count(result), Headline(label, np.nan, "None was taken from the test")]
    about = (
        f"Of {counted(len(test_rows) + joins.sum(), 'sample')}; without them, {wrong_tests} of "
        f"{len(test_rows):,}"
    )
    return [excluded_count(result), Headline(label, wrong_tests + int(is_wrong[joins].sum()), about)]


def verdict_column(result: ModelResult, texts: Sequence[str], heading: str = wording.VERDICT) -> Column:
    """For the rows to test and to predict, what `predict` says of them."""
    is_new = np.isin(result.samples.roles, (TEST, PREDICT))
    return Column(heading, np.where(is_new, texts, ""), Holds.VERDICTS)


def verdicts(result: ModelResult) -> Column:
    """That of all the model's outputs together."""
    return verdict_column(result, wording.verdict_texts(result.predictor, result.predicted))


def decided(result: ModelResult) -> dict[str, list[str]]:
    """The column Scan of, where names alone do not tell the samples. A doubt leaves its cells to the user."""
    samples = result.samples
    scans = samples.scans
    if not (scans.are_inferred or scans.doubt or samples.records.find(SCAN_OF) is not None):
        return {}
    is_known = np.isin(samples.roles, (CALIBRATION, TEST)) & (not scans.doubt)
    return {SCAN_OF: np.where(is_known, samples.scan_of, "").tolist()}


def named_data(result: ModelResult) -> dict[str, Any]:
    """The rows of each role, for the user's own formulas."""
    samples = result.samples
    folding = samples.folding
    test_rows = samples.rows_of(TEST)
    data = {
        "Ycal": samples.Y[samples.calibration_rows],
        "Ytest": samples.Y[test_rows],
        "Folds": 1.0 + (folding.samples if folding.labels is None else folding.labels),
        "Classes": list(samples.classes[samples.calibration_rows]),
        "TestClasses": list(samples.classes[test_rows]),
    }
    for name, role in (("Xcal", CALIBRATION), ("Xtest", TEST), ("Xnew", PREDICT)):
        rows = np.intersect1d(samples.rows_of(role), result.prepared.usable_rows)
        data[name] = result.prepared.X[rows]
        data[f"{name}Raw"] = samples.raw[rows]
    return data


def outline(result: ModelResult) -> Outline:
    """What decides the report's yellow cells."""
    samples = result.samples
    return Outline(samples.responses, samples.class_names, samples.folding.labels is not None)


def room_needed(result: ModelResult, most_components: int) -> Room:
    """What the sheets must have cells for."""
    samples = result.samples
    return Room(
        variables=len(samples.variables.names),
        components=most_components,
        classes=len(samples.class_names),
        responses=len(samples.responses),
    )


def chosen_preprocessing(result: ModelResult) -> dict[str, Cell]:
    """What the settings Window and Scaling came to."""
    prepared = result.prepared
    return {settings.WINDOW.label: prepared.recipe.window, settings.SCALING.label: prepared.scaling}


def chosen_settings(result: LatentResult) -> dict[str, Cell]:
    """Those, and Components."""
    return chosen_preprocessing(result) | {settings.COMPONENTS.label: result.counts.used}


def limits_section(result: LatentResult) -> Columns:
    """The limits of T2 and Q."""
    screens = (result.distances.t2, result.distances.q)
    return columns_of(
        {
            "Limits": ["T2", "Q"],
            "Limit": [finite(screen.limit) for screen in screens],
            "Outlier limit": [finite(screen.outlier_limit) for screen in screens],
        }
    )


def finite(limit: float) -> float:
    """No limit is no value."""
    return limit if limit < np.inf else np.nan


def numbered_scores(result: LatentResult, model: Latent) -> Columns:
    """Of the components in use, and at least the two of a plot. Further columns wait for more."""
    width = max(2, min(result.room.components or result.counts.most, MOST_SCORES))
    shown = min(max(result.counts.used, 2), width, model.components)
    rows = result.prepared.usable_rows
    scores = spread_over(len(result.samples), rows, model.scores(result.prepared.X[rows])[:, :shown])
    return numbered_columns(scores, width)


def numbered_columns(matrix: Floats, width: int) -> Columns:
    """PC1, PC2, ..., up to the width; those that the matrix lacks are empty."""
    return [
        Column(
            f"PC{place + 1}", matrix[:, place] if place < matrix.shape[1] else np.full(len(matrix), np.nan)
        )
        for place in range(width)
    ]


@dataclass(frozen=True)
class Maps:
    """Where the samples lie in a model, and how far from it."""

    axes: tuple[str, str]  # the names of the two scores drawn
    scores: Scatter
    distances: Scatter
    sample_columns: Columns


def maps(result: LatentResult, scores: Columns) -> Maps:
    """The first two of the `scores` are drawn."""
    x, y = scores[:2]
    calibration_scores = np.column_stack([x.values, y.values])[result.samples.calibration_rows]
    if np.isnan(calibration_scores).any():
        ellipse = np.full((1, 2), np.nan)
    else:
        ellipse = t2_ellipse(calibration_scores, result.alpha, _ELLIPSE_POINTS)
    marked = marks(result)
    return Maps(
        axes=(x.heading, y.heading),
        scores=Scatter(marked.cloud("Scores", x.values, y.values), Line.of("Scores", *ellipse.T)),
        distances=distance_map(result.distances, marked),
        sample_columns=[*distance_columns(result.distances), *scores],
    )


def distance_map(distances: Distances, marked: Marks) -> Scatter:
    """Q against T2, with their limits."""
    t2 = distances.t2
    q_limit = np.nan_to_num(finite(distances.q.limit))
    return Scatter(
        marked.cloud("Distances", t2.values, distances.q.values),
        Line.of("Distances", [0, t2.limit, t2.limit], [q_limit, q_limit, 0]),
    )


def distance_columns(distances: Distances, suffix: str = "") -> Columns:
    """T2 and Q of each row."""
    return [Column(f"T2{suffix}", distances.t2.values), Column(f"Q{suffix}", distances.q.values)]


def plot_columns(common: Backdrop, sample_maps: Maps, own_plots: Columns) -> Columns:
    """The table of plots, in the order that stored reports have."""
    return [
        *common.plots,
        *sample_maps.distances.line.columns,
        *own_plots,
        *sample_maps.scores.columns,
        *sample_maps.distances.cloud.columns,
    ]
