"""Run by the Python that has UNO: takes a JSON request a line, and acts on one Calc document."""

import json
import shutil
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(900):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    raise SystemExit("Calc did not start")


class Driver:
    def __init__(self, context):
        self.context = context
        self.create = context.ServiceManager.createInstance
        self.desktop, self.document = self.create("com.sun.star.frame.Desktop"), None
        # Getting an object over the bridge takes far longer than using it.
        self.sheets, self.ranges = {}, {}

    def open(self, url="private:factory/scalc"):
        """Returns whether Calc would ask to save it, and whether it offers an undo."""
        self.sheets.clear()
        self.ranges.clear()
        if self.document:
            self.document.close(True)
        hidden = (PropertyValue(Name="Hidden", Value=True),)
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, hidden)
        return self.document.isModified(), self.document.UndoManager.isUndoPossible()

    def cells(self, address, sheet=0):
        if sheet not in self.sheets:
            self.sheets[sheet] = self.document.Sheets[sheet]
        if (sheet, address) not in self.ranges:
            self.ranges[sheet, address] = self.sheets[sheet].getCellRangeByName(address)
        return self.ranges[sheet, address]

    def put(self, address, rows, sheet=0):
        """None leaves a cell as it is."""
        cells = self.cells(address, sheet)
        if all(value is not None for row in rows for value in row):
            cells.setDataArray(rows)
            return
        for down, row in enumerate(rows):
            for across, value in enumerate(row):
                if value is not None:
                    cells.getCellByPosition(across, down).setDataArray([[value]])

    def clear(self, address, sheet=0):
        self.cells(address, sheet).clearContents(23)

    def shift(self, sheet, row, by):
        self.ranges.clear()  # they would move with their cells
        rows = self.document.Sheets[sheet].Rows
        (rows.insertByIndex if by > 0 else rows.removeByIndex)(row, 1)

    def shift_columns(self, sheet, column, by):
        self.ranges.clear()
        columns = self.document.Sheets[sheet].Columns
        (columns.insertByIndex if by > 0 else columns.removeByIndex)(column, 1)

    def sort(self, sheet, column, is_ascending):
        """The range that has the filter buttons, and with its own idea of a header, as those buttons do."""
        index = self.document.Sheets[sheet].RangeAddress.Sheet
        table = self.document.getPropertyValue("UnnamedDatabaseRanges").getByTable(index)
        field = uno.createUnoStruct("com.sun.star.table.TableSortField")
        field.Field = column
        field.IsAscending = is_ascending
        fields = uno.Any("[]com.sun.star.table.TableSortField", (field,))
        has_header = PropertyValue(Name="ContainsHeader", Value=table.AutoFilter and table.ContainsHeader)
        table.ReferredCells.sort((PropertyValue(Name="SortFields", Value=fields), has_header))

    def rename(self, sheet, name):
        self.sheets.clear()
        self.ranges.clear()
        self.document.Sheets[sheet].Name = name

    def name(self, name, content):
        self.document.NamedRanges.addNewByName(name, content, self.cells("A1").CellAddress, 0)

    def enter(self, address, formula):
        """Enter a formula, over a range as an array. Returns the seconds until its values are there."""
        cells, start = self.cells(address), time.perf_counter()
        if ":" in address:
            cells.ArrayFormula = formula
        else:
            cells.Formula = formula
        cells.getCellByPosition(0, 0).getValue()
        return time.perf_counter() - start

    def fill(self, address, formulas, sheet=0):
        self.cells(address, sheet).setFormulaArray(formulas)

    def read(self, address, sheet=0):
        """Rows of values; an error is [its text]."""
        cells = self.cells(address, sheet)
        return [
            [[cells.getCellByPosition(c, r).String] if each is None else each for c, each in enumerate(row)]
            for r, row in enumerate(cells.getDataArray())
        ]

    def recalculate(self):
        start = time.perf_counter()
        self.document.calculateAll()
        return time.perf_counter() - start

    def save(self, url, filter_name, method="storeToURL"):
        getattr(self.document, method)(url, (PropertyValue(Name="FilterName", Value=filter_name),))

    def save_again(self):
        self.document.store()

    def wizard(self):
        descriptions = self.create("com.sun.star.sheet.FunctionDescriptions")
        entries = ({each.Name: each.Value for each in entry} for entry in descriptions)
        return {
            entry["Name"].upper(): [
                entry["Description"],
                [[each.Name, each.Description] for each in entry.get("Arguments") or ()],
            ]
            for entry in entries
        }

    def select(self, address, sheet=0):
        self.document.CurrentController.select(self.cells(address, sheet))

    def format(self, address, code):
        formats, english = (
            self.document.NumberFormats,
            uno.createUnoStruct("com.sun.star.lang.Locale", "en", "US", ""),
        )
        key = formats.queryKey(code, english, False)
        self.cells(address).NumberFormat = key if key >= 0 else formats.addNew(code, english)

    def is_modified(self):
        return self.document.isModified()

    def work_in(self, url):
        self.create("com.sun.star.util.PathSettings").Work = url

    def menu(self):
        """The titles and addresses of the Chemometrics menu, as Calc has them."""
        provider = self.create("com.sun.star.configuration.ConfigurationProvider")
        where = "/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar/org.chemometrics/Submenu"
        items = provider.createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess", (PropertyValue(Name="nodepath", Value=where),)
        )
        return {
            each.Title: each.URL for each in map(items.getByName, sorted(items.ElementNames)) if each.Title
        }

    def choose(self, url):
        frame = self.document.CurrentController.Frame
        self.create("com.sun.star.frame.DispatchHelper").executeDispatch(frame, url, "", 0, ())

    def close_others(self):
        others = [each for each in self.desktop.Components if each != self.document]
        titles = [each.Title for each in others]
        for each in others:
            each.close(True)
        return titles

    def press(self, name, *answers):
        """Returns the texts of the dialogs."""
        profile = Path(
            uno.fileUrlToSystemPath(self.create("com.sun.star.util.PathSettings").UserConfig)
        ).parent
        (profile / "Scripts/python").mkdir(parents=True, exist_ok=True)
        shutil.copy(Path(__file__).with_name("macro.py"), profile / "Scripts/python")
        url = "vnd.sun.star.script:macro.py$press?language=Python&location=user"
        arguments = self.context, self.document, name, json.dumps(answers)
        return json.loads(self.document.ScriptProvider.getScript(url).invoke(arguments, (), ())[0])

    def quit(self):
        self.document.close(True)
        self.desktop.terminate()


driver = Driver(connect(sys.argv[1]))
for line in sys.stdin:
    action, *arguments = json.loads(line)
    try:
        print(json.dumps({"result": getattr(driver, action)(*arguments)}), flush=True)
    except Exception as error:
        print(json.dumps({"error": repr(error)}), flush=True)
