"""The effects of factors at two levels, perhaps with a middle one, and their tests."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, Objects
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.inference import t_tails
from chemometrics.core.labels import label_text
from chemometrics.core.tolerances import TIE, slack, tied
from chemometrics.design.analysis import Experiment, Fit, Surface, fit
from chemometrics.design.factors import Design
from chemometrics.design.terms import MODELS, Model, Term

CURVATURE = "Curvature"
_ENOUGH_REPLICATES = 3  # degrees of freedom
_NEARLY_CENTRE = 0.02  # a middle level is often rounded


@dataclass(frozen=True)
class Column:
    label: str
    term: Term | None  # None for the curvature
    values: Floats
    absent: str = ""  # why the runs cannot estimate it

    @property
    def span(self) -> int:
        """From low to high, or for a bend from the middle to the ends."""
        return 1 if self.term is None or self.term.has_power else 2


@dataclass(frozen=True)
class EffectsFit:
    runs: Experiment
    columns: list[Column]
    fit: Fit  # of the intercept, the blocks, then the columns that are not absent

    @staticmethod
    def of(design: Design, y: Floats, model: str, blocks: Objects | None = None) -> "EffectsFit":
        return EffectsFit.of_coded(two_level(design), y, model, blocks)

    @staticmethod
    def of_coded(coded: Design, y: Floats, model: str, blocks: Objects | None) -> "EffectsFit":
        """With any number of levels."""
        runs = Experiment.of(coded, y, blocks)
        block_columns, block_names = runs.block_columns()
        base = np.column_stack([np.ones(len(runs.y)), block_columns])
        columns = [_unless_confounded(each, runs, np.linalg.qr(base).Q) for each in _columns(coded, model)]
        while True:
            present = [each for each in columns if not each.absent]
            if not any(each.term for each in present):
                raise ChemometricsError("No factor of Design changes from run to run, within a block.")
            M = np.column_stack([base, *(each.values for each in present)])
            try:
                found = fit(runs, M, ["Intercept", *block_names, *(each.label for each in present)])
                return EffectsFit(runs, columns, found)
            except NoSolution:
                highest = max(each.term.degree for each in present if each.term)
                if highest == 1 or model not in MODELS:
                    raise
            reason = (
                "The runs cannot estimate all interactions of this order. Choose some, as the Model A+B+A*B."
            )
            columns = [
                replace(each, absent=each.absent or reason)
                if each.term and each.term.degree == highest
                else each
                for each in columns
            ]

    @property
    def present(self) -> list[Column]:
        return [each for each in self.columns if not each.absent]

    def surface(self) -> Surface:
        """The same fit, predicting without curvature. An aliased effect counts as its first term's."""
        present, (_, block_names) = self.present, self.runs.block_columns()
        model = Model(
            self.runs.design, [Term(()), *dict.fromkeys(each.term for each in present if each.term)]
        )
        if len(model.columns()) != 1 + sum(each.term is not None for each in present):
            raise NoSolution("The runs estimate only a part of one of the Model's terms. Choose fewer terms.")
        first, bends = 1 + len(block_names), present[-1].term is None
        order = [0, *range(first, first + len(present) - bends), *range(1, first)]
        labels = [label for label, _ in model.columns()] + block_names
        if bends:
            order.append(-1)
            labels.append(CURVATURE)
        found = replace(self.fit, coefficients=self.fit.coefficients[order], root=self.fit.root[order])
        return Surface(self.runs, model, labels, found)

    def table(self, test: str) -> dict[str, Any]:
        from scipy.special import ndtri

        present = self.present
        is_effect = np.array([each.term is not None for each in present])
        b, errors = self.fit.coefficients[-len(present) :], self.fit.unit_errors[-len(present) :]
        room = float(slack(np.linalg.norm(self.runs.y), self.runs.y.std() / 1e3))
        z = np.where(np.abs(b / errors) > room, b / errors, 0.0)
        statistic, p, used = significance(np.sign(z) * tied(np.abs(z), room), is_effect, self.fit, test)
        effects, scores = z * errors * [each.span for each in present], np.full(len(z), np.nan)
        ranks = tied(effects[is_effect], room).argsort(kind="stable").argsort()
        scores[is_effect] = ndtri((ranks + 0.625) / (len(ranks) + 0.25))
        numbers = np.full((4, len(self.columns)), np.nan)
        numbers[:, [not each.absent for each in self.columns]] = effects, statistic, p, scores
        named = dict(zip(("Effect", "Statistic", "p", "NormalScore"), numbers, strict=True))
        found = {"Term": [each.label for each in self.columns], **named, "Test": used}
        return found | (
            {"From": list(map(self._first_levels, self.columns))} if self.runs.design.levels else {}
        )

    def _first_levels(self, column: Column) -> str:
        levels = self.runs.design.levels
        return ", ".join(
            label_text(levels[j][0]) for j in (column.term.factors if column.term else ()) if j in levels
        )


