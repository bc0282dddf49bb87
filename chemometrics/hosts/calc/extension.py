"""The files of the extension, made from the catalogue."""

import json
import zipfile
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from chemometrics import __version__
from chemometrics.hosts.buttons import Button
from chemometrics.hosts.calc import environment, worker
from chemometrics.hosts.calc.xcu import configuration, entry, node, prop, texts, undeclared
from chemometrics.sheet import catalogue, studies
from chemometrics.sheet.arguments import Argument
from chemometrics.sheet.function import Function

# Other programs' copies of a workbook may hold this name, so it stays.
IDENTIFIER = "org.chemometrics"
SERVICE = f"{IDENTIFIER}.Functions"

_PACKAGE = "pythonpath/chemometrics_calc"
_START = "from chemometrics_calc.calc.inside.component import implementations as g_ImplementationHelper\n"
_EVENTS = ("OnLoadFinished", "OnSave", "OnSaveAs", "OnCopyTo")
_RANGE = "com::sun::star::table::XCellRange"
_SPREADSHEETS = "com.sun.star.sheet.SpreadsheetDocument"
_ANSWERED_IN_CALC = {"ExplainError": "Explain Error", "FixLinks": "Fix Links"}
_MEDIA_TYPES = {
    "functions.idl": "uno-typelibrary;type=RDB",
    "chemometrics.components": "uno-components",
    "CalcAddIns.xcu": "configuration-data",
    "Jobs.xcu": "configuration-data",
    "Addons.xcu": "configuration-data",
}


def write(path: Path, buttons: Mapping[str, Button]) -> None:
    files = {**_files(worker.command(), buttons), "description.xml": _description(version(buttons))}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def version(buttons: Mapping[str, Button]) -> str:
    """It changes with the functions, the sources and the environment, but not with how Python was started."""
    folder = str(Path(worker.command()[0]).parent)
    return f"{__version__}.{zlib.crc32(json.dumps(_files([folder], buttons)).encode())}"


def _files(command: list[str], buttons: Mapping[str, Button]) -> dict[str, str]:
    functions = catalogue.functions()
    settings = {
        "service": SERVICE,
        "command": command,
        "arguments": {function.name: [each.name for each in function.arguments] for function in functions},
        "zero is not blank": {
            function.name: _positions(function, _zero_is_not_blank) for function in functions
        },
        "ranges only": {function.name: _positions(function, _is_range_only) for function in functions},
        "volatile": [function.name for function in functions if function.volatile],
    }
    return {
        "META-INF/manifest.xml": _manifest(),
        "functions.idl": _interface(functions),
        "chemometrics.components": _components(),
        "CalcAddIns.xcu": _wizard_help(functions),
        "Jobs.xcu": _jobs(),
        "Addons.xcu": _menu(buttons),
        "start.py": _START,
        f"{_PACKAGE}/calc/inside/settings.json": json.dumps(settings),
        **_sources(),
    }


def _sources() -> dict[str, str]:
    """They keep the places that they have in `hosts`, so that their relative imports hold."""
    hosts = Path(__file__).parents[1]
    sources = {f"{_PACKAGE}/__init__.py": "", f"{_PACKAGE}/calc/__init__.py": ""}
    for folder in ("calc/inside", "syntax"):
        for path in sorted((hosts / folder).glob("*.py")):
            sources[f"{_PACKAGE}/{folder}/{path.name}"] = path.read_text("utf-8")
    return sources


def _positions(function: Function, test: Callable[[Argument], bool]) -> list[int]:
    return [position for position, argument in enumerate(function.arguments) if test(argument)]


def _zero_is_not_blank(argument: Argument) -> bool:
    return not (isinstance(argument.default, int | float) and argument.default == 0)


def _is_range_only(argument: Argument) -> bool:
    """Calc passes a range that holds an error only as an XCellRange, which in turn takes no array.

    A study's table is worth that: its excluded rows may hold anything.
    """
    return argument.read is studies.read_table


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" '
        f'manifest:media-type="application/vnd.sun.star.{kind}"/>'
        for name, kind in _MEDIA_TYPES.items()
    )
    namespace = "http://openoffice.org/2001/manifest"
    return f'<manifest:manifest xmlns:manifest="{namespace}">{entries}</manifest:manifest>'


