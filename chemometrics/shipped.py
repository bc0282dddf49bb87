"""Where the built add-in and the demo workbooks are, in an installed wheel or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent

EXCEL_ADDIN = _ROOT / "addin" / "Chemometrics.xlam"
SAMPLE_SPECTRA = _ROOT / "workbooks" / "spectra.csv"


def demo_workbooks() -> list[Path]:
    return sorted((_ROOT / "workbooks").glob("[A-Z]*.xlsx"))
