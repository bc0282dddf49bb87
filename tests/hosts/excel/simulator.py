"""pyOpenVBA's model of Excel, running the built add-in's own VBA against xlwings' own CallUDF.

Its formula engine is taught to call VBA functions, so a test types a formula and reads cells.
"""

import re
import tempfile
from contextlib import closing
from functools import cache
from pathlib import Path, PureWindowsPath

from openpyxl import load_workbook
from openpyxl.utils import get_column_letter
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook, Worksheet
from pyopenvba.apps.excel._calc import as_vba
from pyopenvba.apps.excel._engine_book import model_value, scalar
from pyopenvba.apps.excel._model import Workbooks
from pyopenvba.formula._calc import registry
from pyopenvba.formula._calc.nodes import Missing
from pyopenvba.formula._calc.values import NAME, VALUE, Array, Reference
from pyopenvba.interpreter._objects import MemberSpec, VBAObject
from pyopenvba.interpreter._parse import parse_module
from pyopenvba.interpreter._runtime import ModuleRuntime
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt
from pyopenvba.vba import VBAModuleKind

from addin.build import build
from chemometrics.hosts.excel.profile import Profile
from chemometrics.sheet import catalogue
from tests.hosts.excel.windows import ERROR_SCODE, ComObject, reply_of, to_python, to_vba

PYTHON = r"C:\Program Files\Python\pythonw.exe"
ADDIN = r"C:\XLSTART\Chemometrics.xlam"
MANUAL, AUTOMATIC = -4135, -4105
CANCELLED = "the null string of a cancelled InputBox"
ERRORS = {2007: "#DIV/0!", 2015: "#VALUE!", 2029: "#NAME?", 2036: "#NUM!", 2042: "#N/A", 2045: "#SPILL!"}

# The interpreter cannot call a DLL, so the two Declares are swapped for calls into Python.
DLL_STAND_IN = """
Public Function XLPyDLLActivateAuto(ByRef result As Variant, ByVal config, ByVal mode) As Long
    Dim answer
    answer = ActivatedServer(config, mode)
    If answer(0) = 0 Then Set result = answer(1) Else result = answer(1)
    XLPyDLLActivateAuto = answer(0)
End Function
"""


@cache
def built_addin():
    """Built afresh, so that a new function is tested before the committed file is rebuilt."""
    return build(catalogue.functions())


def area(rows, columns):
    return f"A1:{get_column_letter(columns)}{rows}"


def modules_of(addin):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "Chemometrics.xlam"
        path.write_bytes(addin)
        with ExcelFile(path) as file:
            return {module.name: (module.kind, module.source) for module in file.vba_project().modules}


@cache
def parsed_modules(addin):
    parsed = [parse_module(DLL_STAND_IN, name="Dll", kind="standard")]
    for name, (kind, source) in modules_of(addin).items():
        source = re.sub(r"(?m)^ *(Private Declare|Attribute \w+\.).*$|WithEvents ", "", source)
        is_single = kind is VBAModuleKind.standard or name == "ThisWorkbook"
        parsed.append(parse_module(source, name=name, kind="standard" if is_single else "class"))
    return parsed


class Com:
    """An object of the model as pywin32 presents one."""

    def __init__(self, target):
        vars(self)["target"] = target

    def __getattr__(self, name):
        member = self.target.vba_member(name)
        if member is None:
            raise AttributeError(name)
        if member.kind == "method" or name == "Range":
            return lambda *arguments: self._get(name, arguments)
        return self._get(name, ())

    def __call__(self, *arguments):
        return self._get("Item", arguments)

    def __setattr__(self, name, value):
        self.target.vba_set(name, to_vba(value, 1))

    def _get(self, name, arguments):
        value = self.target.vba_get(name, [a.target if isinstance(a, Com) else to_vba(a) for a in arguments])
        return Com(value) if isinstance(value, VBAObject) else _with_floats(to_python(value), name)


def _with_floats(value, name):
    if isinstance(value, tuple):
        return tuple(_with_floats(item, name) for item in value)
    return float(value) if name == "Value2" and type(value) is int and value > ERROR_SCODE + 3000 else value


def _property(book, name):
    assert name == "Author"
    if not book.path:
        return ComObject(Value="Ann Lee")
    with closing(load_workbook(Path(book.path, book.name), read_only=True)) as saved:
        return ComObject(Value=saved.properties.creator)


