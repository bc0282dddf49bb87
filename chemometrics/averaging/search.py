"""Choosing the members of an average by their likelihood: for all the samples, and without each fold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from chemometrics.averaging import kernels, likelihood
from chemometrics.averaging.data import Data
from chemometrics.averaging.kernels import Pairs
from chemometrics.averaging.likelihood import RIDGES, Tridiagonal
from chemometrics.averaging.views import View, each_view, most_views
from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.core.progress import bar, tell

MOST_MEMBERS = 8
_WORST_MEMBER = 1.25  # its error over the best one's, as their likelihoods imply
_FEWEST_LEFT = 3  # samples


@dataclass(frozen=True)
class Choice:
    """One member, before it is fitted."""

    view: View
    curvature: float
    ridge: float


@dataclass(frozen=True, eq=False)
class Ranking:
    """Each view with each curvature, at its likeliest ridge."""

    views: Sequence[View]
    curvatures: Sequence[float]  # the linear one first
    deviances: Floats  # views x curvatures
    ridges: Floats  # views x curvatures
    samples: int

    def members(self, *, is_linear: bool = False) -> list[Choice]:
        """The likeliest views, each with its likeliest curvature. The best comes first."""
        deviances = self.deviances[:, :1] if is_linear else self.deviances
        kinds = deviances.argmin(axis=1)
        least = deviances.min(axis=1)
        most = least.min() + 2 * self.samples * np.log(_WORST_MEMBER)
        return [
            Choice(self.views[place], self.curvatures[kinds[place]], float(self.ridges[place, kinds[place]]))
            for place in np.argsort(least, kind="stable")[:MOST_MEMBERS]
            if least[place] <= most
        ]

    @property
    def likeliest_of_all_columns(self) -> View:
        """The best of the views that cut nothing out."""
        widths = np.array([view.stop - view.start for view in self.views])
        deviances = np.where(widths == widths.max(), self.deviances.min(axis=1), np.inf)
        return self.views[int(deviances.argmin())]


def curvatures_for(data: Data, *, is_linear: bool) -> tuple[float, ...]:
    """Those that are tried."""
    if is_linear:
        return (kernels.LINEAR,)
    return kernels.OF_SPECTRA if data.is_spectrum else kernels.OF_OTHER_DATA


def centred_kernels(Z: Floats, curvatures: Sequence[float]) -> Iterator[Floats]:
    """Of the centred rows, for each curvature."""
    pairs = Pairs.of(Z, Z, kernels.mean_squared_distance(Z))
    return (kernels.centred(pairs.kernel(curvature)) for curvature in curvatures)


def _told_views(data: Data, work: str) -> Iterator[tuple[View, Floats]]:
    X, *_ = data.searched
    done = 0
    for done, view_and_rows in enumerate(each_view(X, data.axis), 1):
        tell(bar(work, done, most_views(data.axis)))
        yield view_and_rows
    if not done:
        raise NoSolution("X has no variation to model: its samples differ only by rounding.")


def rank(data: Data, curvatures: Sequence[float]) -> Ranking:
    """By all the samples that are searched."""
    _, y, _ = data.searched
    views = []
    reduced = []
    for view, Z in _told_views(data, "Trying the preprocessings"):
        views.append(view)
        reduced += [Tridiagonal.of(kernel, y) for kernel in centred_kernels(Z, curvatures)]
    deviances = likelihood.deviances(reduced).reshape(len(views), len(curvatures), -1)
    traces = np.reshape([one.trace for one in reduced], (len(views), -1))
    ridges = RIDGES[deviances.argmin(axis=2)] * traces
    return Ranking(views, curvatures, deviances.min(axis=2), ridges, len(reduced[0].diagonal))


def rank_without_folds(data: Data, curvatures: Sequence[float], folds: np.ndarray) -> dict[int, Ranking]:
    """`folds` has each sample's fold. One with no sample among those searched needs no ranking of its own."""
    _, y, searched = data.searched
    numbers = np.unique(folds[searched])
    held = [np.flatnonzero(folds[searched] == number) for number in numbers]
    if len(y) - max(map(len, held)) < _FEWEST_LEFT:
        raise ChemometricsError(
            f"Folds must leave at least {_FEWEST_LEFT} samples to calibrate on, whichever fold is out."
        )
    views = []
    least = []
    ridges = []
    for view, Z in _told_views(data, "Validating the choice"):
        views.append(view)
        for kernel in centred_kernels(Z, curvatures):
            deviances = likelihood.deviances_without(kernel, y, held)
            least.append(deviances.min(axis=1))
            ridges.append(RIDGES[deviances.argmin(axis=1)] * kernel.trace())
    shape = (len(held), len(views), len(curvatures))
    by_fold = zip(
        numbers.tolist(), held, *(np.transpose(one).reshape(shape) for one in (least, ridges)), strict=True
    )
    return {
        number: Ranking(views, curvatures, deviances, their_ridges, len(y) - len(rows))
        for number, rows, deviances, their_ridges in by_fold
    }