def _description(version: str) -> str:
    return (
        '<description xmlns="http://openoffice.org/extensions/description/2006">'
        f'<identifier value="{IDENTIFIER}"/><version value="{version}"/>'
        '<display-name><name lang="en">Chemometrics</name></display-name></description>'
    )


def _interface(functions: tuple[Function, ...]) -> str:
    methods = ""
    for function in functions:
        # Calc fills an XPropertySet parameter with the calling document, and hides it from the user.
        parameters = ["[in] com::sun::star::beans::XPropertySet document"]
        parameters += [
            f"[in] {_RANGE if _is_range_only(each) else 'any'} {_parameter(position)}"
            for position, each in enumerate(function.arguments)
        ]
        result = (
            "com::sun::star::sheet::XVolatileResult" if function.volatile else "sequence< sequence< any > >"
        )
        methods += f"{result} {function.name}({', '.join(parameters)});\n"
    modules = IDENTIFIER.split(".")
    opening = "".join(f"module {module} {{ " for module in modules)
    return f"{opening}interface XFunctions {{\n{methods}}};{' };' * len(modules)}\n"


def _parameter(position: int) -> str:
    return f"argument{position:02}"


def _components() -> str:
    implementations = "".join(
        f'<implementation name="{name}"><service name="{name}"/></implementation>'
        for name in (SERVICE, f"{SERVICE}Job", f"{SERVICE}Menu")
    )
    return (
        '<components xmlns="http://openoffice.org/2010/uno-components">'
        f'<component loader="com.sun.star.loader.Python" uri="start.py">{implementations}</component>'
        "</components>"
    )


def _wizard_help(functions: tuple[Function, ...]) -> str:
    entries = (
        entry(
            function.name,
            texts(DisplayName=function.name, Description=function.help, CompatibilityName=function.name),
            prop("Category", "Add-In"),
            node("Parameters", *(_argument_help(*each) for each in enumerate(function.arguments))),
        )
        for function in functions
    )
    return configuration("CalcAddIns", node("AddInInfo", entry(SERVICE, node("AddInFunctions", *entries))))


def _argument_help(position: int, argument: Argument) -> str:
    # The wizard marks every argument that can take any kind of value as optional.
    help = f"Required. {argument.help}" if argument.required else argument.help
    return entry(_parameter(position), texts(DisplayName=argument.name, Description=help))


def _jobs() -> str:
    jobs = [entry(IDENTIFIER, prop("Service", f"{SERVICE}Job"), prop("Context", _SPREADSHEETS))]
    events = dict.fromkeys(_EVENTS, IDENTIFIER)
    if environment.is_shared():
        program, *arguments = environment.command()
        run: dict[str, Any] = {
            "Command": Path(program).as_uri(),
            "Arguments": arguments,
            "DeactivateJobIfDone": False,
        }
        options = node("Arguments", *map(undeclared, run, run.values()))
        jobs.append(
            entry(f"{IDENTIFIER}.start", prop("Service", "com.sun.star.comp.framework.ShellJob"), options)
        )
        events["OnStartApp"] = f"{IDENTIFIER}.start"
    bindings = (entry(event, node("JobList", entry(job)), operation="fuse") for event, job in events.items())
    return configuration("Jobs", node("Jobs", *jobs), node("Events", *bindings))


def _menu(buttons: Mapping[str, Button]) -> str:
    """The ribbon's groups, with lines between them."""
    groups: dict[str, dict[str, str]] = {}
    for name, button in buttons.items():
        groups.setdefault(button.group, {})[name] = button.label
    groups["Troubleshooting"] = _ANSWERED_IN_CALC | groups.pop("Troubleshooting", {})
    items = []
    for group in groups.values():
        items.append(prop("URL", "private:separator"))
        items += [
            prop("URL", f"service:{SERVICE}Menu?{name}") + texts(Title=label) for name, label in group.items()
        ]
    entries = (entry(f"m{number:03}", item) for number, item in enumerate(items[1:]))
    menu = entry(
        IDENTIFIER, texts(Title="Chemometrics"), prop("Context", _SPREADSHEETS), node("Submenu", *entries)
    )
    return configuration("Addons", node("AddonUI", node("OfficeMenuBar", menu)))
