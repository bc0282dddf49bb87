"""The function reference, made from the catalogue: `python -m chemometrics.sheet.reference FILE`."""

import sys
import textwrap
from pathlib import Path

from chemometrics.sheet import catalogue
from chemometrics.sheet.function import Function

_PREFACE = """# Function reference

Generated from the catalogue; `chemometrics functions NAME` prints an entry with an example. Arguments in
brackets are optional. [Conventions](conventions.md) has the rules that every function follows.
"""


def by_family() -> dict[str, list[Function]]:
    families: dict[str, list[Function]] = {}
    for function in catalogue.functions():
        families.setdefault(function.family, []).append(function)
    return families


def example_formula(function: Function) -> str:
    """The example as a formula that can be pasted into a cell."""
    return f"={function.name}({','.join(map(_constant, function.example))})"


def _constant(value: object, blank: str = "") -> str:
    if isinstance(value, list):
        return "{" + ";".join(",".join(_constant(cell, '""') for cell in row) for row in value) + "}"
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return blank if value is None else str(value).upper()


def as_text(function: Function) -> str:
    arguments = [
        textwrap.fill(f"{each.name:<13} {each.help}", 100, initial_indent="  ", subsequent_indent=" " * 16)
        for each in function.arguments
    ]
    example = f"Example: {example_formula(function)}"
    parts = (function.signature, function.help, function.remarks, "\n".join(arguments), example)
    return "\n\n".join(filter(None, parts))


def as_markdown() -> str:
    parts = [_PREFACE.strip()]
    families = by_family()
    contents = (
        f"| {family} | {', '.join(f'[{each.name}](#{each.name.lower()})' for each in functions)} |"
        for family, functions in families.items()
    )
    parts.append("\n".join(["| Family | Functions |", "|---|---|", *contents]))
    for family, functions in families.items():
        parts.append(f"## {family}")
        for function in functions:
            arguments = "\n".join(f"- `{each.name}`: {each.help}" for each in function.arguments)
            parts += [
                f"### {function.name}",
                f"`{function.signature}`",
                function.help,
                function.remarks,
                arguments,
            ]
    return "\n\n".join(filter(None, parts)) + "\n"


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(as_markdown(), encoding="utf-8")
