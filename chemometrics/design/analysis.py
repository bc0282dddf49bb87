"""A model fitted to an experiment's response: its coefficients, analysis of variance and predictions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, Objects, check_size, ratio
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import Estimates, f_tail
from chemometrics.core.labels import label_text, levels
from chemometrics.core.tolerances import slack
from chemometrics.design.factors import Design, same_runs
from chemometrics.design.terms import Model, estimable_basis, level_columns


@dataclass(frozen=True)
class Experiment:
    """The runs that have a response."""

    design: Design
    y: Floats
    blocks: Objects | None
    rows: np.ndarray  # their places among the runs planned

    @staticmethod
    def of(design: Design, y: Floats, blocks: Objects | None = None) -> "Experiment":
        rows = np.flatnonzero(~np.isnan(y))
        if not rows.size:
            raise ChemometricsError("A column of Y has no response yet.")
        return Experiment(
            replace(design, X=design.X[rows]), y[rows], None if blocks is None else blocks[rows], rows
        )

    def block_columns(self) -> tuple[Floats, list[str]]:
        if self.blocks is None:
            return np.empty((len(self.y), 0)), []
        names, places = levels(self.blocks, "Blocks")
        check_size(len(places), len(names), "The blocks")
        return level_columns(places, len(names)), [f"Block[{label_text(name)}]" for name in names[1:]]

    def replicates(self) -> np.ndarray:
        """Runs that differ only in their block are not replicates."""
        return same_runs(np.column_stack([self.design.X, self.block_columns()[0]]))


@dataclass(frozen=True)
class Fit:
    coefficients: np.ndarray
    root: np.ndarray  # (M'M)^-1 is root root'
    residuals: Floats  # zeros if the fit is exact
    leverages: Floats
    pure_squares: float  # among replicates
    pure_freedom: int

    @property
    def squares(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def freedom(self) -> int:
        return len(self.residuals) - len(self.coefficients)

    @property
    def variance(self) -> float:
        """NaN where no error is left to estimate it."""
        return self.squares / self.freedom if self.freedom and self.squares else np.nan

    @property
    def unit_errors(self) -> Floats:
        return np.linalg.norm(self.root, axis=1)

    @property
    def estimates(self) -> Estimates:
        return Estimates(self.coefficients, self.unit_errors * np.sqrt(self.variance), self.freedom)

    @property
    def studentized(self) -> Floats:
        """Each residual against the error of the fit without its run."""
        free = np.where(self.leverages < 1 - 1e-9, 1 - self.leverages, np.nan)
        others = np.maximum(self.squares - self.residuals**2 / free, 1e-12 * self.squares)
        return ratio(self.residuals, np.sqrt(ratio(others, self.freedom - 1) * free))


def fit(runs: Experiment, M: Floats, names: Sequence[str]) -> Fit:
    (Q, R), y, group = estimable_basis(M, names), runs.y, runs.replicates()
    means, effects = np.bincount(group, y) / np.bincount(group), y @ Q
    coefficients = np.linalg.solve(R, effects)
    # In real units the terms are large and cancel, which leaves more than the rounding of y.
    noise = slack(np.linalg.norm(y) + np.linalg.norm(np.abs(M) @ np.abs(coefficients)))
    left, pure = (e * (np.linalg.norm(e) > noise) for e in (y - Q @ effects, y - means[group]))
    return Fit(
        coefficients, np.linalg.inv(R), left, (Q**2).sum(axis=1), float(pure @ pure), len(y) - len(means)
    )


@dataclass(frozen=True)
class Surface:
    runs: Experiment
    model: Model
    labels: list[str]  # the model's columns, then the blocks', then any others, which predictions leave out
    fit: Fit

    @staticmethod
    def of(runs: Experiment, model: str) -> "Surface":
        terms, (blocks, block_names) = Model.of(runs.design, model), runs.block_columns()
        labels = [label for label, _ in terms.columns()] + block_names
        return Surface(runs, terms, labels, fit(runs, np.hstack([terms.matrix(), blocks]), labels))

    def at(self, X: Floats) -> Floats:
        """In the average block."""
        M = self.model.matrix(X)
        return M @ self.fit.coefficients[: M.shape[1]]

    def predictions(self, X: Floats, *, are_the_runs: bool = False) -> Estimates:
        """For one new run each: in the average block, or for the runs done in their own."""
        self.model.check_total(X)
        M, blocks = self.model.matrix(X), self.runs.block_columns()[0]
        width, M = M.shape[1], np.pad(M, ((0, 0), (0, len(self.labels) - M.shape[1])))
        if are_the_runs:
            M[self.runs.rows, width : width + blocks.shape[1]] = blocks
        errors = np.sqrt(self.fit.variance * (1 + ((M @ self.fit.root) ** 2).sum(axis=1)))
        return Estimates(M @ self.fit.coefficients, errors, self.fit.freedom)

    def anova(self, by_term: bool = False) -> dict[str, Any]:
        """The model is what it adds to the blocks, and a term what it adds to all the others."""
        found, y, blocks = self.fit, self.runs.y - self.runs.y.mean(), self.runs.block_columns()[0]
        between = float(((y @ np.linalg.qr(blocks - blocks.mean(axis=0)).Q) ** 2).sum())
        total, count = float(y @ y), blocks.shape[1]
        rows = [
            ("Model", len(y) - 1 - found.freedom - count, total - found.squares - between),
            ("Residual", found.freedom, found.squares),
            ("Lack of fit", found.freedom - found.pure_freedom, found.squares - found.pure_squares),
            ("Pure error", found.pure_freedom, found.pure_squares),
            ("Total", len(y) - 1, total),
        ]
        if count:
            rows.append(("Blocks", count, between))
        if by_term:
            rows += self._term_rows()
        df, ss = np.maximum(np.array([row[1:] for row in rows], float), 0).T
        ms, against, first = ratio(ss, df), np.ones(len(df), int), np.r_[1, np.full(len(df) - 1, np.nan)]
        against[2] = 3
        F = ratio(ms, ms[against])
        F[[1, 3, 4]] = np.nan
        if count:
            F[5] = np.nan  # blocks are not assigned at random, so have no test
        tests = {"F": F, "p": f_tail(F, df, df[against])}
        shares = {"R2": first * ratio(ss[0] + between, total), "AdjR2": first * (1 - ratio(ms[1], ms[4]))}
        return {"Source": [row[0] for row in rows], "DF": df, "SS": ss, "MS": ms} | tests | shares

    def _term_rows(self) -> Iterator[tuple[str, int, float]]:
        """A mixture's components have no test of their own: none can be left out."""
        owners = [term for _, term in self.model.columns()]
        for term in self.model.terms:
            is_component = (
                self.model.is_mixture and term.degree == 1 and term.factors[0] in self.model.design.numeric
            )
            if term.degree and not is_component:
                own = [place for place, owner in enumerate(owners) if owner == term]
                R = np.linalg.qr(self.fit.root[own].T).R
                yield (
                    self.model.name(term),
                    len(own),
                    (np.linalg.solve(R.T, self.fit.coefficients[own]) ** 2).sum(),
                )
