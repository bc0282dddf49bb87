"""The files of the extension, made from the catalogue."""

import json
import zipfile
import zlib
from pathlib import Path
from xml.sax.saxutils import escape

from chemometrics import __version__
from chemometrics.hosts.calc import worker
from chemometrics.sheet import catalogue
from chemometrics.sheet.arguments import Argument
from chemometrics.sheet.function import Function

# Other programs' copies of a workbook may hold this name, so it stays.
IDENTIFIER = "org.chemometrics"
SERVICE = f"{IDENTIFIER}.Functions"

_EVENTS = ("OnLoadFinished", "OnSave", "OnSaveAs", "OnCopyTo")
_MEDIA_TYPES = {
    "functions.idl": "uno-typelibrary;type=RDB",
    "chemometrics.components": "uno-components",
    "CalcAddIns.xcu": "configuration-data",
    "Jobs.xcu": "configuration-data",
}


def write(path: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in {**_files(worker.command()), "description.xml": _description()}.items():
            archive.writestr(name, text)


def version() -> str:
    """It changes with the functions, the sources and the environment, but not with how Python was started."""
    environment = str(Path(worker.command()[0]).parent)
    return f"{__version__}.{zlib.crc32(json.dumps(_files([environment])).encode())}"


def _files(command: list[str]) -> dict[str, str]:
    functions = catalogue.functions()
    sources = sorted(Path(__file__).with_name("inside").glob("*.py"))
    settings = {
        "service": SERVICE,
        "command": command,
        "functions": {function.name: _where_zero_is_not_blank(function) for function in functions},
        "volatile": [function.name for function in functions if function.volatile],
    }
    return {
        "META-INF/manifest.xml": _manifest(),
        "functions.idl": _interface(functions),
        "chemometrics.components": _components(),
        "CalcAddIns.xcu": _wizard_help(functions),
        "Jobs.xcu": _jobs(),
        "start.py": "from chemometrics_calc.component import implementations as g_ImplementationHelper\n",
        "pythonpath/chemometrics_calc/settings.json": json.dumps(settings),
        **{f"pythonpath/chemometrics_calc/{each.name}": each.read_text("utf-8") for each in sources},
    }


def _where_zero_is_not_blank(function: Function) -> list[tuple[int, str]]:
    return [
        (position, argument.name)
        for position, argument in enumerate(function.arguments)
        if not (isinstance(argument.default, int | float) and argument.default == 0)
    ]


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" '
        f'manifest:media-type="application/vnd.sun.star.{kind}"/>'
        for name, kind in _MEDIA_TYPES.items()
    )
    namespace = "http://openoffice.org/2001/manifest"
    return f'<manifest:manifest xmlns:manifest="{namespace}">{entries}</manifest:manifest>'


def _description() -> str:
    return (
        '<description xmlns="http://openoffice.org/extensions/description/2006">'
        f'<identifier value="{IDENTIFIER}"/><version value="{version()}"/>'
        '<display-name><name lang="en">Chemometrics</name></display-name></description>'
    )


def _interface(functions: tuple[Function, ...]) -> str:
    methods = ""
    for function in functions:
        # Calc fills an XPropertySet parameter with the calling document, and hides it from the user.
        parameters = ["[in] com::sun::star::beans::XPropertySet document"]
        parameters += [f"[in] any {_parameter(position)}" for position in range(len(function.arguments))]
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
    return (
        '<components xmlns="http://openoffice.org/2010/uno-components">'
        '<component loader="com.sun.star.loader.Python" uri="start.py">'
        f'<implementation name="{SERVICE}"><service name="{SERVICE}"/></implementation>'
        f'<implementation name="{SERVICE}Job"><service name="{SERVICE}Job"/></implementation>'
        "</component></components>"
    )


def _wizard_help(functions: tuple[Function, ...]) -> str:
    entries = (
        _entry(
            function.name,
            _texts(DisplayName=function.name, Description=function.help, CompatibilityName=function.name),
            _property("Category", "Add-In"),
            _node("Parameters", *(_argument_help(*each) for each in enumerate(function.arguments))),
        )
        for function in functions
    )
    return _configuration(
        "CalcAddIns", _node("AddInInfo", _entry(SERVICE, _node("AddInFunctions", *entries)))
    )


def _argument_help(position: int, argument: Argument) -> str:
    # The wizard marks every argument that can take any kind of value as optional.
    help = f"Required. {argument.help}" if argument.required else argument.help
    return _entry(_parameter(position), _texts(DisplayName=argument.name, Description=help))


def _jobs() -> str:
    only_calc = _property("Context", "com.sun.star.sheet.SpreadsheetDocument")
    job = _entry(IDENTIFIER, _property("Service", f"{SERVICE}Job"), only_calc)
    events = (_entry(event, _node("JobList", _entry(IDENTIFIER)), operation="fuse") for event in _EVENTS)
    return _configuration("Jobs", _node("Jobs", job), _node("Events", *events))


def _configuration(name: str, *content: str) -> str:
    return (
        '<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        f'oor:name="{name}" oor:package="org.openoffice.Office">{"".join(content)}</oor:component-data>'
    )


def _node(name: str, *content: str) -> str:
    return f'<node oor:name="{name}">{"".join(content)}</node>'


def _entry(name: str, *content: str, operation: str = "replace") -> str:
    return f'<node oor:name="{name}" oor:op="{operation}">{"".join(content)}</node>'


def _property(name: str, value: str, attributes: str = "") -> str:
    return f'<prop oor:name="{name}"><value{attributes}>{escape(value)}</value></prop>'


def _texts(**texts: str) -> str:
    return "".join(_property(name, text, ' xml:lang="en-US"') for name, text in texts.items())
