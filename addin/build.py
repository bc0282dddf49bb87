"""Builds Chemometrics.xlam from the sources in this folder and the catalogue: `python -m addin.build`."""

import math
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from lxml import etree
from pyopenvba import ExcelFile
from pyopenvba.vba import VBAModuleKind

from addin import function_help
from addin.project import conforming
from addin.wrappers import generated_modules
from chemometrics.commands._buttons import BUTTONS
from chemometrics.core.atomic import write_atomically
from chemometrics.core.shipped import EXCEL_ADDIN
from chemometrics.sheet import catalogue
from chemometrics.sheet.function import Function
from chemometrics.xlsx.package import Package, zipped

SOURCES = Path(__file__).resolve().parent

_PROJECT_PART = "xl/vbaProject.bin"
_RIBBON_PART = "customUI/customUI.xml"
_RIBBON_RELATIONSHIP = (
    f'<Relationship Id="rIdRibbon" Target="{_RIBBON_PART}" '
    'Type="http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"/>'
)
_PROPERTIES = (
    "<dc:title>Chemometrics</dc:title><dc:creator>Chemometrics for Excel</dc:creator>"
    "<dc:description>Multivariate data analysis as worksheet functions</dc:description>"
)


def build(functions: Sequence[Function]) -> bytes:
    parts = unpacked(_with_modules(functions))
    parts[_PROJECT_PART] = conforming(parts[_PROJECT_PART], b"Chemometrics")
    parts[_RIBBON_PART] = _ribbon()
    _substitute(parts, "_rels/.rels", "(?=</Relationships>)", _RIBBON_RELATIONSHIP)
    _substitute(parts, "docProps/core.xml", "<dc:creator>.*</cp:lastModifiedBy>", _PROPERTIES)
    _substitute(parts, "xl/workbook.xml", "(?<=</sheets>)", function_help.CATEGORY)
    _substitute(parts, "xl/workbook.xml", "(?<=<extLst>)", function_help.argument_descriptions(functions))
    return zipped(parts, as_on_windows=True)


def unpacked(archive: bytes) -> dict[str, bytes]:
    """The parts are the same on every machine; their compressed form depends on its zlib."""
    return Package(archive, EXCEL_ADDIN.name, math.inf).parts


def _ribbon() -> bytes:
    """Each button goes at the end of its group, and a new group before the last."""
    root = etree.parse(SOURCES / "ribbon.xml").getroot()
    tab, space = root.find(".//{*}tab"), f"{{{root.nsmap[None]}}}"
    for name, button in BUTTONS.items():
        group = next((group for group in tab if group.get("label") == button.group), None)
        if group is None:
            group = etree.Element(f"{space}group", id=f"ChemoGroup{len(tab)}", label=button.group)
            tab[-1].addprevious(group)
        looks = {"label": button.label, "size": "large", "imageMso": button.icon, "supertip": button.tip}
        etree.SubElement(group, f"{space}button", id=f"Chemo{name}", onAction="ChemoRibbonClick", **looks)
    return etree.tostring(root, encoding="UTF-8", standalone=True)


def _with_modules(functions: Sequence[Function]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / EXCEL_ADDIN.name
        with ExcelFile.create_new(path) as addin:
            project = addin.vba_project()
            project.delete_module("Module1")
            for source in sorted((SOURCES / "vba").glob("*.[bc][al]s"), key=lambda source: source.name):
                text = _with_crlf(source.read_text(encoding="ascii"))
                if source.stem == "ThisWorkbook":
                    addin.set_module(source.stem, text)
                else:
                    kind = VBAModuleKind.other if source.suffix == ".cls" else VBAModuleKind.standard
                    project.add_module(source.stem, text, kind=kind)
            for name, text in generated_modules(functions).items():
                project.add_module(name, _with_crlf(text))
            addin.save()
        return path.read_bytes()


def _with_crlf(text: str) -> str:
    return text.replace("\n", "\r\n")


def _substitute(parts: dict[str, bytes], name: str, pattern: str, replacement: str) -> None:
    parts[name] = re.sub(pattern, lambda _: replacement, parts[name].decode(), count=1).encode()


def main() -> None:
    functions = catalogue.functions()
    write_atomically(EXCEL_ADDIN, build(functions))
    print(f"Built {EXCEL_ADDIN} with {len(functions)} functions.")


if __name__ == "__main__":
    main()
