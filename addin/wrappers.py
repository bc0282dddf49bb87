"""The VBA that is generated from the catalogue: a wrapper for each function, and its help."""

import re
from collections.abc import Iterator, Sequence

from pyvbaanalysis.lexer.keyword_table import RESERVED_IDENTIFIERS

from chemometrics.hosts.excel.wire import argument_help, shortened
from chemometrics.sheet.function import Function

# Well inside the 64 KB that VBA allows a procedure, whose text it stores at two bytes a letter.
MODULE_SIZE = 28_000
_LITERAL_SIZE = 600
_NAMES_IN_A_WRAPPER = {"application", "thebridge"}

_HEADER = "' Generated from the catalogue by addin/wrappers.py.\nOption Explicit\n"
_PRIVATE_HEADER = f"{_HEADER}Option Private Module\n"


def generated_modules(functions: Sequence[Function]) -> dict[str, str]:
    modules = {}
    for number, text in enumerate(_batches([_wrapper(function) for function in functions]), 1):
        modules[f"ChemoFunctions{number}"] = _HEADER + text
    calls = ""
    for number, text in enumerate(_batches([_description(function) for function in functions]), 1):
        modules[f"ChemoDescriptions{number}"] = _describing_module(f"ChemoDescribe{number}", text)
        calls += f"    ChemoDescribe{number} registry\n"
    modules["ChemoDescriptions"] = _describing_module("ChemoDescribeAll", calls)
    return modules


def _batches(pieces: Sequence[str]) -> Iterator[str]:
    batch = ""
    for piece in pieces:
        if batch and len(batch) + len(piece) > MODULE_SIZE:
            yield batch
            batch = ""
        batch += piece
    yield batch


def _wrapper(function: Function) -> str:
    # All are Optional: Excel would refuse a missing one without a call, and so without a reason.
    names = _parameter_names(function)
    parameters = ", ".join(f"Optional {name}" for name in names)
    volatile = "    Application.Volatile\n" if function.volatile else ""
    return (
        f"\nPublic Function {function.name}({parameters})\n{volatile}"
        f'    {function.name} = TheBridge.Calculate("{function.name}", Array({", ".join(names)}))\n'
        "End Function\n"
    )


def _parameter_names(function: Function) -> list[str]:
    """Formulas pass arguments by position, so a name that VBA would refuse can take an underscore."""
    taken = {*RESERVED_IDENTIFIERS, *_NAMES_IN_A_WRAPPER, function.name.lower()}
    names = []
    for argument in function.arguments:
        name = argument.name
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        names.append(name)
    return names


def _description(function: Function) -> str:
    lines = [
        f'Begin "{function.name}", {_literal(shortened(function.help))}',
        *(f"AddArgument {_literal(argument_help(argument))}" for argument in function.arguments),
        "Finish",
    ]
    return "".join(f"    registry.{line}\n" for line in lines)


def _describing_module(procedure: str, body: str) -> str:
    return f"{_PRIVATE_HEADER}\nPublic Sub {procedure}(ByVal registry As ChemoFunctionHelp)\n{body}End Sub\n"


def _literal(text: str) -> str:
    """An expression in ASCII, since VBA reads its source in the code page of the user's computer."""
    terms = []
    for run in re.findall(r"[ -~]+|.", text, re.DOTALL):
        if " " <= run[0] <= "~":
            terms.append('"' + run.replace('"', '""') + '"')
        else:
            terms += [f"ChrW({unit})" for unit in memoryview(run.encode("utf-16")).cast("H")[1:]]
    lines = [""]
    for term in terms or ['""']:
        if lines[-1] and len(lines[-1]) + len(term) > _LITERAL_SIZE:
            lines.append("")
        lines[-1] += f" & {term}" if lines[-1] else term
    return " & _\n        ".join(lines)
