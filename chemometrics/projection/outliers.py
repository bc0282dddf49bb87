"""The Unscrambler's outlier warnings."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from chemometrics.core.arrays import Floats, column_squares, ratio
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.tolerances import TIE, side
from chemometrics.projection.calibration import Calibration, Regression
from chemometrics.projection.diagnostics import leverage
from chemometrics.projection.validation.folds import Folds
from chemometrics.projection.variances import Residuals, TestSet, residuals

# C1 to C14; C2 and C6 are percentages, and C3, C4 and C7 are for multiple regression.
DEFAULT_LIMITS = (3.0, 6.0, 2.0, 50.0, 0.5, 20.0, 1.3, 3.0, 2.6, 3.0, 3.0, 0.75, 3.0, 2.6)
TEST, PREDICTION = "test set", "prediction"


class Finding(NamedTuple):
    text: str
    constant: str
    block: str
    sample: int | None  # counted from 1
    variable: int | None
    value: float
    limit: float


def with_defaults(given: Floats | None) -> Floats:
    """C1 to C14, of which those absent or NaN keep their defaults."""
    limits = np.array(DEFAULT_LIMITS)
    if given is not None:
        if len(given) > len(limits) or (given < 0).any():
            raise ChemometricsError("Limits must be at most 14 numbers, C1 to C14, none of them negative.")
        np.copyto(limits[: len(given)], given, where=~np.isnan(given))
    return limits


def breaches(
    limits: Floats,
    text: str,
    number: int,
    block: str,
    values: Floats,
    *,
    below: bool = False,
    of_samples: bool = False,
) -> Iterator[Finding]:
    """`values` is samples x variables, with a length of 1 along what the test is not about."""
    values, limit = np.atleast_2d(values), limits[number - 1]
    for row, column in np.argwhere(side(values, limit, TIE * limit) == (-1 if below else 1)):
        sample = row + 1 if of_samples or len(values) > 1 else None
        variable = column + 1 if values.shape[1] > 1 else None
        yield Finding(text, f"C{number}", block, sample, variable, values[row, column], limit)


def warnings(
    leverage: Floats, blocks: Mapping[str, list[Residuals]], limits: Floats, validated_by: str = "validation"
) -> Iterator[Finding]:
    test = partial(breaches, limits)
    yield from test("High leverage", 1, "X", leverage[:, None] / leverage.mean())
    for block, (calibration, validation) in blocks.items():
        for stage, part, (sample, variable, value) in (
            ("calibration", calibration, (8, 10, 13)),
            (validated_by, validation, (9, 11, 14)),
        ):
            total = part.total[-1]
            yield from test(
                f"Outlying sample, {stage}", sample, block, np.sqrt(ratio(part.by_sample, total))[:, None]
            )
            yield from test(
                f"Outlying variable, {stage}", variable, block, np.sqrt(ratio(part.by_variable, total))
            )
            yield from test(
                f"Outlying value, {stage}", value, block, ratio(abs(part.last), np.sqrt(part.by_variable))
            )
            share = 100 * (1 - ratio(total, part.total[0]))
            yield from test(f"Little variance explained, {stage}", 6, block, share, below=True)
        fitted, validated = calibration.total[-1], validation.total[-1]
        rise = 100 * (ratio(validated, validation.total[-2]) - 1)
        yield from test("The last component raises the validation variance", 2, block, rise)
        yield from test(
            "Calibration is much better than validation", 5, block, ratio(fitted, validated), below=True
        )
        yield from test(
            "Validation is much better than calibration", 12, block, ratio(validated, fitted), below=True
        )


def model_warnings(
    given: Calibration, folds: Folds | str, test: TestSet | None, limits: Floats
) -> Iterator[Finding]:
    """With a test set that lacks its Y, only those about its samples, which are then to be predicted."""
    model, own = given.model, leverage(given.model, given.X)
    predicts = test is not None and test[1] is None and isinstance(given, Regression)
    blocks = residuals(given, folds, None if predicts else test)
    if not predicts:
        yield from warnings(own, blocks, limits, "validation" if test is None else TEST)
    if test is None:
        return
    stage, check = PREDICTION if predicts else TEST, partial(breaches, limits, of_samples=True)
    yield from check(f"High leverage, {stage}", 1, "X", leverage(model, test[0])[:, None] / own.mean())
    if predicts:
        E, x = model.residuals(test[0]), blocks["X"][1]
        q, whole = (column_squares(each.T)[:, None] for each in (E, model.x_scaling.apply(test[0])))
        yield from check(
            f"Outlying sample, {stage}", 9, "X", np.sqrt(ratio(ratio(q, x.sample_freedom), x.total[-1]))
        )
        yield from check(f"Outlying value, {stage}", 14, "X", ratio(abs(E), np.sqrt(x.by_variable)))
        yield from check(
            f"Little variance explained, {stage}", 6, "X", 100 * (1 - ratio(q, whole)), below=True
        )


def by_sample(findings: Iterable[Finding]) -> list[tuple[str, int, int, str, float]]:
    """Set, sample, its number of warnings, their constants, and the largest ratio to a limit."""
    found: dict[tuple[str, int], list[Finding]] = {}
    for each in findings:
        if each.sample is not None:
            stage = each.text.rpartition(", ")[2]
            found.setdefault(
                (stage if stage in (TEST, PREDICTION) else "calibration", each.sample), []
            ).append(each)
    return [
        (
            *key,
            len(own),
            ", ".join(dict.fromkeys(f"{each.constant} {each.block}" for each in own)),
            max(each.value / (each.limit or np.nan) for each in own),
        )
        for key, own in sorted(found.items())
    ]
