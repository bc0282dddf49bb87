"""What several buttons do alike: take typed options and files, and hand over a new workbook."""

import argparse
import re
import shlex
from collections.abc import Generator, Sequence
from itertools import count
from pathlib import Path
from typing import Any, NoReturn, TypeAlias, TypeVar

from chemometrics.core.atomic import write_atomically
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.listing import Listing, expand
from chemometrics.hosts.buttons import Step, Steps

_Given = TypeVar("_Given")
Asking: TypeAlias = Generator[Step, Any, _Given]  # a part of a button, which ends with what it has found out

LONGEST_QUESTION = 900  # Excel's InputBox shows about 1,000 characters
_MOST_FAILURES = 3
_COMMA_OF_THOUSANDS = re.compile(r"-?[1-9]\d{0,2},\d{3}")  # or of decimals: 1,000 could be either


class Parser(argparse.ArgumentParser):
    def __init__(self) -> None:
        super().__init__(add_help=False)

    def error(self, message: str) -> NoReturn:
        raise ChemometricsError(message)

    def typed(self, answer: str, before: Sequence[str] = (), **given: Any) -> argparse.Namespace:
        try:
            words = shlex.split(answer)
        except ValueError:
            raise ChemometricsError("The options have a quotation mark that is not closed.") from None
        return self.parse_args([*before, *words], argparse.Namespace(**given))


def with_decimal_point(number: str) -> str:
    """A comma that could be of either kind stays, and is then refused."""
    return number if _COMMA_OF_THOUSANDS.fullmatch(number) else number.replace(",", ".")


def chosen_names(what: str) -> Asking[list[str]]:
    """Those of a folder, or of some files."""
    question = f"Read every file of one folder, for {what}?\n\nNo lets you choose the files."
    is_folder = yield Step("confirm", question)
    step = Step("folder", f"The folder of {what}") if is_folder else Step("files", f"The files of {what}")
    return list((yield step).splitlines())


def chosen_with_lab_sheet(what: str) -> Asking[Listing]:
    """The same, and any file of references."""
    names = yield from chosen_names(what)
    if (yield Step("confirm", "Add a lab sheet with reference values, which is not among those files?")):
        names += (yield Step("files", "The lab sheet")).splitlines()
    return expand(names)


def unused_path(name: str, suffix: str = ".xlsx") -> Asking[Path]:
    """Among the user's documents."""
    folder = Path((yield Step("documents")))
    folder.mkdir(parents=True, exist_ok=True)
    return next(path for number in count(1) if not (path := folder / f"{name} {number}{suffix}").exists())


def deliver(
    what: str,
    name: str,
    content: bytes,
    notes: Sequence[str],
    failures: Sequence[object] = (),
    suffix: str = ".xlsx",
) -> Steps:
    """Save the workbook under a name that is not in use, open it, and give the notes."""
    path = yield from unused_path(name, suffix)
    write_atomically(path, content)
    problems = yield Step("open", str(path))
    failed = [f"This formula failed: {failure}" for failure in failures[:_MOST_FAILURES]]
    if len(failures) > _MOST_FAILURES:
        failed.append(f"So did {len(failures) - _MOST_FAILURES} more.")
    yield Step("say", "\n".join([f"{what} is saved as {path}\n", *notes, *failed, problems]))
