"""The changes that adapting makes to a finished model. Each gives a new one."""

from dataclasses import replace

import numpy as np

from chemometrics.averaging.average import Average
from chemometrics.averaging.guard import Watch
from chemometrics.averaging.process import Curved, Straight
from chemometrics.core.arrays import Floats
from chemometrics.projection.space import Space
from chemometrics.studies.auto.predictor import AveragePredictor
from chemometrics.studies.models.predictor import LatentPredictor, Predictor, RegressionPredictor


def corrected(predictor: Predictor, offsets: Floats, slopes: Floats) -> Predictor:
    """Each response becomes its offset plus its slope times what it was."""
    if isinstance(predictor, RegressionPredictor):
        new_slopes = predictor.slopes * slopes
        new_slopes[0] += offsets
        return replace(predictor, slopes=new_slopes)
    assert isinstance(predictor, AveragePredictor)
    lines = zip(predictor.averages, offsets, slopes, strict=True)
    return replace(predictor, averages=[_corrected_average(*line) for line in lines])


def _corrected_average(average: Average, offset: float, slope: float) -> Average:
    def function(old: Straight | Curved) -> Straight | Curved:
        if isinstance(old, Straight):
            return Straight(offset + slope * old.intercept, slope * old.slopes)
        return replace(old, intercept=offset + slope * old.intercept, heights=slope * old.heights)

    return replace(
        average, members=[replace(one, function=function(one.function)) for one in average.members]
    )


def widened(predictor: Predictor, factors: Floats) -> Predictor:
    """Each response's intervals, by its factor."""
    if isinstance(predictor, RegressionPredictor):
        return replace(predictor, spread=predictor.spread * factors**2)
    assert isinstance(predictor, AveragePredictor)
    return replace(predictor, least_half_widths=predictor.least_half_widths * factors)


def with_limits(predictor: Predictor, limits: Floats) -> Predictor:
    """Of T2 and Q, laid out as `Predictor.limits`."""
    if isinstance(predictor, AveragePredictor):
        return replace(predictor, bounds=limits)
    assert isinstance(predictor, LatentPredictor)
    pairs = zip(predictor.spaces, limits.tolist(), strict=True)
    return replace(predictor, spaces=[replace(space, t2_limit=t2, q_limit=q) for space, (t2, q) in pairs])


def recentred(predictor: Predictor, raw: Floats) -> Predictor:
    """Its distances no longer count what all these rows differ by. Its predictions stay as they are."""
    X, _ = predictor.recipe.apply_each(predictor.as_modelled(raw))
    if isinstance(predictor, AveragePredictor):
        axis = predictor.averages[0].axis

        def moved(watch: Watch) -> Watch:
            return replace(watch, space=_moved(watch.space, watch.view.each_of(X, axis)[0]))

        guards = [
            replace(guard, watches=list(map(moved, guard.watches)), overall=moved(guard.overall))
            for guard in predictor.guards
        ]
        return replace(predictor, guards=guards)
    assert isinstance(predictor, RegressionPredictor)
    spaces = [_moved(space, X) for space in predictor.spaces]
    shifts = [old.project(new.center[None])[0][0] for old, new in zip(predictor.spaces, spaces, strict=True)]
    slopes = predictor.slopes.copy()
    slopes[0] += np.concatenate(shifts) @ slopes[1:]
    return replace(predictor, spaces=spaces, slopes=slopes)


def _moved(space: Space, X: Floats) -> Space:
    """By the rows' mean residual; and by their mean scores, as far as chance does not explain those."""
    mean = ((X - space.center) * space.weight).mean(axis=0)
    scores = mean @ space.R
    t2_of_mean = len(X) * (space.size - 1) * float(scores @ scores)
    by_chance = space.components / max(t2_of_mean, space.components)  # James and Stein's shrinkage
    shift = mean - by_chance * scores @ space.P.T
    return replace(
        space,
        center=space.center
        + np.divide(shift, space.weight, out=np.zeros_like(shift), where=space.weight > 0),
    )