def two_level(design: Design) -> Design:
    """Coded -1 and 1, with 0 for a middle level."""
    coded = design.coded()
    for j in design.numeric:
        column = coded.X[:, j]
        column[np.abs(column) <= _NEARLY_CENTRE] = 0
        if not np.isin(column, (-1, 0, 1)).all():
            found = ", ".join(f"{level:.6g}" for level in np.unique(design.X[:, j])[:8])
            raise ChemometricsError(
                "Effects needs a low and a high level in Design, and at most their middle; "
                f"{design.names[j]} has {found}. Use FitSurface, or list the factor in Categorical."
            )
    return coded


def _columns(coded: Design, model: str) -> list[Column]:
    """Of the runs planned, without the intercept. Centre points show curvature, and separate no aliases."""
    terms = Model.of(coded, model)
    if terms.is_mixture:
        raise ChemometricsError("The factors of Design are a mixture. Use FitSurface with a mixture Model.")
    columns = [
        Column(label, term, values)
        for (label, term), values in zip(terms.columns(name_two_levels=False), terms.matrix().T, strict=True)
    ]
    varying = [j for j in coded.numeric if np.ptp(coded.X[:, j])]
    centre = (np.count_nonzero(coded.X[:, varying], axis=1) == 0) & bool(varying)
    bends = _merged([each for each in columns if each.span == 1], np.ones(len(centre), bool))
    straight = _merged([each for each in columns if each.span == 2], ~centre)[1:]
    if not bends and centre.any():
        bends = [Column(CURVATURE, None, 1.0 * centre)]
    return straight + bends


def _merged(columns: Sequence[Column], rows: np.ndarray) -> list[Column]:
    """One column for terms that are equal in these rows but for sign, under all their names."""
    merged: dict[bytes, Column] = {}
    for each in columns:
        values = each.values[rows]
        key = (values * np.sign(values[np.argmax(values != 0)]) + 0.0).tobytes()
        lead = merged.setdefault(key, each)
        if lead is not each:
            sign = "-" if values @ lead.values[rows] < 0 else "+"
            merged[key] = replace(lead, label=f"{lead.label} {sign} {each.label}")
    return list(merged.values())


def _unless_confounded(column: Column, runs: Experiment, blocks: Floats) -> Column:
    """`blocks` is an orthonormal basis, with the intercept."""
    values = column.values[runs.rows]
    if np.linalg.norm(values - blocks @ (values @ blocks)) > TIE:
        return replace(column, values=values)
    cause = "is confounded with the Blocks" if np.ptp(values) else "needs runs that have no response"
    return replace(column, values=values, absent=f"{column.label} {cause}.")


def significance(z: Floats, is_effect: np.ndarray, found: Fit, test: str) -> tuple[Floats, Floats, str]:
    """Each statistic and p, and the test used. `z` is coefficients over their errors for a sigma of 1."""
    test = _suitable_test(found, int(is_effect.sum())) if test == "auto" else test
    if test == "coscind":
        psi, p = np.full((2, len(z)), np.nan)
        psi[is_effect], p[is_effect] = _coscind(z[is_effect])
        return psi, p, test
    if test == "lenth":
        sizes = np.abs(z[is_effect])
        error, freedom = 1.5 * np.median(sizes[sizes <= 3.75 * np.median(sizes) * (1 + TIE)]), len(sizes) / 3
    else:
        left, freedom = (
            (found.pure_squares, found.pure_freedom)
            if test == "replicates"
            else (found.squares, found.freedom)
        )
        if not freedom:
            raise NoSolution(
                f'The runs leave no error for the Test "{test}". Use "lenth" or "coscind", or add runs.'
            )
        error = np.sqrt(left / freedom)
    t = z / (error or np.nan)
    return t, t_tails(t, freedom), test


def _suitable_test(found: Fit, effects: int) -> str:
    """A few replicates give way to whatever has more degrees of freedom."""
    pure = found.pure_freedom if found.pure_squares else 0
    if pure >= _ENOUGH_REPLICATES:
        return "replicates"
    if found.freedom > found.pure_freedom:
        return "hoie"
    return "replicates" if pure >= max(effects // 3, 1) else "lenth"


def _coscind(z: Floats) -> tuple[Floats, Floats]:
    from scipy.special import betainc

    order, earlier = np.argsort(np.abs(z), kind="stable"), np.arange(len(z))
    squares = z[order] ** 2
    smaller = np.where(squares.cumsum() > squares, squares.cumsum() - squares, np.nan)
    psi = np.sqrt(squares * earlier / smaller)
    p = (earlier + 1) * betainc(earlier / 2, 0.5, smaller / (smaller + squares))
    return psi[np.argsort(order)], np.minimum(p, 1)[np.argsort(order)]
