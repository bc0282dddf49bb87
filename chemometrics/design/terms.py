"""The terms of a model, and its matrix."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb

import numpy as np

from chemometrics.core.arrays import Floats, check_size
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.labels import label_text
from chemometrics.design.factors import Design, is_mixture, letters

MODELS = ("linear", "interactions", "quadratic", "full")
MIXTURE_MODELS = ("mixture linear", "mixture quadratic", "mixture special cubic", "mixture cubic")
_MOST_TERMS = 2048


@dataclass(frozen=True)
class Term:
    """A product of factors, in which a square has its factor twice and the intercept has none."""

    factors: tuple[int, ...]
    by_difference: bool = False  # times the first factor less the second, as in Scheffe's cubic

    @property
    def degree(self) -> int:
        return len(self.factors) + self.by_difference

    @property
    def has_power(self) -> bool:
        return len(set(self.factors)) < len(self.factors)


@dataclass(frozen=True)
class Model:
    design: Design
    terms: list[Term]

    @staticmethod
    def of(design: Design, model: str) -> "Model":
        """One of MODELS or MIXTURE_MODELS (Scheffe's), or terms such as "A+B+A*B+A^2"."""
        is_named = model in MODELS + MIXTURE_MODELS
        found = Model(design, _named_terms(design, model) if is_named else _chosen_terms(design, model))
        width = sum(
            np.prod([len(design.levels.get(j, "01")) - 1.0 for j in term.factors]) for term in found.terms
        )
        if width > _MOST_TERMS:
            raise NoSolution(f"The Model would have more than {_MOST_TERMS:,} terms. Use a simpler one.")
        check_size(len(design.X), int(width))
        found.check_total(design.X)
        return found

    @property
    def is_mixture(self) -> bool:
        return bool(self.terms[0].factors)

    def check_total(self, X: Floats) -> None:
        if self.is_mixture and not is_mixture(np.vstack([self.design.X[:1], X])[:, self.design.numeric]):
            raise ChemometricsError(
                "A mixture Model needs 2 or more components with the same total in every row."
            )

    def matrix(
        self, X: Floats | None = None, contrasts: Callable[[Floats, int], Floats] | None = None
    ) -> Floats:
        """Two levels are coded -1 and 1, and more levels likewise, unless by other `contrasts`."""
        coding = contrasts or (lambda places, count: 2 * level_columns(places, count))
        X = self.design.X if X is None else X
        parts = [
            coding(column, len(self.design.levels[j])) if j in self.design.levels else column[:, None]
            for j, column in enumerate(X.T)
        ]
        blocks = []
        for term in self.terms:
            block = np.ones((len(X), 1))
            for j in term.factors:
                block = (block[:, :, None] * parts[j][:, None]).reshape(len(X), -1)
            blocks.append(
                block * (parts[term.factors[0]] - parts[term.factors[1]]) if term.by_difference else block
            )
        return np.hstack(blocks)

    def name(self, term: Term) -> str:
        return self._labels(term, most_levels=np.inf)[0]

    def columns(self, *, name_two_levels: bool = True) -> list[tuple[str, Term]]:
        """The name and the term of each column of the matrix. "A[x]" is the level x against the first."""
        most = 1 if name_two_levels else 2
        return [(label, term) for term in self.terms for label in self._labels(term, most)]

    def _labels(self, term: Term, most_levels: float) -> list[str]:
        names, words = self.design.names, [list[str]()]
        for j in dict.fromkeys(term.factors):
            power, levels = term.factors.count(j), self.design.levels.get(j, [])
            own = [f"{names[j]}[{label_text(level)}]" for level in levels[1:] if len(levels) > most_levels]
            raised = f"{names[j]}^{power}" if power > 1 else names[j]
            words = [[*word, part] for word in words for part in own or [raised]]
        is_short = all(len(name) == 1 for name in names) and all(len(part) == 1 for part in words[0])
        ending = f"({'-'.join(names[j] for j in term.factors)})" if term.by_difference else ""
        return [(("" if is_short else "*").join(word) or "Intercept") + ending for word in words]


def level_columns(places: np.ndarray, count: int) -> Floats:
    """Their coefficients are the later levels' differences from the first; NaN is the average level."""
    return ((places[:, None] == np.arange(1, count)) - 1 / count) * ~np.isnan(places[:, None])


def _named_terms(design: Design, model: str) -> list[Term]:
    k, mixture = len(design.names), model in MIXTURE_MODELS
    order = min(MIXTURE_MODELS.index(model) + 1, 3) if mixture else {"linear": 1, "full": k}.get(model, 2)
    if k > 500 or sum(comb(k, size) for size in range(order + 1)) > _MOST_TERMS:
        raise NoSolution(f"The Model would have more than {_MOST_TERMS:,} terms. Use a simpler one.")
    crossed = design.numeric if mixture else range(k)
    terms = [Term(word) for size in range(mixture, order + 1) for word in combinations(crossed, size)]
    if model == "quadratic":
        terms += [Term((j, j)) for j in design.numeric]
    if model == "mixture cubic":
        terms += [Term(pair, by_difference=True) for pair in combinations(design.numeric, 2)]
    return terms + [Term((j,)) for j in design.levels if mixture]


def _chosen_terms(design: Design, model: str) -> list[Term]:
    """With an intercept, unless the components of a mixture are all there to stand for it."""
    count = len(design.names)
    known = {name.casefold(): j for each in (letters(count), design.names) for j, name in enumerate(each)}
    terms = list(dict.fromkeys(_read_term(text.strip(), known, design) for text in model.split("+")))
    numeric = design.numeric
    blends = is_mixture(design.X[:, numeric]) and all(Term((j,)) in terms for j in numeric)
    return terms if blends else [Term(()), *terms]


def _read_term(text: str, known: dict[str, int], design: Design) -> Term:
    factors: list[int] = []
    for part in [text] if text.casefold() in known else re.split(r"[*:]", text.replace("²", "^2")):
        name, _, power = (each.strip().casefold() for each in part.partition("^"))
        named = [name] if name in known else list(name)
        if not named or not set(named) <= set(known) or power not in ("", "2", "3") or part.endswith("^"):
            raise ChemometricsError(
                f'Model has "{text[:40]}", which is no term of the factors '
                f"{', '.join(design.names)[:80]}. Write "
                f'terms as "A+B+A*B+A^2", or one of {", ".join(MODELS + MIXTURE_MODELS)}.'
            )
        factors += [known[each] for each in named] + [known[named[-1]]] * (int(power or 1) - 1)
    for j in design.levels:
        if factors.count(j) > 1:
            raise ChemometricsError(f'{design.names[j]} is categorical, so Model cannot have "{text[:40]}".')
    return Term(tuple(sorted(factors)))


def model_matrix(X: Floats, model: str) -> Floats:
    return Model.of(Design.of(X), model).matrix()


def estimable_basis(M: Floats, names: Sequence[str]) -> tuple[Floats, Floats]:
    """M = Q R, or an error that names a term which the runs cannot estimate."""
    if len(M) < M.shape[1]:
        raise NoSolution(
            f"The Model has {M.shape[1]} terms but there are {len(M)} runs. Add runs, or simplify it."
        )
    Q, R = np.linalg.qr(M)
    lengths = np.linalg.norm(M, axis=0)
    dependent = np.abs(np.diag(R)) <= 1e-10 * lengths
    if dependent.any():
        term = dependent.argmax()
        shares = np.abs(np.linalg.solve(R[:term, :term], R[:term, term])) * lengths[:term]
        others = ", ".join(names[other] for other in np.flatnonzero(shares > 1e-6 * lengths[term])[:8])
        cause = f"is aliased with {others}" if others else "is zero in every run"
        raise NoSolution(f"{names[term]} {cause}. Add runs at other levels, or use a simpler Model.")
    return Q, R


def error_freedom(design: Floats, model: str) -> int:
    return len(design) - int(np.linalg.matrix_rank(model_matrix(design, model)))