class Excel:
    code_page = "cp1252"

    def __init__(self, computer, patch, addin=None):
        self.computer, self.patch = computer, patch
        self.model = ExcelApplication()
        self.book = Com(self.model.add_workbook())
        self.sheet = self.book.Worksheets(1)
        self.caller = VBAErrorValue(2023)
        self.python_starts = self.library_loads = True
        self.starts, self.libraries, self.requests, self.links, self.chosen_files = [], [], [], [], []
        self.asked, self.typed = [], []
        self.dates_from_1904, self.commands_enabled = False, True
        self.binds_bare_names, self.unbound, self.calculated = True, set(), []
        self.this_workbook = ComObject(Name="Chemometrics.xlam", FullName=ADDIN, IsAddin=True, Saved=True)

        interpreter = self.model.interpreter
        for parsed in parsed_modules(addin or built_addin()):
            name = "events" if parsed.name == "ThisWorkbook" else parsed.name.lower()
            interpreter.modules[name] = ModuleRuntime(parsed, interpreter)
            if parsed.name.startswith("ChemoFunctions"):
                for procedure in parsed.procedures:
                    self._add_worksheet_function(procedure.name, len(procedure.params))
        self._add_windows(interpreter)
        # The model reads only the used part of a range; Excel reads it all.
        patch.setattr(Range, "bounded", lambda cells: cells.first)
        self.add_member(Application, "Hwnd", lambda _: VBAInt(1), "property")
        self.add_member(Application, "Caller", lambda _: self.caller, "property")
        self.add_member(Application, "CalculateFull", lambda _: self.calculate_fully())
        self.add_member(Application, "GetOpenFilename", lambda _, *options: self.chosen_files.pop(0))
        self.add_member(Workbook, "LinkSources", lambda _, kind: to_vba(self.links or None, 1))
        self.add_member(Workbook, "Date1904", lambda _: self.dates_from_1904, "property")
        self.add_member(Workbook, "ChangeLink", self._change_link)
        self.add_member(Workbook, "BuiltinDocumentProperties", _property)
        self.add_member(Application, "CommandBars", lambda _, name: self._toolbar(name))
        self.add_member(Application, "ProtectedViewWindows", lambda _: ComObject(Count=VBAInt(0)), "property")
        self._add_calculation()
        self._add_opening()

    def add_member(self, owner, name, code, kind="method", setter=None):
        member = MemberSpec(name, kind, code, setter, varargs=kind == "method")
        self.patch.setitem(owner._vba_members, name.lower(), member)

    def _toolbar(self, name):
        assert name == "Standard"
        return ComObject(Controls=lambda number: ComObject(Enabled=self.commands_enabled))

    def _add_calculation(self):
        def enable(sheet, wanted):
            sheet.is_enabled = wanted
            if wanted:
                for cell in sheet.cells_.values():
                    cell.stale = bool(cell.formula)

        def calculate(application):
            # In manual mode the model would not calculate a formula's inputs first, as Excel does.
            mode, application.calculation = application.calculation, AUTOMATIC
            for book in self.model.workbooks():
                book.calculator.calculate_all()
            application.calculation = mode
            return EMPTY

        self.add_member(Application, "Calculate", calculate)
        self.add_member(
            Worksheet, "EnableCalculation", lambda s: vars(s).get("is_enabled", True), "property", enable
        )
        self.add_member(Range, "Dirty", lambda _: EMPTY)

    def _add_opening(self):
        """Raises the event. Unless `binds_bare_names`, a file's calls are #NAME? until entered again."""
        set_array = Range._vba_members["formulaarray"]

        def open_book(books, path):
            book = Workbooks.Open(books, path)
            if not self.binds_bare_names:
                for sheet in book.sheets_:
                    self.unbound |= {(sheet, *first) for first in sheet.array_formulas}
            if self._is_listening():
                self.model.run("Events.host_WorkbookOpen", book)
            return book

        def enter(area, formula):
            self.unbound.discard((area.sheet, area.first.top, area.first.left))
            set_array.setter(area, formula)

        self.add_member(Workbooks, "Open", open_book)
        self.add_member(Range, "FormulaArray", set_array.getter, "property", enter)

    def _is_listening(self):
        host = self.model.interpreter.modules["events"].variables.get("host")
        return host is not None and host.value is self.model.application

    def _add_windows(self, interpreter):
        strings = []
        calls = {
            "createobject": self.create_object,
            "strconv": lambda text, direction: text.encode(self.code_page, "replace").decode(self.code_page),
            "strptr": lambda text: VBAInt(0 if text == CANCELLED else strings.append(text) or len(strings)),
            "loadlibraryw": lambda _: VBAInt(self.load_library(strings[-1])),
            "inputbox": lambda prompt, title: self.asked.append(prompt) or self.typed.pop(0),
            "activatedserver": lambda command, mode: VBAArray(
                [(0, 1)], items=self.activate(command, int(mode))
            ),
        }
        interpreter._intrinsics = interpreter._intrinsics | {
            name: lambda _, arguments, named, call=call: call(*arguments) for name, call in calls.items()
        }
        others = interpreter.host.global_object
        interpreter.host.global_object = lambda name: (
            self.this_workbook if name == "thisworkbook" else others(name)
        )

    def create_object(self, name):
        return self.computer.objects[name]

    def load_library(self, path):
        self.libraries.append(path)
        return self.library_loads

    def activate(self, command, mode):
        """The DLL's status, and its server or its message."""
        self.starts.append(command)
        if self.python_starts:
            return [VBAInt(0), ComObject(CallUDF=self.call_udf)]
        return [VBAInt(-2147467259, "Long"), "Python process exited."]

    def call_udf(self, module, entry, request):
        given = to_python(request)
        if given[0] not in ("protocol", "wait"):
            self.requests.append(given)
        if given[0] == "resume" and isinstance(given[1], str) and given[1].startswith(self.computer.user):
            request = to_vba(["resume", str(self.computer.path(given[1]))])  # a folder on drive C:
        return reply_of(module, entry, request)

    def _change_link(self, book, old, new, kind):
        self.links[self.links.index(old)] = new
        return EMPTY

    def _add_worksheet_function(self, name, count):
        def call(context, *nodes):
            if len(nodes) > count:
                return VALUE  # without a call, as in Excel
            book = Com(context.book.book)
            cell = book.Worksheets(context.sheet).Cells(context.row, context.column)
            if (cell.target.sheet, context.row, context.column) in self.unbound:
                return NAME
            self.calculated.append((book.Name, context.sheet, context.row, context.column))
            arguments = [
                MISSING if isinstance(n, Missing) else self._argument(book, context.evaluate(n))
                for n in nodes
            ]
            is_array = (context.row, context.column) in cell.target.sheet.array_formulas
            outer, self.caller = self.caller, (cell.CurrentArray if is_array else cell).target
            try:
                result = self.model.interpreter.run(name, arguments)
            finally:
                self.caller = outer
            if not isinstance(result, VBAArray):
                return scalar(result)
            if any(isinstance(item, str) and len(item) > 255 for item in result.items):
                return VALUE  # as Excel does
            rows, columns = (range(low, high + 1) for low, high in result.bounds)
            return Array([[scalar(result.get([row, column])) for column in columns] for row in rows])

        entry = registry.Function(name.upper(), call, (registry.LAZY,), 0, 255)
        self.patch.setitem(registry.FUNCTIONS, name.upper(), entry)

    def _argument(self, book, value):
        if isinstance(value, Reference):
            sheet = book.Worksheets(value.areas[0].sheet)
            parts = [
                sheet.Range(sheet.Cells(a.top, a.left), sheet.Cells(a.bottom, a.right)) for a in value.areas
            ]
            return Range(sheet.target, [part.target.first for part in parts])
        if not isinstance(value, Array):
            return as_vba(model_value(value))
        bounds = [(1, value.width)] if value.height == 1 else [(1, value.height), (1, value.width)]
        return VBAArray(
            bounds, items=[as_vba(model_value(c)) for column in zip(*value.rows, strict=True) for c in column]
        )

    def start(self):
        """What Excel does once it has loaded the add-in."""
        self.model.run("Events.Workbook_Open")
        return self

    def open(self, path):
        return self.book.Application.Workbooks.Open(str(path))

    def calculate_fully(self):
        for book in self.model.workbooks():
            book.calculator.rebuild()
            book.calculator.calculate_all()
        return EMPTY

    def install(self, python=PYTHON):
        """The files that the add-in looks for, under the names that the installer gives them."""
        for path in (*self.profile.links.values(), self.profile.starter):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(b"")
        self.profile.settings.write_bytes(self.profile.settings_with(PureWindowsPath(python)))
        self.computer.write(python)
        return self

    @property
    def profile(self):
        return Profile(
            *(self.computer.path(rf"{self.computer.user}\{name}") for name in ("Roaming", "Local"))
        )

    def write(self, address, rows):
        self.sheet.Range(address).Formula = rows

    def read(self, address):
        """Rows of cells, with errors as they are shown."""
        value = self.sheet.Range(address).Value2
        rows = value if isinstance(value, tuple) else [[value]]
        return [[ERRORS[cell - ERROR_SCODE] if type(cell) is int else cell for cell in row] for row in rows]

    def enter(self, address, formula):
        """With Ctrl+Shift+Enter."""
        self.sheet.Range(address).FormulaArray = formula
        return self.read(address)

    def press(self, button, *answers):
        """Returns the text of the dialogs that it showed."""
        self.model.dialogs.clear()
        self.model.answer_dialogs(*answers)
        self.model.run("ChemoRibbonClick", ComObject(ID=f"Chemo{button}"))
        return "\n".join(prompt for _, prompt, _, _ in self.model.dialogs)

    def explain(self, address):
        self.sheet.Range(address).Select()
        return self.press("ExplainError")
