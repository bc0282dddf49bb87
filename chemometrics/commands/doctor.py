"""`chemometrics doctor`."""

import argparse
import platform
import sys
from collections.abc import Iterator

from chemometrics import __version__
from chemometrics.commands import Subparsers
from chemometrics.hosts.checks import Check, report


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("doctor", help="check the installation, and say how to mend it")
    parser.add_argument("--excel", action="store_true", help="also enter test formulas in Excel (Windows)")
    parser.add_argument("--calc", action="store_true", help="also enter a test formula in LibreOffice Calc")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    return report(_checks(options))


def _checks(options: argparse.Namespace) -> Iterator[Check]:
    from chemometrics.hosts.calc import doctor as calc_doctor
    from chemometrics.hosts.excel import doctor, profile

    yield Check("Package", f"{__version__} in Python {platform.python_version()}, {sys.executable}")
    yield _calculation()
    yield from calc_doctor.checks(wanted=options.calc)
    if options.calc and not options.excel:
        return
    if not (profile.on_windows() or options.excel):
        yield Check("Excel", f"not checked. {profile.NEEDS_WINDOWS}")
        return
    user = profile.Profile.of_user()
    yield from doctor.checks(user)
    if options.excel and user.addin.is_file():
        from chemometrics.hosts.excel import self_test

        yield from self_test.checks(user)


def _calculation() -> Check:
    remedy = "Run: python -m pip install --force-reinstall numpy scipy"
    try:
        from chemometrics.sheet import CellError, catalogue

        functions = catalogue.functions()
    except ImportError as error:
        return Check("Functions", str(error), remedy)
    for function in functions:
        first = function(*function.example)[0][0]
        if isinstance(first, CellError) and first.code != "#N/A":
            return Check("Functions", f"{function.name} fails on its example: {first.message}", remedy)
    return Check("Functions", f"all {len(functions)} calculate their examples")
