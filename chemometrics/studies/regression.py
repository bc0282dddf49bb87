"""A PLS or O-PLS model with its validation, as the studies of responses and of classes both need it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.projection import diagnostics
from chemometrics.projection.calibration import Regression
from chemometrics.projection.orthogonal import OPLS, fit_opls
from chemometrics.projection.pls import PLS, fit_pls
from chemometrics.projection.validation.cross_validation import (
    LeftOut,
    left_out,
    select_components,
    validated,
)
from chemometrics.projection.validation.folds import Folds
from chemometrics.studies import latent
from chemometrics.studies.findings import Findings, Marks, filled, slots
from chemometrics.studies.samples import Prepared, Samples

USUAL_MOST = {"pls": 15, "opls": 6}


@dataclass
class Part:
    """The model of some of the calibration's rows, with every number of components up to the most."""

    among: np.ndarray
    wide: Regression
    folds: Folds

    @staticmethod
    def of(
        kind: str,
        samples: Samples,
        prepared: Prepared,
        among: np.ndarray,
        Y: Floats,
        y_mode: int,
        widest: int,
        folds: Folds,
    ) -> "Part":
        """Y has a row for each of the calibration's."""
        X, relearn = prepared.X[samples.own[among]], prepared.relearn_among(among, Y)
        fit, fewest = (fit_opls, 0) if kind == "opls" else (fit_pls, None)
        wide: Regression = Regression(X, widest, samples.mode, Y[among], y_mode, fit, fewest, relearn=relearn)
        # The intervals need degrees of freedom.
        most = min(wide.model.count, len(X) - 3 - (wide.model.components - wide.model.count))
        latent.check_supported(None, most, "orthogonal component" if kind == "opls" else "component")
        return Part(among, wide if most == wide.model.count else replace(wide, components=most), folds)

    @cached_property
    def _every_count(self) -> LeftOut | None:
        return left_out(self.wide, self.folds) if self.wide.nested or self.wide.twin else None

    @cached_property
    def predicted(self) -> Floats:
        """(1 + most) x rows x K, each row left out."""
        if self._every_count is None:
            return validated(self.wide, self.folds)
        return self._every_count.predicted[-1 - self.wide.model.count :]

    def with_count(self, count: int) -> tuple[Regression, LeftOut]:
        own = replace(self.wide, components=count)
        if self._every_count is None:
            return own, left_out(own, self.folds)
        return own, latent.first_counts(self._every_count, own.model.components)


def choose_count(
    kind: str, parts: Sequence[Part], asked: int | None, rows: int, found: Findings
) -> tuple[int, int]:
    """The components to use, and the most that all the parts support."""
    most = min(part.wide.model.count for part in parts)
    latent.check_supported(asked, most, "orthogonal component" if kind == "opls" else "component")
    errors = []
    for part in parts:
        errors.append(np.zeros((most + 1, rows, part.wide.Y.shape[1])))
        errors[-1][:, part.among] = (
            part.predicted[: most + 1] - part.wide.Y
        ) / part.wide.model.y_scaling.scale
    suggested = select_components(np.concatenate(errors, axis=2))
    found.chosen = {"Components": asked or suggested}
    found.headlines.append(
        ("Suggested", suggested, "The fewest components within one standard error of the best")
    )
    return asked or suggested, most


def add_structure(
    samples: Samples,
    prepared: Prepared,
    found: Findings,
    marks: Marks,
    results: dict,
    part: Part,
    own: Regression,
    most: int,
) -> None:
    """Scores, importance and explained variance, of the model that the distances are from."""
    model, X, known = own.model, prepared.X, np.flatnonzero(~np.isnan(prepared.X[:, 0]))
    shares = diagnostics.explained(part.wide.model)
    if isinstance(model, OPLS):
        both, extra = [0, model.components - model.count], part.wide.model.components - part.wide.model.count
        scores = dict(
            zip(
                ("Predictive", "Orthogonal"),
                samples.by_row(model.scores(X[known])[:, both], known).T,
                strict=True,
            )
        )
        covariances = (each[:, 0] for each in diagnostics.score_covariances(model, own.X))
        names = (
            "VIP",
            "Orthogonal VIP",
            "Total VIP",
            "Predictive",
            "Orthogonal",
            "Covariance",
            "Correlation",
        )
        columns = dict(
            zip(names, (*diagnostics.orthogonal_vip(model).T, *model.P.T[both], *covariances), strict=True)
        )
        shares = diagnostics.explained(model)
        kinds = slots(
            ["predictive"] * extra + ["orthogonal"] * model.count, extra + (samples.room.components or most)
        )
        found.sections["Variance"] = {"Variance": kinds} | {
            f"{block}, %{name}": filled(shares[key + suffix], len(kinds))
            for block, suffix in (("X", ""), ("Y", "Y"))
            for key, name in (("Percent", ""), ("Cumulative", " in all"))
        }
    else:
        scores = latent.numbered_scores(part.wide.model, X, model.components, samples.room.components or most)
        columns = {"VIP": diagnostics.vip(model)}
        found.components |= {
            f"{block} explained, %": np.r_[0, shares[key][:most]]
            for block, key in (("X", "Cumulative"), ("Y", "CumulativeY"))
        }
    found.variables |= {name: samples.by_variable(values) for name, values in columns.items()}
    latent.add_maps(samples, found, marks, results, scores)


def on_whitened(model: PLS, slopes: Floats) -> Floats:
    """A x K slopes on the model's scores, for those of its `Space`."""
    return np.asarray(np.linalg.solve(model.whitening, slopes), float)
