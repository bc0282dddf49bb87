"""The look that every sheet shares."""

import math
from collections.abc import Iterable
from typing import Any

NAVY = "#1F3A5F"
GREY = "#6B7280"
PALE = "#E8EEF6"
RULE = "#D5DAE1"
BLACK = "#222222"
# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PALETTE = (BLUE, ORANGE, GREEN, "#CC79A7", "#56B4E9", RED, "#888888")

COLUMN_WIDTH = 11  # characters
CHART_WIDTH = 560  # pixels
CHART_ROWS = 20
CHARTS_ACROSS = 2
ROW_PIXELS = 21  # not the default, so that Calc keeps it too, and no chart covers a row
PAGE_COLUMNS = 13  # the width of two charts
SENTENCE_COLUMNS = 12  # those beside its label
NOTE_WIDTH = 170  # characters across two charts

STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 18, "font_color": NAVY},
    "heading": {"bold": True, "font_size": 12, "font_color": NAVY},
    "note": {"font_color": "#374151"},
    "hint": {"font_color": GREY, "italic": True, "indent": 1},
    "caption": {"font_color": GREY, "font_size": 9, "text_wrap": True, "valign": "top"},
    "header": {"bold": True, "font_color": NAVY, "bg_color": PALE, "bottom": 1, "bottom_color": NAVY},
    "label": {"font_color": NAVY, "valign": "vcenter"},
    "value": {},
    "sentence": {"text_wrap": True, "valign": "vcenter"},
    "decision": {"bold": True, "font_size": 14, "valign": "vcenter"},
    "result": {"bold": True, "bg_color": PALE},
    "ruled": {"border": 1, "border_color": RULE},
    "input": {"bg_color": "#FFF8DC", "border": 1, "border_color": RULE},
}
_SHORT_COLUMN = 6
LOGICAL = '"TRUE";"TRUE";"FALSE"'  # Calc has 1 and 0 for these
FLAGGED = {"font_color": "#9C0006", "bg_color": "#FFC7CE"}
DOUBTED = {"font_color": "#7F4F00", "bg_color": "#FFD966"}
ACCEPTED = {"font_color": "#006100", "bg_color": "#C6EFCE"}
SET_ASIDE = {"font_color": "#9CA3AF", "font_strikeout": True}
HIDDEN = {"font_color": "#FFFFFF"}


def number_format(numbers: Iterable[float]) -> str:
    """The format for a column: General if all its numbers are whole."""
    values = list(numbers)
    return "General" if all(value == round(value) for value in values) else decimal_format(values)


def format_for(uncertainty: float) -> str:
    """The decimals that show two digits of it, and no more of the results that it belongs to."""
    if not 1e-10 < uncertainty < math.inf:
        return "0.000E+00"
    decimals = 1 - math.floor(math.log10(float(f"{uncertainty:.2g}")))
    return "0." + "0" * decimals if decimals > 0 else "0"


def decimal_format(values: list[float], more: int = 0) -> str:
    """About four significant digits of the largest, and more where the numbers differ only after them."""
    largest = max(map(abs, values))
    spread = max(values) - min(values)
    if not 1e-4 <= largest < 1e9:
        return "0.000E+00"
    decimals = 3 + more - math.floor(math.log10(largest))
    if spread > 1e-7 * largest:
        decimals = max(decimals, 1 - math.floor(math.log10(spread)))
    elif len(values) > 1:  # a control limit, which must be told from the centre
        decimals += 2
    # In a short column, such as one of coefficients, each number is read for itself.
    sizes = sorted(abs(value) for value in values if value)
    typical = sizes[0 if len(values) <= _SHORT_COLUMN else len(sizes) // 2]
    decimals = max(decimals, min(decimals + 2, 2 - math.floor(math.log10(typical))))
    if decimals <= 0:
        return "0"
    return "0." + "0" * decimals
