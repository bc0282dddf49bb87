"""A module a command. Each has `register(subparsers)`, which sets `run(options) -> exit status`.

Every module here is imported for every command, so each imports its machinery inside `run`.
"""

import argparse
from typing import TypeAlias

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
