"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from chemometrics.core.errors import ChemometricsError


class InUse(ChemometricsError):
    """The file may not be replaced just now."""


def write_atomically(path: Path, content: bytes, draft_name: str = "") -> None:
    """Put `content` at `path`; on any failure what was there stays as it was.

    One who alone may write there can give a `draft_name`, so that what a killed run left is cleared.
    """
    draft = path.with_name(f".{draft_name or secrets.token_hex(6)}.part")
    try:
        draft.unlink(missing_ok=True)
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists() and os.name == "posix":  # others who share the file keep their rights
            shutil.copymode(path, draft)
        os.replace(draft, path)
    except PermissionError as error:
        raise InUse(
            f"Cannot write {path}: it is open in another program or its folder is read-only."
        ) from error
    except OSError as error:
        raise ChemometricsError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        if draft.exists():
            draft.unlink()
