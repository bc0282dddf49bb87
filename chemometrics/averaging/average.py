"""The finished model of one response: the mean of its members."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chemometrics.averaging.data import Data
from chemometrics.averaging.process import MOST_LANDMARKS, Curved, Process, Straight
from chemometrics.averaging.search import Choice
from chemometrics.averaging.views import Scale, View, scaled
from chemometrics.core.arrays import Floats
from chemometrics.core.progress import bar, tell
from chemometrics.spectra.filters import moving_average

_SMOOTHED_POINTS = 5
_SHAPES = ((0.0, "linear"), (0.03, "slightly curved"), (0.3, "curved"), (np.inf, "strongly curved"))


@dataclass(frozen=True, eq=False)
class Member:
    """One model of one view."""

    view: View
    scale: Scale
    curvature: float
    function: Straight | Curved

    @property
    def shape(self) -> str:
        """Its curvature in words."""
        return next(words for most, words in _SHAPES if self.curvature <= most)

    def predict(self, rows: Floats) -> Floats:
        """For rows after the view's steps."""
        return self.function.values(self.scale.apply(rows))


@dataclass(frozen=True, eq=False)
class Average:
    """Its members count alike. The likeliest comes first."""

    members: Sequence[Member]
    axis: Floats | None
    landmarks: Floats  # the raw calibration rows that curved members need; none if all are linear

    @property
    def most_curved(self) -> int:
        """The place of that member; of several, the likeliest."""
        return int(np.argmax([member.curvature for member in self.members]))

    def viewed(self, X: Floats) -> tuple[list[Floats], dict[int, str]]:
        """The rows after each member's steps. One that a step cannot take is NaN, and has its reason."""
        all_rows = []
        reasons: dict[int, str] = {}
        for member in self.members:
            rows, problems = member.view.each_of(X, self.axis)
            all_rows.append(rows)
            reasons = problems | reasons
        return all_rows, reasons

    def predict(self, viewed: Sequence[Floats]) -> Floats:
        """One value for each row."""
        by_member = [member.predict(rows) for member, rows in zip(self.members, viewed, strict=True)]
        return np.mean(by_member, axis=0)

    def importance(self, X: Floats) -> Floats:
        """How far each preprocessed variable moves the members, as it varies in X. The mean square is 1."""
        squares = np.zeros(X.shape[1])
        for member in self.members:
            deviations = member.view.of(X, self.axis).std(axis=0) * member.scale.weight
            steepness = member.function.steepness() * deviations
            if steepness.any():
                squares[member.view.columns] += steepness**2 / np.sum(steepness**2)
        if self.axis is not None:  # a single point's coefficient is mostly noise
            squares = moving_average(squares[None], _SMOOTHED_POINTS, self.axis)[0].clip(min=0)
        return np.sqrt(squares / squares.mean()) if squares.any() else squares


def process_of(data: Data, view: View, curvature: float) -> tuple[Process, Scale]:
    """Of all the rows in this view."""
    Z, scale = scaled(view.of(data.X, data.axis), view, is_spectrum=data.is_spectrum)
    return Process(data, Z, curvature), scale


def fit_members(data: Data, choices: Sequence[Choice]) -> Average:
    """On all the rows."""
    members = []
    for done, choice in enumerate(choices):
        tell(bar("Fitting the members", done, len(choices)))
        process, scale = process_of(data, choice.view, choice.curvature)
        members.append(Member(choice.view, scale, choice.curvature, process.function(choice.ridge)))
    is_curved = any(isinstance(member.function, Curved) for member in members)
    return Average(members, data.axis, data.X[data.spread_rows(MOST_LANDMARKS) if is_curved else []])
