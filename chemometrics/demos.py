"""Copying the demo workbooks and the sample data to a user's folder."""

from dataclasses import dataclass
from pathlib import Path

from chemometrics import shipped
from chemometrics.atomic import write_atomically


@dataclass(frozen=True)
class Demo:
    path: Path
    kept: bool  # a different file of that name was there, and was left alone


def write_demos(folder: Path) -> list[Demo]:
    folder.mkdir(parents=True, exist_ok=True)
    demos = []
    for source in [*shipped.demo_workbooks(), shipped.SAMPLE_SPECTRA]:
        path, content = folder / source.name, source.read_bytes()
        if not path.exists():
            write_atomically(path, content)
        demos.append(Demo(path, kept=path.read_bytes() != content))
    return demos
