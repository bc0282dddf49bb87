"""Checks each link from Calc to a number."""

import os
import signal
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from chemometrics.core.errors import ChemometricsError
from chemometrics.hosts.buttons import Button
from chemometrics.hosts.calc import environment, extension, installer
from chemometrics.hosts.checks import Check

_INSTALL = "Close LibreOffice and run: chemometrics install --calc"


def checks(buttons: Mapping[str, Button], *, wanted: bool) -> Iterator[Check]:
    """Unless Calc is `wanted`, its absence is no problem, and it is not started."""
    program = installer.find_program("soffice")
    if program is None or installer.find_program("unopkg") is None:
        yield Check("LibreOffice", "not found", installer.NEEDS_LIBREOFFICE if wanted else "")
        return
    yield Check("LibreOffice", program)
    try:
        listing = installer.listing()
    except ChemometricsError as error:
        yield Check("Calc extension", f"not checked. {error}", _INSTALL if wanted else "")
        return
    if listing is None:
        yield Check("Calc extension", "not installed; `install --calc` adds it", _INSTALL if wanted else "")
    elif "is registered: no" in listing:
        yield Check("Calc extension", "installed, but switched off", _INSTALL)
    elif extension.version(buttons) not in listing:
        yield Check("Calc extension", "made by another version or another Python", _INSTALL)
    else:
        yield Check("Calc extension", extension.version(buttons))
        terminal = _terminal()
        yield terminal
        if wanted and not terminal.remedy:
            yield _formula(program)


def _terminal() -> Check:
    folder = environment.folder_without_uno() if environment.is_shared() else None
    if folder and not os.access(next(each for each in (folder, *folder.parents) if each.exists()), os.W_OK):
        remedy = "Start LibreOffice from the desktop, or after `deactivate`."
        return Check("This terminal", f"its read-only environment {folder} would crash LibreOffice", remedy)
    return Check("This terminal", "can start LibreOffice")


def _formula(program: str) -> Check:
    from chemometrics.xlsx.writing import new_workbook

    subject, formula = "A formula in Calc", "=MTrace({1,2;3,4})"
    with tempfile.TemporaryDirectory() as folder:
        book = Path(folder, "check.xlsx")
        with new_workbook(book) as workbook:
            workbook.add_worksheet().write_array_formula("A1", formula)
            workbook.worksheets()[0].write_array_formula("A2:D3", "=ChemoErrors(1)")
        convert(program, book, "csv", Path(folder))
        result = book.with_suffix(".csv")
        lines = result.read_text(errors="replace").splitlines() if result.exists() else []
    if not lines:
        return Check(subject, "Calc gave no answer", f"Close LibreOffice. {installer.NEEDS_LIBREOFFICE}")
    if lines[0].split(",")[0] != "5":
        return Check(
            subject, f"{formula} gave {' '.join(lines)}", f"{_INSTALL}. {installer.NEEDS_LIBREOFFICE}"
        )
    return Check(subject, f"{formula} gives 5")


def convert(program: str, file: Path, kind: str, folder: Path) -> None:
    """Have a headless LibreOffice open `file` and save it in `folder` as that `kind`."""
    command = [program, "--headless", "--convert-to", kind, "--outdir", str(folder), str(file)]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True) as office:
        with suppress(subprocess.TimeoutExpired):
            office.wait(180)
        if office.poll() is None:  # the command is only a launcher
            if hasattr(os, "killpg"):
                os.killpg(office.pid, signal.SIGKILL)
            else:
                office.kill()
