"""What the ribbon's Install button runs. It has no console, so the report goes to the file that it names."""

import sys
from pathlib import Path

from chemometrics import ChemometricsError
from chemometrics.hosts.excel.installer import install
from chemometrics.hosts.excel.profile import Profile


def main(report: Path) -> int:
    try:
        lines, status = install(Profile.of_user()), 0
    except (ChemometricsError, OSError) as error:
        lines, status = [str(error)], 2
    report.write_text("\n".join(lines), encoding="utf-16")
    return status


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
