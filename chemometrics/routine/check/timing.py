"""The order of time among a file's rows, from its columns of dates."""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np

from chemometrics.files.table import Column

_OF_TIME = re.compile(r"(?i)date|datum|\b(time|timestamp|zeit)\b")
_CLOCK = re.compile(r"(?i)[ T,]*(\d\d?):(\d\d)(?::(\d\d))?(?:[.,]\d+)?\s*([ap]m|z)?$")
_DAYS = ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%d %b %Y", "%d %b %y", "%b %d %Y")
_DAYS_IN_FULL = ("%d %B %Y", "%B %d %Y")


class Order(NamedTuple):
    """The rows, the earliest first."""

    rows: np.ndarray
    note: str
    unread: str = ""  # a column of dates that could not give it


def time_order(columns: Sequence[Column], count: int) -> Order:
    """By the first column of dates that leaves no doubt, and within a day by any column of the clock."""
    as_they_are = np.arange(count)
    dated = [column for column in columns if _OF_TIME.search(column.title) and any(column.texts())]
    clocks = [column for column in dated if all(_CLOCK.match(text) for text in column.texts() if text)]
    within_days = _seconds(clocks[0].texts()) if clocks else np.zeros(count)
    others = [column for column in dated if all(column is not clock for clock in clocks)]
    for column in others:
        orders = {tuple(_sorted(moments, within_days)) for moments in _readings(column)}
        if len(orders) > 1:  # 03/04 may be either, but a file is seldom in no order
            orders &= {tuple(as_they_are), tuple(as_they_are[::-1])}
        if len(orders) == 1:
            return Order(np.array(orders.pop()), f"The samples are in the order of {column.title}.")
    note = "The order of the files and their rows is taken as that of time."
    return Order(as_they_are, note, others[0].title if others else "")


def _sorted(moments: np.ndarray, within_days: np.ndarray) -> list[int]:
    """A row without a date stays beside its neighbour, and rows of one moment follow the file's direction."""
    places = np.arange(len(moments))
    known = np.flatnonzero(~np.isnan(moments))
    filled = np.interp(places, known, moments[known])
    return np.lexsort((-places if filled[-1] < filled[0] else places, within_days, filled)).tolist()


def _readings(column: Column) -> list[np.ndarray]:
    """Each way in which all its cells can be read, as numbers that grow with time."""
    if not column.is_text:
        return [column.values]
    texts = column.texts()
    days = [" ".join(re.split(r"[-./, ]+", _CLOCK.sub("", text))) for text in texts]
    readings = []
    for form in (*_DAYS, *_DAYS_IN_FULL):
        try:
            numbers = [datetime.strptime(day, form).toordinal() if day else np.nan for day in days]
        except ValueError:
            continue
        readings.append(86400 * np.array(numbers, float) + _seconds(texts))
    return [moments for moments in readings if not np.isnan(moments).all()]


def _seconds(texts: Sequence[str]) -> np.ndarray:
    """Since midnight."""
    seconds = np.zeros(len(texts))
    for row, text in enumerate(texts):
        if clock := _CLOCK.search(text):
            half = (clock[4] or "").casefold()
            hours = int(clock[1]) % 12 + 12 * (half == "pm") if half in ("am", "pm") else int(clock[1])
            seconds[row] = 3600 * hours + 60 * int(clock[2]) + int(clock[3] or 0)
    return seconds
