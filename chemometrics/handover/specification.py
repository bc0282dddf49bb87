"""Whether a result conforms to the user's limits, judged by its whole interval."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key
from chemometrics.handover.numbers import NO_LIMIT
from chemometrics.studies.declared.values import Number, Unacceptable
from chemometrics.studies.models.predictor import Predictor, ResponsePredictor
from chemometrics.studies.models.wording import NO_RESULT, WITHIN

SPECIFICATION = "Specification"
CONFORMS, TOO_CLOSE, FAILS = _BEST_FIRST = ("conforms", "too close to call", "does not conform")
_NONE = ("none", "")


@dataclass(frozen=True, eq=False)
class Specification:
    """Each array has an entry for each of the model's responses; one without a limit has `NO_LIMIT`."""

    names: Sequence[str]
    lowest: Floats
    highest: Floats

    @property
    def places(self) -> list[int]:
        """Of the responses that have a limit."""
        return np.flatnonzero((self.lowest > -NO_LIMIT) | (self.highest < NO_LIMIT)).tolist()

    @property
    def titles(self) -> list[str]:
        """Of its columns: the whole row's, and then each response's if the model has several."""
        further = [f"{SPECIFICATION} {self.names[place]}" for place in self.places]
        return [SPECIFICATION, *(further if len(self.names) > 1 else [])]

    @property
    def text(self) -> str:
        """Such as "fat from 2 to 3; water at most 14"."""
        parts = []
        for place in self.places:
            lowest, highest = self.lowest[place], self.highest[place]
            if lowest == -NO_LIMIT:
                limits = f"at most {highest:.15g}"
            elif highest == NO_LIMIT:
                limits = f"at least {lowest:.15g}"
            else:
                limits = f"from {lowest:.15g} to {highest:.15g}"
            parts.append(f"{self.names[place]} {limits}")
        return "; ".join(parts)

    def judge(self, values: Floats, half_widths: Floats, verdicts: Sequence[str]) -> dict[str, list[str]]:
        """Its columns by title. The arrays are rows x responses."""
        lower, upper = values - half_widths, values + half_widths
        is_trusted = np.array(verdicts, object)[:, None] == WITHIN
        is_inside = is_trusted & (lower >= self.lowest) & (upper <= self.highest)
        is_outside = (upper < self.lowest) | (lower > self.highest)
        ranks = np.select([is_outside, is_inside], [2, 0], 1)[:, self.places]
        words = np.array(_BEST_FIRST, object)[np.column_stack([ranks.max(axis=1), ranks])]
        words[np.isnan(values).any(axis=1)] = NO_RESULT
        return dict(zip(self.titles, words.T.tolist(), strict=False))


def judging_formula(
    lowers: Sequence[str], uppers: Sequence[str], limits: Sequence[tuple[str, str]], verdict: str
) -> str:
    """The same as `judge`, for the responses whose cells are given."""
    cells = list(zip(lowers, uppers, limits, strict=True))
    outside = ",".join(f"{upper}<{lowest},{lower}>{highest}" for lower, upper, (lowest, highest) in cells)
    inside = ",".join(f"{lower}>={lowest},{upper}<={highest}" for lower, upper, (lowest, highest) in cells)
    return f'IF(OR({outside}),"{FAILS}",IF(AND({verdict}="{WITHIN}",{inside}),"{CONFORMS}","{TOO_CLOSE}"))'


def specified(
    predictor: Predictor, stored: Specification | None, lowest: Sequence[str], highest: Sequence[str]
) -> Specification | None:
    """From the words after --lsl and --usl. A limit that they do not name stays as it is stored."""
    if not (lowest or highest):
        return stored
    if not isinstance(predictor, ResponsePredictor):
        raise ChemometricsError("A specification is for a model of measured responses, and this is none.")
    names = predictor.outputs
    unlimited = np.full(len(names), NO_LIMIT)
    before = stored or Specification(names, -unlimited, unlimited)
    specification = Specification(
        names,
        _limits(names, lowest, before.lowest, -NO_LIMIT, "lower limit"),
        _limits(names, highest, before.highest, NO_LIMIT, "upper limit"),
    )
    for name, low, high in zip(names, specification.lowest, specification.highest, strict=True):
        if low >= high:
            raise ChemometricsError(
                f"The lower limit of {name}, {low:g}, is not under the upper one, {high:g}."
            )
    return specification if specification.places else None


def _limits(names: Sequence[str], words: Sequence[str], before: Floats, without: float, what: str) -> Floats:
    """A word for each response in turn, or words such as fat=2.5."""
    limits = before.copy()
    keys = list(map(label_key, names))
    words = [
        part for word in words for part in ([word] if "=" in word or len(names) == 1 else word.split(","))
    ]
    if not all("=" in word for word in words) and len(words) != len(names):
        raise ChemometricsError(
            f"Give one {what} for each response ({', '.join(names)}), or name them, as in {names[0]}=2.5."
        )
    names_given = [label_key(word.rpartition("=")[0]) for word in words if "=" in word]
    if len(set(names_given)) < len(names_given):
        raise ChemometricsError(f"One response is given more than one {what}.")
    for place, word in enumerate(words):
        name, is_named, text = word.rpartition("=")
        if is_named and label_key(name) not in keys:
            raise ChemometricsError(f"The {what} names {name}, but the model predicts {', '.join(names)}.")
        try:
            value = without if text.strip().casefold() in _NONE else Number(-NO_LIMIT, NO_LIMIT).cell_of(text)
        except Unacceptable:
            raise ChemometricsError(
                f'The {what} must be a number or none; it is "{text}". Write decimals with a point.'
            ) from None
        limits[keys.index(label_key(name)) if is_named else place] = value
    return limits
