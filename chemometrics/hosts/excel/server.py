"""The two entry points that the add-in calls through xlwings' CallUDF.

Values are raw: xlwings' converters turn #N/A into a blank and other errors into numbers.
"""

import logging
from collections.abc import Callable
from typing import Any

import xlwings

from chemometrics import ChemometricsError, __version__
from chemometrics.hosts.excel.ribbon import COMMANDS
from chemometrics.hosts.excel.wire import from_excel, to_reply
from chemometrics.sheet import CellError, catalogue
from chemometrics.sheet.cell import Rows
from chemometrics.sheet.function import INTERNAL_FAULT


def _entry_point(find: Callable[[str], Callable[..., Rows] | None]) -> Any:
    def answer(*request: Any) -> list[Any]:
        name, *arguments = request
        try:
            code = find(name)
            if code is None:
                raise ChemometricsError(
                    f"Version {__version__} of the Python package has no {name}, so the add-in is from "
                    "another version. Close Excel and run: chemometrics install"
                )
            return to_reply(code(*map(from_excel, arguments)))
        except (ChemometricsError, OSError) as error:
            reason = str(error)
        except Exception as fault:
            logging.getLogger(__name__).exception("%s failed", name)
            reason = f"{INTERNAL_FAULT}: {type(fault).__name__}: {fault}"
        return to_reply([[CellError("#VALUE!", reason)]])

    answer.__annotations__ = {}  # xlwings would take them for converters
    return xlwings.ret("raw")(xlwings.arg("request", "raw")(answer))


calculate = _entry_point(catalogue.find)
run_command = _entry_point(COMMANDS.get)
