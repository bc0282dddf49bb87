"""What monitoring concludes of a process."""

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.labels import label_text
from chemometrics.studies.declared.roles import EXCLUDE
from chemometrics.studies.findings import Finding, Weight, run_checks, some
from chemometrics.studies.monitor import lasting
from chemometrics.studies.monitor.result import MonitorResult
from chemometrics.studies.ordering import newest_first

_FEWEST = 30  # rows
_FIRST_ALARMS = 20  # by which the cause is named; later the controllers have spread it
_MOST_NAMED = 3
_WORTH_NAMING = 0.25  # of the greatest contribution
_SURE_RATE = 0.002
_UNLIKELY_RATE = 0.05
_MANY_EXCLUDED = 0.1


def movers(result: MonitorResult, rows: np.ndarray) -> list[str]:
    """The variables that add most to these rows' distances."""
    of_t2, of_q = result.shares(rows)
    shares = of_t2.clip(min=0) + of_q
    order = np.argsort(-shares, kind="stable")[:_MOST_NAMED]
    names = result.predictor.modelled_variables
    return [label_text(names[place]) for place in order if shares[place] >= _WORTH_NAMING * shares.max()]


def alarms(result: MonitorResult) -> Finding | None:
    """Of the later rows."""
    found = result.alarms
    if not found.rows.size:
        return None
    names = result.samples.names
    tally = f"{found.is_alarm.sum():,} of {counted(len(found.rows), 'later row')}"
    if found.first is not None:
        since = found.is_alarm[found.rows >= found.first]
        variables = some(movers(result, found.rows[found.is_sure][:_FIRST_ALARMS]))
        sentence = (
            f"The process left its normal course at row {names[found.first][:20]}; {since.sum():,} of the "
            f"{counted(len(since), 'row')} from there on alarm. Most changed: {variables}."
        )
        return Finding("alarm", Weight.FAULT, sentence, "Look at those first. Row shown explains any row.")
    if quiet := lasting.shifted_variable(result) or lasting.shifted_process(result):
        return quiet
    if found.chance_of_so_many < _UNLIKELY_RATE:
        variables = some(movers(result, found.rows[found.is_alarm][-_FIRST_ALARMS:]))
        sentence = f"{tally} alarm, which is more than chance gives. Most changed: {variables}."
        action = "Look for a small or slow change. If there is none, the normal period was too short."
        weight = Weight.FAULT if found.chance_of_so_many < _SURE_RATE else Weight.DOUBT
        return Finding("many-alarms", weight, sentence, action)
    if found.is_alarm[-1]:
        sentence = f"The latest row alarms. Most changed: {some(movers(result, found.rows[-1:]))}."
        return Finding("latest-alarms", Weight.DOUBT, sentence, "Chance may do that; watch the next rows.")
    return Finding("calm", Weight.GOOD, f"{tally} alarm, which is no more than chance gives.")


def unjudged(result: MonitorResult) -> Finding | None:
    """A sensor that fails leaves a blank, and no alarm."""
    reasons = result.prepared.reasons
    if not reasons:
        return None
    sentence = f"{counted(len(reasons), 'later row')} could not be judged."
    names = result.samples.names_of(np.array(sorted(reasons)))
    return Finding("unjudged", Weight.DOUBT, sentence, "The Samples sheet says why.", names)


def backwards(result: MonitorResult) -> Finding | None:
    """By the rows' names."""
    return newest_first(result.samples.names_of(result.prepared.usable_rows))


def upsets(result: MonitorResult) -> Finding | None:
    """Rows of the normal period that are not normal. The model learns them, and then passes their like."""
    screening = result.screening
    rows = screening.outliers[screening.weights[screening.outliers] >= Weight.DOUBT]
    if not rows.size:
        return None
    return Finding(
        "upsets",
        Weight(screening.weights[rows].max()),
        f"The normal period has {counted(len(rows), 'row')} far from the rest of it.",
        "Exclude any upset, so that the model does not take it for normal.",
        result.samples.names_of(rows),
        is_cause=True,
    )


def too_few(result: MonitorResult) -> Finding | None:
    """Limits need the whole of what is normal."""
    count = len(result.samples.calibration_rows)
    if count >= _FEWEST:
        return None
    sentence = f"A normal period of {count} rows is too short to set limits by."
    return Finding(
        "too-few", Weight.DOUBT, sentence, f"Give it at least {_FEWEST}, and better some hundreds."
    )


def normal_period(result: MonitorResult) -> Finding | None:
    """That none of those three objects."""
    if run_checks((upsets, lasting.unsteady, too_few), result):
        return None
    rows = counted(len(result.samples.calibration_rows), "row")
    return Finding("steady", Weight.GOOD, f"The normal period's {rows} show no upset and no step.")


def excluded(result: MonitorResult) -> Finding | None:
    """To exclude the later rows that alarm does not mend the process."""
    rows = np.flatnonzero((result.roles == EXCLUDE) & result.samples.records.has_data)
    if not rows.size:
        return None
    aside = result.excluded
    is_later = aside.rows > result.samples.calibration_rows[-1]
    distances = result.distances
    is_far = (aside.predicted.t2[:, 0] > distances.t2.outlier_limit) | (
        aside.predicted.q[:, 0] > distances.q.outlier_limit
    )
    is_doubt = (is_later & is_far).any() or len(rows) > _MANY_EXCLUDED * len(result.prepared.usable_rows)
    sentence = f"Excluded, and not judged: {counted(len(rows), 'row')}."
    if not is_doubt:
        return Finding("excluded", Weight.NOTE, sentence, names=result.samples.names_of(rows))
    action = "They are many, or would alarm. Delete them once their cause is removed."
    return Finding("many-excluded", Weight.DOUBT, sentence, action, result.samples.names_of(rows))
