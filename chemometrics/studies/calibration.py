"""A study that calibrates measured responses by PLS or O-PLS."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.inference import t_critical
from chemometrics.projection.calibration import Regression
from chemometrics.projection.intervals import unit_errors, validated_noise
from chemometrics.projection.validation.cross_validation import LeftOut
from chemometrics.projection.validation.statistics import agreement, validation_tests
from chemometrics.studies import latent, regression
from chemometrics.studies.findings import Findings, line, some
from chemometrics.studies.predictor import Predictor
from chemometrics.studies.records import Records
from chemometrics.studies.regression import Part
from chemometrics.studies.samples import CALIBRATION, FEWEST_SAMPLES, TEST, Prepared, Samples, read_samples
from chemometrics.studies.screening import Flags, error_limit, far_limit
from chemometrics.studies.settings import Room, Settings

_TESTS = ("Bias", "Slope", "SEP")


@dataclass(frozen=True)
class _Response:
    name: str
    index: int  # among all
    part: Part
    place: int  # among its part's
    own: Regression
    out: LeftOut


def study(
    kind: str, records: Records, settings: Settings, responses: Sequence[object], room: Room
) -> Findings:
    found = Findings()
    samples = read_samples(records, settings, responses, room, found, needs_classes=False)
    Y, (asked, widest) = (
        samples.Y[samples.own],
        latent.asked_count(settings, samples, regression.USUAL_MOST[kind]),
    )
    _check_responses(samples, Y, found)
    # Several responses are autoscaled, so that their units do not decide which is fitted best.
    y_mode = 1 if Y.shape[1] == 1 else 3
    prepared = samples.prepare(found, None if np.isnan(Y).any() else Y, y_mode)
    # A response is modelled on the samples that have it, along with the others that those all have.
    parts, homes = dict[bytes, Part](), list[tuple[bytes, int]]()
    for has in ~np.isnan(Y.T):
        together, among = ~np.isnan(Y[has]).any(axis=0), np.flatnonzero(has)
        if has.tobytes() not in parts:
            parts[has.tobytes()] = Part.of(
                kind, samples, prepared, among, Y[:, together], y_mode, widest, samples.folds(among)
            )
        homes.append((has.tobytes(), int(together[: len(homes)].sum())))
    order = sorted(parts, key=lambda key: -len(parts[key].among))
    count, most = regression.choose_count(kind, [*parts.values()], asked, len(Y), found)
    models = {key: parts[key].with_count(count) for key in order}
    each = [
        _Response(name, index, parts[key], place, *models[key])
        for index, (name, (key, place)) in enumerate(zip(samples.responses, homes, strict=True))
    ]
    main, (own, out) = parts[order[0]], models[order[0]]

    found.predictor = _predictor(samples, prepared, [model for model, _ in models.values()], each, out)
    results, flags = found.predictor.of_prepared(prepared.X, prepared.reasons), Flags(len(records))
    latent.judge_distances(samples, found, flags, results, out, main.among, 2 + len(each))
    found.components, found.variables = {"PC": np.arange(most + 1.0)}, samples.variable_columns()
    columns = iter(results.values())
    shown = [
        _add_response(samples, prepared, found, flags, response, [next(columns) for _ in range(3)], most)
        for response in each
    ]
    found.verdicts.append(_fit_verdict(found, samples))
    found.verdicts.append(_test_verdict(found))
    marks = latent.conclude(samples, prepared, found, flags)
    for response, predicted in zip(each, shown, strict=True):
        measured, key = samples.Y[:, response.index], f"Agreement {response.index + 1}"
        ends = [np.nanmin(measured), np.nanmax(measured)]
        found.plots |= marks.cloud(key, measured, predicted) | line(key, ends, ends)
    regression.add_structure(samples, prepared, found, marks, results, main, own, most)
    return found


def _check_responses(samples: Samples, Y: Floats, found: Findings) -> None:
    for name, column in zip(samples.responses, Y.T, strict=True):
        known = column[~np.isnan(column)]
        if len(known) < FEWEST_SAMPLES:
            raise ChemometricsError(
                f"{name} needs values for at least {FEWEST_SAMPLES} calibration samples; it has {len(known)}."
            )
        if not np.ptp(known):
            raise ChemometricsError(
                f"{name} is the same in every calibration sample, so it cannot be modelled."
            )
    for role, effect in ((TEST, "left out of RMSEP"), (CALIBRATION, "serving only the other responses")):
        rows = np.flatnonzero((samples.roles == role) & np.isnan(samples.Y).any(axis=1))
        if rows.size:
            found.remarks.append(
                f"{counted(len(rows), f'{role} sample')} without a reference value "
                f"({some([samples.names[row] for row in rows])}): {effect}."
            )


def _predictor(
    samples: Samples, prepared: Prepared, models: list[Regression], responses: list[_Response], out: LeftOut
) -> Predictor:
    bare = latent.bare_predictor(
        "regression", samples, prepared, [each.model for each in models], latent.distance_limits(samples, out)
    )
    starts = np.cumsum([1, *(each.model.components for each in models)])
    loadings, spread = np.zeros((2, starts[-1], len(responses)))
    for each in responses:
        model, k, home = each.own.model, each.index, models.index(each.own)
        scores, (noise, freedom) = slice(starts[home], starts[home + 1]), validated_noise(each.own, each.out)
        loadings[0, k] = model.y_scaling.center[each.place]
        loadings[scores, k] = regression.on_whitened(
            model, model.Q[each.place] * model.y_scaling.scale[each.place]
        )
        spread[scores, k] = squared = (t_critical(samples.alpha, freedom) * noise[each.place]) ** 2
        spread[0, k] = squared * (1 + model.x_scaling.mode.centres / len(model.T))
    return replace(bare, outputs=samples.responses, loadings=loadings, spread=spread)


def _add_response(
    samples: Samples,
    prepared: Prepared,
    found: Findings,
    flags: Flags,
    response: _Response,
    results: list[Floats],
    most: int,
) -> Floats:
    """Returns its predictions: for the samples that made the model, those of cross-validation."""
    name, place, part, own = response.name, response.place, response.part, response.own
    (fitted, lower, upper), y, rows = results, samples.Y[:, response.index], samples.own[part.among]
    tested = np.flatnonzero((samples.roles == TEST) & ~np.isnan(y))
    calibrated, validation = (
        agreement(own.Y, each[: most + 1]) for each in (part.wide.predictions(), part.predicted)
    )
    rmsep = np.full(most + 1, np.nan)
    if tested.size:
        rmsep = agreement(
            y[tested, None], part.wide.predictions(prepared.X[tested])[: most + 1, :, [place]]
        ).rmse[:, 0]
    errors = {
        "RMSEC": calibrated.rmse[:, place],
        "RMSECV": validation.rmse[:, place],
        "Q2": validation.r2[:, place],
        "RMSEP": rmsep,
    }
    found.components |= {f"{key} {name}": values for key, values in errors.items()}
    count = own.model.count
    found.headlines += [(key, errors[key][count], name) for key in ("RMSECV", "Q2")]
    found.headlines.append(("RMSEP", rmsep[count], f"{name}, in {counted(len(tested), 'test sample')}"))

    noise, freedom = validated_noise(own, response.out)
    critical, predicted = t_critical(samples.alpha, freedom), fitted.copy()
    predicted[rows] = response.out.predicted[-1][:, place]
    # Each error over the root of 1 + its leverage, as in the intervals.
    sizes = np.abs(predicted - y) * critical * noise[place] / (upper - fitted)
    sizes[rows] = np.abs(unit_errors(own, response.out)[:, place])
    far = far_limit(
        sizes[rows],
        samples.groups[part.among],
        error_limit,
        latent.far_alpha(samples, 2 + len(samples.responses)),
    )
    flags.judge(
        sizes,
        critical * noise[place],
        far,
        lambda row: f"the reference {name}, {y[row]:.4g}, is far from the predicted {predicted[row]:.4g}",
    )
    is_own = np.isin(np.arange(len(y)), rows)
    columns = {
        "Measured": y,
        "Predicted": predicted,
        "Lower": np.where(is_own, np.nan, lower),
        "Upper": np.where(is_own, np.nan, upper),
        "Fitted": np.where(is_own, fitted, np.nan),
    }
    found.samples |= {f"{key} {name}": values for key, values in columns.items()}

    coefficients = own.model.coefficients()[:, place]
    found.variables[f"Coefficient {name}"] = samples.by_variable(coefficients[1:])
    _append(found, "Intercepts", {"Intercepts": [name], "Intercept": [coefficients[0]]})
    tests = dict.fromkeys(("Value", "Limit", "p", "Passed"), np.full((3, 1), np.nan))
    if len(tested) >= 3:
        tests = validation_tests(
            y[tested, None], fitted[tested, None], validation.sep[count, [place]], freedom, samples.alpha
        )
    verdicts = ["" if np.isnan(each) else "passes" if each else "fails" for each in tests["Passed"][:, 0]]
    numbers = {key: tests[key][:, 0] for key in ("Value", "Limit", "p")}
    _append(found, "Tests", {"Validation tests": [name] * 3, "Test": _TESTS, **numbers, "Verdict": verdicts})
    return predicted


def _append(found: Findings, section: str, columns: dict) -> None:
    table = found.sections.setdefault(section, {name: [] for name in columns})
    for name, values in columns.items():
        table[name].extend(values)


def _fit_verdict(found: Findings, samples: Samples) -> str:
    rmse, q2 = (
        [float(value) for label, value, _ in found.headlines if label == key] for key in ("RMSECV", "Q2")
    )
    worst = int(np.argmin(q2))
    name, which = samples.responses[worst][:30], ", the hardest response," * (len(q2) > 1)
    if q2[worst] < 0.5:
        advice = "Try other preprocessing or ranges, and check the reference values."
        return f"The model predicts {name}{which} poorly: Q2 is {q2[worst]:.2f}. {advice}"
    return (
        f"In cross-validation the model predicts {name}{which} with an error of {rmse[worst]:.3g}, and "
        f"explains {100 * q2[worst]:.1f}% of its variation."
    )


def _test_verdict(found: Findings) -> str:
    tests = found.sections["Tests"]
    failed = [
        f"{test} for {name}"
        for name, test, verdict in zip(
            tests["Validation tests"], tests["Test"], tests["Verdict"], strict=True
        )
        if verdict == "fails"
    ]
    if failed:
        return f"The test set fails: {some(failed)}. The Details sheet has the limits."
    if any(tests["Verdict"]):
        return "The test set passes the tests of bias, slope and SEP."
    return "To test bias, slope and SEP, give at least 3 independent samples the role test."
