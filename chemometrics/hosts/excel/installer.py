"""Installing and removing the add-in for one user: every file changes, or none does."""

import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from chemometrics import ChemometricsError
from chemometrics.core.atomic import write_atomically
from chemometrics.core.shipped import EXCEL_ADDIN
from chemometrics.hosts.checks import reinstalling
from chemometrics.hosts.excel.profile import Profile

_XLWINGS = "xlwings==0.37.8"


def install(profile: Profile) -> list[str]:
    """Returns what was done, a line a step."""
    python = this_python()
    # The add-in is last, so that not even a power cut leaves it without what it needs.
    files = {
        **support_files(profile),
        profile.settings: profile.settings_with(python),
        profile.addin: EXCEL_ADDIN.read_bytes(),
    }
    changed = _change(files)
    done = [f"Wrote {path}" for path in changed] or [f"Already installed: {profile.addin}"]
    return [*done, f"Excel will calculate with {python}"]


def uninstall(profile: Profile) -> list[str]:
    ours = [profile.addin, *profile.links.values(), profile.notice, profile.starter, profile.settings]
    removed = _change(dict.fromkeys(ours))
    for made_in_use in ("server.log", "failure.txt", "help.html", "chemometrics-recent.json"):
        with suppress(OSError):
            (profile.home / made_in_use).unlink()
    with suppress(OSError):
        profile.home.rmdir()
    return [f"Removed {path}" for path in removed] or ["The Excel add-in is not installed."]


def this_python() -> Path:
    """This interpreter, in the form that opens no console window."""
    if "windowsapps" in sys.base_prefix.lower():
        raise ChemometricsError(
            "This Python is from the Microsoft Store, and Windows hides the files that it installs from "
            "Excel. Use Python from python.org or conda."
        )
    python = Path(sys.executable)  # not resolved: that would leave a virtual environment
    windowless = python.with_name("pythonw.exe")
    return windowless if windowless.is_file() else python


def support_files(profile: Profile) -> dict[Path, bytes]:
    """What the add-in needs in order to start Python."""
    return {
        **{path: _xlwings_file(rf"xlwings{bits}-[\w.]+\.dll") for bits, path in profile.links.items()},
        profile.notice: _xlwings_file(r"LICENSE\.txt"),
        profile.starter: EXCEL_ADDIN.with_name(profile.starter.name).read_bytes(),
    }


def _xlwings_file(pattern: str) -> bytes:
    try:
        xlwings = metadata.distribution("xlwings")
    except metadata.PackageNotFoundError:
        raise ChemometricsError(f"This Python has no xlwings. {reinstalling(_XLWINGS)}") from None
    listed = [Path(str(xlwings.locate_file(file))) for file in xlwings.files or ()]
    beside_python = Path(sys.prefix).glob(f"xlwings*-{xlwings.version}.dll")  # conda does not list them
    for path in [*listed, *beside_python]:
        if re.fullmatch(pattern, path.name) and path.is_file():
            return path.read_bytes()
    raise ChemometricsError(
        f"xlwings {xlwings.version} lacks its DLLs or their licence. {reinstalling(_XLWINGS)}"
    )


def content_of(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None


def _change(wanted: Mapping[Path, bytes | None]) -> list[Path]:
    """Give each path its content, None for no file. Returns those that changed.

    A file that is right already is not touched, so this can be repeated while Excel has it open.
    """
    before: dict[Path, bytes | None] = {}
    try:
        for path, content in wanted.items():
            old = content_of(path)
            if old != content:
                before[path] = old
                _put(path, content)
    except BaseException as error:
        stuck = [str(changed) for changed, old in before.items() if not _restored(changed, old)]
        if not isinstance(error, OSError | ChemometricsError):
            raise
        outcome = f"These could not be put back: {', '.join(stuck)}." if stuck else "Nothing was changed."
        raise ChemometricsError(f"{_why(path, error)} {outcome}") from error
    return list(before)


def _put(path: Path, content: bytes | None) -> None:
    if content is None:
        path.unlink()
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content)


def _restored(path: Path, old: bytes | None) -> bool:
    try:
        if content_of(path) != old:
            _put(path, old)
    except (OSError, ChemometricsError):
        return False
    return True


def _why(path: Path, error: BaseException) -> str:
    cause = error.__cause__ or error
    if isinstance(cause, PermissionError):
        return (
            f"Cannot change {path}: Excel has it open, or its folder is read-only. "
            "Close every Excel window and run the command again at a command prompt."
        )
    return f"Cannot change {path}: {getattr(cause, 'strerror', None) or cause}."
