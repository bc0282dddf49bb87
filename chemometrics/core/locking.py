"""Letting one process at a time change a file."""

import errno
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from chemometrics.core.errors import ChemometricsError

_PATIENCE_SECONDS = 120
_IS_HELD = (errno.EACCES, errno.EAGAIN, errno.EDEADLK)


@contextmanager
def alone_with(path: Path) -> Iterator[None]:
    """The system frees the lock of a process that is killed. Its file stays: removing it is a race."""
    give_up_at = time.monotonic() + _PATIENCE_SECONDS
    with path.with_name(f".{path.name}.lock").open("ab") as file:
        while not _takes(file):
            if time.monotonic() > give_up_at:
                raise ChemometricsError(
                    f"Another run has been writing {path} for two minutes. Try again later."
                )
            time.sleep(0.05)
        yield


def _takes(file: IO[bytes]) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno not in _IS_HELD:
            raise
        return False
    return True
