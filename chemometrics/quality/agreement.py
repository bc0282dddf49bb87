"""How well judgements, such as pass or fail, agree: within appraisers, between them, and with a standard."""

from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

from chemometrics.core.arrays import Floats, Objects, check_size
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_text, levels

_MOST_CATEGORIES = 20
EVERYONE = "All"


class Compared(Enum):
    """The values are the words of the table."""

    WITHIN = "Within"
    BETWEEN = "Between"
    STANDARD = "With the standard"


@dataclass(frozen=True)
class Agreement:
    """The parts on which all the judgements in question agree."""

    compared: Compared
    appraiser: str
    parts: int
    agreed: int
    kappa: float

    @property
    def share(self) -> float:
        """NaN without a part."""
        return self.agreed / self.parts if self.parts else np.nan

    def limits(self, alpha: float) -> tuple[float, float]:
        """Clopper and Pearson's."""
        from scipy.special import betaincinv

        if not self.parts:
            return np.nan, np.nan
        missed = self.parts - self.agreed
        lowest = betaincinv(self.agreed, missed + 1, alpha / 2) if self.agreed else 0.0
        return float(lowest), float(betaincinv(self.agreed + 1, missed, 1 - alpha / 2)) if missed else 1.0


@dataclass(frozen=True, eq=False)
class Judgements:
    """How often each appraiser put each part into each category."""

    parts: list[str]
    appraisers: list[str]
    categories: list[str]
    counts: Floats  # parts x appraisers x categories
    truths: np.ndarray  # each part's category, or -1

    @staticmethod
    def of(ratings: Objects, parts: Objects, appraisers: Objects, standards: Objects | None) -> "Judgements":
        """A row a judgement. An empty standard is not known."""
        part_names, part = levels(parts, "Parts")
        appraiser_names, appraiser = levels(appraisers, "Appraisers")
        stated = np.flatnonzero(standards != "") if standards is not None else np.zeros(0, int)
        categories, category = levels(
            [*ratings, *([] if standards is None else standards[stated])], "Ratings"
        )
        if len(categories) > _MOST_CATEGORIES:
            raise ChemometricsError(
                f"There are {len(categories):,} different judgements, and the limit is {_MOST_CATEGORIES}. "
                "For readings, make a gage study."
            )
        check_size(len(part_names), len(appraiser_names) * len(categories), "The study")
        counts = np.zeros((len(part_names), len(appraiser_names), len(categories)))
        np.add.at(counts, (part, appraiser, category[: len(ratings)]), 1)
        truths = np.full(len(part_names), -1)
        truths[part[stated]] = category[len(ratings) :]
        disputed = stated[truths[part[stated]] != category[len(ratings) :]]
        if disputed.size:
            raise ChemometricsError(f"Part {label_text(parts[disputed[0]])} has two different standards.")
        return Judgements(
            parts=list(map(label_text, part_names)),
            appraisers=list(map(label_text, appraiser_names)),
            categories=list(map(label_text, categories)),
            counts=counts,
            truths=truths,
        )

    def agreements(self) -> list[Agreement]:
        """Each appraiser's own, that of all together, and the same against the standard."""
        each = list(zip(self.appraisers, self.counts.transpose(1, 0, 2), strict=True))
        together = self.counts.sum(axis=1)
        is_shared = (self.counts.sum(axis=2) > 0).sum(axis=1) > 1
        return [
            *(_among(Compared.WITHIN, name, counts) for name, counts in each),
            _among(Compared.BETWEEN, EVERYONE, together[is_shared]),
            *(self._with_standard(name, counts) for name, counts in (*each, (EVERYONE, together))),
        ]

    def confusion(self, counts: Floats) -> Floats:
        """True categories x given ones, from parts x categories."""
        return (self.truths == np.arange(len(self.categories))[:, None]) @ counts

    def _with_standard(self, name: str, counts: Floats) -> Agreement:
        """With Cohen's kappa, of all the judgements."""
        rows = np.flatnonzero((self.truths >= 0) & counts.any(axis=1))
        agreed = int(np.sum(counts[rows, self.truths[rows]] == counts[rows].sum(axis=1)))
        shares = self.confusion(counts) / max(counts[rows].sum(), 1)
        kappa = _kappa(np.trace(shares), shares.sum(axis=0) @ shares.sum(axis=1)) if rows.size else np.nan
        return Agreement(Compared.STANDARD, name, len(rows), agreed, kappa)


def _among(compared: Compared, name: str, counts: Floats) -> Agreement:
    """With Fleiss's kappa, of the parts that were judged more than once."""
    counts = counts[counts.sum(axis=1) > 1]
    if not len(counts):
        return Agreement(compared, name, 0, 0, np.nan)
    totals = counts.sum(axis=1)
    pairs = (counts * (counts - 1)).sum(axis=1) / (totals * (totals - 1))
    shares = (counts / totals[:, None]).mean(axis=0)
    agreed = int(np.sum(counts.max(axis=1) == totals))
    return Agreement(compared, name, len(counts), agreed, _kappa(pairs.mean(), shares @ shares))


def _kappa(observed: float, by_chance: float) -> float:
    return float((observed - by_chance) / (1 - by_chance)) if by_chance < 1 else np.nan


def agreement_table(agreements: list[Agreement], alpha: float) -> dict[str, Any]:
    """With the shares in percent."""
    lower, upper = 100 * np.transpose([one.limits(alpha) for one in agreements])
    return {
        "Agreement": [one.compared.value for one in agreements],
        "Appraiser": [one.appraiser for one in agreements],
        "Parts": np.array([one.parts for one in agreements], float),
        "Agreed": np.array([one.agreed for one in agreements], float),
        "Percent": 100 * np.array([one.share for one in agreements]),
        "Lower": lower,
        "Upper": upper,
        "Kappa": np.array([one.kappa for one in agreements]),
    }
