"""`chemometrics install` and `chemometrics uninstall`."""

import argparse

from chemometrics.commands import Subparsers


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("install", help="install the add-in for this user")
    parser.set_defaults(run=run_install)
    parser = subparsers.add_parser("uninstall", help="remove the add-in for this user")
    parser.set_defaults(run=run_uninstall)


def run_install(options: argparse.Namespace) -> int:
    from chemometrics.hosts.excel.installer import install
    from chemometrics.hosts.excel.profile import Profile

    print(*install(Profile.of_user()), sep="\n")
    print("Start Excel again, and press Open Demo on the Chemometrics tab.")
    return 0


def run_uninstall(options: argparse.Namespace) -> int:
    from chemometrics.hosts.excel.installer import uninstall
    from chemometrics.hosts.excel.profile import Profile

    print(*uninstall(Profile.of_user()), sep="\n")
    return 0
