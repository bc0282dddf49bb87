"""The endings by which the names of a sample's scans differ."""

import re

_DATE = r"(?:19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d"
_TIME = r"[0-2]\d[-_.:h]?[0-5]\d(?:[-_.:m]?[0-5]\d(?:[-_.]\d{1,6}|s)?)?z?"
_STAMPED = re.compile(rf"(.+?)[ _.-]+{_DATE}(?:[ _t-]+{_TIME})?")
_REPLICATE = re.compile(
    r"(.+?)(?:[ _.-]+(?:(?:r|rep|repl|replicate|scan|run)[ _.-]?)?\d{1,6}"
    r"|[ _-]+[a-z]|[ _]*\(\d{1,3}\)|(?<=\d)(?:[a-z]|r(?:ep)?\d{1,2}))"
)
_ASD_COUNTER = re.compile(r"(.*[^\W\d].*?)00\d{3}")  # its software adds five digits, with nothing between
_LONGEST = 200


def without_ending(name: str) -> str:
    """What a scan such as a_1, a (2), 17b or a_20240301 is of; "" if it has no such ending. In lower case."""
    name = name[:_LONGEST].casefold()
    match = _STAMPED.fullmatch(name) or _REPLICATE.fullmatch(name) or _ASD_COUNTER.fullmatch(name)
    return match[1] if match else ""
