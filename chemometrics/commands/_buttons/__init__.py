"""The buttons that Python answers, by name. The ribbon is built from this table, and the server is handed it.

The first formula waits for this import, so each button imports its machinery when it is pressed.
"""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from chemometrics.core.atomic import write_atomically
from chemometrics.core.errors import ChemometricsError
from chemometrics.hosts.buttons import Button, Step, Steps
from chemometrics.studies.declared.forms import Kind
from chemometrics.studies.declared.kinds import DESIGN, KINDS


def _open_demo() -> Steps:
    from chemometrics.core.shipped import write_demos

    folder = Path((yield Step("documents")))
    paths = [demo.path for demo in write_demos(folder) if demo.path.suffix == ".xlsx"]
    if not paths:
        raise ChemometricsError("This copy of the Python package has no demo workbooks.")
    problems = yield Step("open", str(min(paths, key=lambda path: path.stem != "Projection")))
    yield Step("say", f"This demo and the others are in {folder}.\n{problems}")


def _help() -> Steps:
    from chemometrics.hosts.excel.help_page import help_page

    path = Path((yield Step("home")), "help.html")
    write_atomically(path, help_page().encode())
    yield Step("show", str(path))


def _plan() -> Steps:
    from chemometrics.commands._buttons.design import plan_of_selection

    return plan_of_selection()


def _report(kind: Kind) -> Button:
    def run() -> Steps:
        from chemometrics.commands._buttons.reports import report_of_selection

        return report_of_selection(kind)

    face = kind.button
    return Button("Reports", face.label, face.icon, f"{face.tip} Opens a new workbook of live formulas.", run)


def _later(module: str, name: str) -> Callable[[], Steps]:
    return lambda: getattr(import_module(f"{__name__}.{module}"), name)()


BUTTONS = {
    "OpenDemo": Button(
        "Start",
        "Open Demo",
        "FileOpen",
        r"Put the demo workbooks in Documents\Chemometrics and open Projection.xlsx.",
        _open_demo,
    ),
    "ImportSpectra": Button(
        "Start",
        "Import Spectra",
        "ImportTextFile",
        "Put a folder or files of spectra, and a lab sheet, into one table. Opens a new workbook.",
        _later("workbooks", "import_spectra"),
    ),
    **{name.title(): _report(kind) for name, kind in KINDS.items() if kind is not DESIGN},
    "Plan": Button(
        "Reports",
        "Plan Experiment",
        "TableInsert",
        "Make a run sheet from the selected factors, a row each: name, unit, and low and high or levels.",
        _plan,
    ),
    "Design": _report(DESIGN),  # after the button that plans it
    "Refresh": Button(
        "This report",
        "Refresh",
        "RefreshAll",
        "Rebuild this report from its data, roles and settings, and add further files. Opens a new workbook.",
        _later("workbooks", "refresh"),
    ),
    "ExportModel": Button(
        "This report",
        "Export Model",
        "ExportExcel",
        "Make a workbook that predicts with this report's model, and needs no add-in.",
        _later("workbooks", "export_model"),
    ),
    "ExportValues": Button(
        "This report",
        "Export Values",
        "PasteValues",
        "Copy this workbook with values in place of the Chemometrics formulas, for mailing and records.",
        _later("workbooks", "export_values"),
    ),
    "PredictFiles": Button(
        "Use a model",
        "Predict Files",
        "CalculateNow",
        "Apply an exported model to a folder or files, and keep a log. Opens a new workbook.",
        _later("routine", "predict_files"),
    ),
    "CheckModel": Button(
        "Use a model",
        "Check Model",
        "AcceptInvitation",
        "Compare a model with the reference method, from its log or from files. Opens a new workbook.",
        _later("routine", "check_model"),
    ),
    "ChooseStandards": Button(
        "Use a model",
        "Choose Standards",
        "Filter",
        "Name the samples that are best measured on a changed or second instrument.",
        _later("routine", "standards"),
    ),
    "AdaptModel": Button(
        "Use a model",
        "Adapt Model",
        "Copy",
        "Make a model for a changed or second instrument, from a few standards. Opens a new workbook.",
        _later("routine", "adapt_model"),
    ),
    "Help": Button(
        "Troubleshooting", "Help", "Help", "Open the description of every function in your browser.", _help
    ),
}
