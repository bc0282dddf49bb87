"""What the buttons of daily use were last given, so that they need not ask again."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from chemometrics.core.atomic import write_atomically

_FILE = "chemometrics-recent.json"  # in Calc the folder is not ours alone


@dataclass
class Recent:
    """Paths. One that is empty was not chosen."""

    model: str = ""
    files: list[str] = field(default_factory=list)
    log: str = ""

    @classmethod
    def read(cls, home: Path) -> "Recent":
        """Nothing, if the file is absent or damaged: it only spares questions."""
        try:
            kept = json.loads((home / _FILE).read_bytes())
            return cls(str(kept["model"]), list(map(str, kept["files"])), str(kept["log"]))
        except (OSError, ValueError, TypeError, KeyError):
            return cls()

    def write(self, home: Path) -> None:
        """In place of what was kept."""
        home.mkdir(parents=True, exist_ok=True)
        write_atomically(home / _FILE, json.dumps(asdict(self)).encode())

    @property
    def is_whole(self) -> bool:
        """Whether all that a prediction takes is still there."""
        paths = [self.model, *self.files, *filter(None, [self.log])]
        return bool(self.model and self.files) and all(Path(path).exists() for path in paths)

    @property
    def text(self) -> str:
        """A line for each."""
        more = f" and {len(self.files) - 1:,} more" if len(self.files) > 1 else ""
        return f"Model: {self.model}\nSamples: {self.files[0]}{more}\nLog: {self.log or 'none'}"
