"""What the heading of a column says it holds."""

import re

from chemometrics.core.wavelengths import AXIS_UNIT
from chemometrics.files.table import Raw

_UNIT = f"({AXIS_UNIT})"
_AXIS = re.compile(
    rf"wave[ _.]?(l|n)|wellen(l|z)|longueur d.onde|nombre d.onde|(longitud|n.mero) de onda|lunghezza d.onda|"
    rf"golflengte|длина волны|波长|波長|波数|raman.?shift|chemical.?shift|x.?axis|"
    rf"^\W*((wave|wvl|wl|wn|lambda|λ|x|shift)[\W_]*{_UNIT}|wave|wvl|wl|wn|lambda|λ|(rel\. )?{_UNIT})\W*$",
    re.IGNORECASE,
)
_MAYBE_AXIS = re.compile(r"wave|shift|\bnm\b|cm.?-1|1/cm|ppm|m/z|lambda|λ|freq|pixel", re.IGNORECASE)
_NUMBERING = r"(id|no|nr|num(ber)?|name|code|label|index|#)"
_SAMPLE = (
    r"((sample|object|observation|obs|subgroup|batch|lot|run|row|case)s?|batches|"
    r"lab|lims|specimen|file|scan|spectrum|proben?|muestra|[ée]chantillon|campione)"
)
_IDENTIFIER = re.compile(rf"({_SAMPLE}[ _.-]*{_NUMBERING}?|[ _.-]?{_NUMBERING}|barcode)\.?", re.IGNORECASE)
_NUMBER_OF_SOMETHING = re.compile(r".*[ _.-](id|no|nr)\.?", re.IGNORECASE)
_MEASURED_NUMBER = re.compile(
    r"(.*[ _.-])?(acid|base|bromine|cetane|falling|hydroxyl|iodine|kappa|octane|peroxide|saponification)"
    r"[ _.-]+(no|nr)\.?",
    re.IGNORECASE,
)
_TIME = re.compile(
    r"(?i)time|date|zeit|\b(year|month|week|day|hour|min(ute)?|sec(ond)?|period|subgroup|t)s?\b"
)


def is_axis(heading: Raw) -> bool:
    """Beyond doubt. "Wavelength 1100" heads one point of an axis."""
    return isinstance(heading, str) and bool(_AXIS.search(heading[:80])) and not re.search(r"\d\d", heading)


def are_units(cells: list[Raw]) -> bool:
    """Such as nm, counts, counts: that of an axis, then the same for every sample."""
    return len(cells) > 2 and is_axis(cells[0]) and len(set(cells[1:])) == 1


def may_be_axis(heading: Raw) -> bool:
    return is_axis(heading) or bool(_MAYBE_AXIS.search(str(heading)))


def is_identifier(heading: Raw) -> bool:
    """It heads the names or numbers of samples.

    A date does not, since many samples may share one. Nor does a blank, which may stand over an axis.
    """
    text = str(heading)[:80]
    if text == "NO":  # nitric oxide
        return False
    if _IDENTIFIER.fullmatch(text):
        return True
    is_nitric_oxide = text.endswith("NO") and not text.isupper()  # Exhaust NO, but not VIAL NO
    is_measured = is_nitric_oxide or _MEASURED_NUMBER.fullmatch(text)
    return bool(_NUMBER_OF_SOMETHING.fullmatch(text)) and not is_measured


def is_date(heading: Raw) -> bool:
    """It heads dates, even if they are numbers. `is_time` is wider: a time may be a factor or a result."""
    return str(heading).casefold() == "date"


def is_time(heading: Raw) -> bool:
    return bool(_TIME.search(str(heading)))
