"""The files beside a log, by which no row is lost while a spreadsheet has it open."""

import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from chemometrics.core.atomic import write_atomically
from chemometrics.core.errors import ChemometricsError


def waiting_file(log: Path) -> Path:
    """It holds the rows that the log could not take yet."""
    return log.with_name(f"{log.name}.waiting")


def read_waiting(log: Path) -> list[dict[str, Any]]:
    """None, if there is no such file."""
    path = waiting_file(log)
    if not path.exists():
        return []
    try:
        return [dict(row) for row in json.loads(path.read_bytes())["rows"]]
    except (ValueError, TypeError, KeyError):
        raise ChemometricsError(
            f"{path} holds rows that wait for the log, but is damaged. Move it away, and predict those files "
            "again."
        ) from None


def write_waiting(log: Path, rows: Sequence[dict[str, Any]]) -> None:
    """All that wait."""
    path = waiting_file(log)
    write_atomically(path, json.dumps({"rows": rows}).encode(), path.name)


def why_not_now(log: Path) -> str:
    """Empty if the log may be replaced. A spreadsheet that has it open would later save over the new rows."""
    if not log.exists():
        return ""
    # Windows itself tells whether Excel has the file, so there a marker that a crash has left does no harm.
    markers = [
        f".~lock.{log.name}#",
        *([] if sys.platform == "win32" else [f"~${log.name}", f"~${log.name[2:]}"]),
    ]
    for marker in markers:
        if log.with_name(marker).exists():
            return f"is open in a spreadsheet (if it is not, delete the hidden file {marker} beside it)"
    try:
        os.close(os.open(log, os.O_RDWR))
    except PermissionError:
        return "is open in a spreadsheet, or is read-only"
    return ""
