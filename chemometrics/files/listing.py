"""The files that a user's arguments name."""

import glob
import os
import re
from collections.abc import Sequence
from pathlib import Path

from chemometrics.core.errors import ChemometricsError
from chemometrics.files.formats import instruments, jcamp
from chemometrics.files.table import listed

_EXPORTS = {".csv", ".tsv", ".txt", ".dat", ".asc", ".prn", ".dpt", ".jdx", ".dx", ".jcamp", ".xlsx"}
SUFFIXES = _EXPORTS.union(
    (".xy", ".tab", ".jcm", ".ttt", ".trt", ".tit", ".tat", ".irr", ".sig", ".sed", ".jaz", ".jazirrad"),
    (".transmission", ".xlsm", ".xls", ".ods", ".spc", ".spa", ".spg", ".sp", ".asd", ".wdf", ".mat"),
    (".asp", ".msa", ".emsa", ".ems"),
)
_READ_ME = re.compile(r"(?i)read.?me|licen[cs]e")
_NUMBERS = re.compile(rb'[\t;,|] *"?[-+]?\.?\d|\d +[-+]?\.?\d|^[-+ ]*[\d.]+\s*$|\0|^##', re.MULTILINE)
_MOST_LISTED = 200


class Listing(list[Path]):
    """The files to read. `notes` tell what else their folders hold."""

    notes: Sequence[str] = ()


def expand(names: Sequence[str]) -> Listing:
    """Folders, and the wildcards that Windows leaves to the program, as files in natural order."""
    paths, skipped = dict[str, Path](), dict[Path, str]()
    for name in names:
        found = [Path(name)]
        if Path(name).is_dir():
            entries = sorted(Path(name).iterdir(), key=_natural)
            reasons = _reasons_to_skip(entries)
            found, skipped = [path for path in entries if path not in reasons], skipped | reasons
            if not found and reasons:
                held = listed([path.name for path in reasons])
                raise ChemometricsError(
                    f"{name}: there is no data file in it, only {held}. Name a file to have it read."
                )
        elif not Path(name).exists():
            found = sorted(map(Path, glob.glob(name)), key=_natural)
        if not found:
            raise ChemometricsError(f"{name}: there is no such file, or no data file in it.")
        for path in found:
            paths.setdefault(os.path.abspath(path), path)
    by_reason: dict[str, list[str]] = {}
    for path, reason in skipped.items():
        if os.path.abspath(path) not in paths:
            by_reason.setdefault(reason, []).append(path.name)
    listing = Listing(paths.values())
    listing.notes = [
        f"Skipped {listed(files, _MOST_LISTED)}: {reason}." for reason, files in by_reason.items()
    ]
    return listing


def _natural(path: Path) -> list[tuple[int, str]]:
    return [(len(part), part) if part.isdecimal() else (0, part) for part in re.split(r"(\d+)", str(path))]


def _reasons_to_skip(entries: list[Path]) -> dict[Path, str]:
    reasons = {path: reason for path in entries if (reason := _reason_to_skip(path))}
    exported = {path.stem for path in entries if path not in reasons and path.suffix.lower() in _EXPORTS}
    for path in entries:  # else each sample would be there twice, and validate itself
        if path not in reasons and path.suffix.lower() not in _EXPORTS and {path.stem, path.name} & exported:
            reasons[path] = "an export of the same name is read instead"
    return reasons


def _reason_to_skip(path: Path) -> str:
    suffix = path.suffix.lower()
    if not path.is_file():
        return "folders within a folder are not searched"
    if path.name.startswith((".", "~$")):
        return "hidden or temporary"
    if suffix in SUFFIXES and suffix != ".txt" and not _READ_ME.match(path.name):
        return ""
    try:
        with path.open("rb") as file:
            start = file.read(20_000)
    except OSError:
        return "" if suffix in SUFFIXES else "it cannot be opened"
    if _READ_ME.match(path.name) or (suffix == ".txt" and start and not _NUMBERS.search(start)):
        return "notes rather than data; name a file to have it read"
    is_known = suffix == ".txt" or instruments.format_of(start) or jcamp.is_jcamp(start.decode("latin-1"))
    return "" if is_known else "not known as data; name a file to have it read"
