"""What several buttons do alike: take typed options, and hand over a new workbook."""

import argparse
import shlex
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Any, NoReturn

from chemometrics.core.atomic import write_atomically
from chemometrics.core.errors import ChemometricsError
from chemometrics.hosts.buttons import Step, Steps

_MOST_FAILURES = 3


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


def deliver(
    what: str,
    name: str,
    content: bytes,
    notes: Sequence[str],
    failures: Sequence[object] = (),
    suffix: str = ".xlsx",
) -> Steps:
    """Save the workbook under a name that is not in use, open it, and give the notes."""
    folder = Path((yield Step("documents")))
    folder.mkdir(parents=True, exist_ok=True)
    path = next(path for number in count(1) if not (path := folder / f"{name} {number}{suffix}").exists())
    write_atomically(path, content)
    problems = yield Step("open", str(path))
    failed = [f"This formula failed: {failure}" for failure in failures[:_MOST_FAILURES]]
    if len(failures) > _MOST_FAILURES:
        failed.append(f"So did {len(failures) - _MOST_FAILURES} more.")
    yield Step("say", "\n".join([f"{what} is saved as {path}\n", *notes, *failed, problems]))
