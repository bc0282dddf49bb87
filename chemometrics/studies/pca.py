"""A study of principal components."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.projection import diagnostics
from chemometrics.projection.calibration import Calibration
from chemometrics.projection.validation.cross_validation import left_out, pca_errors
from chemometrics.studies import latent
from chemometrics.studies.findings import Findings
from chemometrics.studies.records import Records
from chemometrics.studies.samples import read_samples
from chemometrics.studies.screening import Flags
from chemometrics.studies.settings import Room, Settings

_USUAL_MOST = 10
_NEAR_BEST = 0.01  # of Q2


def study(records: Records, settings: Settings, responses: Sequence[object], room: Room) -> Findings:
    found = Findings()
    samples = read_samples(records, settings, responses, room, found, needs_classes=False)
    prepared, (count, widest) = samples.prepare(found), latent.asked_count(settings, samples, _USUAL_MOST)
    X = prepared.X[samples.own]
    whole = Calibration(X, widest + 1, samples.mode).model
    if whole.components < 2:
        raise ChemometricsError(
            "X varies in only one direction, so it has no score plot. Use the function Regress."
        )
    most = min(whole.components - 1, len(X) - 3)  # Q needs a residual
    latent.check_supported(count, most)
    wide = Calibration(X, most, samples.mode, relearn=prepared.relearn)
    q2, shares = pca_errors(wide, samples.folds())[2], diagnostics.explained(wide.model)
    suggested = int(np.argmax(q2[1:] >= q2[1:].max() - _NEAR_BEST)) + 1
    count = count or suggested
    found.chosen = {"Components": count}
    room_for = room.components or most
    found.components = {
        "PC": np.arange(most + 1.0),
        "Percent": np.r_[np.nan, shares["Percent"]],
        "Fitted, %": np.r_[0, shares["Cumulative"]],
        "Cross-validated, %": 100 * q2,
    }
    found.headlines += [
        ("Suggested", suggested, "The fewest components within 1% of the best validated share"),
        ("Explained, %", shares["Cumulative"][count - 1], "Of X, in the calibration"),
        ("Q2", q2[count], "Of X, in cross-validation"),
    ]
    found.verdicts.append(
        f"With {counted(count, 'component')} the model explains {shares['Cumulative'][count - 1]:.1f}% of "
        f"the variation, and predicts {100 * q2[count]:.1f}% of that in samples left out."
    )

    own, out, flags = (
        replace(wide, components=count).model,
        latent.first_counts(left_out(wide, samples.folds()), count),
        Flags(len(records)),
    )
    bare = latent.bare_predictor("pca", samples, prepared, [own], latent.distance_limits(samples, out))
    loadings = np.vstack([np.zeros(count), np.linalg.inv(own.whitening)])
    names = [f"PC{place + 1}" for place in range(count)]
    found.predictor = replace(bare, outputs=names, loadings=loadings, spread=np.zeros_like(loadings))
    results = found.predictor.of_prepared(prepared.X, prepared.reasons)
    latent.judge_distances(samples, found, flags, results, out, np.arange(len(X)), 2)
    scores = latent.numbered_scores(whole, prepared.X, count, room_for)
    latent.add_maps(samples, found, latent.conclude(samples, prepared, found, flags), results, scores)
    P = samples.by_variable(whole.P[:, : max(count, 2)])
    found.variables = samples.variable_columns() | {
        name: P[:, place] if place < P.shape[1] else np.full(len(P), np.nan)
        for place, name in enumerate(scores)
    }
    return found
