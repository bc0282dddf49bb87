"""The entry points that the add-in calls through xlwings' CallUDF. An installed add-in may be older than the
package, so they stay.

Values are raw: xlwings' converters turn #N/A into a blank and other errors into numbers.
"""

import sys
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from concurrent import futures
from contextlib import contextmanager
from typing import Any

from chemometrics.hosts import waiting
from chemometrics.hosts.buttons import Button
from chemometrics.hosts.excel import links, wire
from chemometrics.hosts.pressing import Presses, reason_for
from chemometrics.sheet import CellError, catalogue
from chemometrics.sheet.cell import Rows


@contextmanager
def _as_if_absent(*modules: str) -> Iterator[None]:
    hidden = [name for name in modules if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        yield
    finally:
        for name in hidden:
            del sys.modules[name]


# xlwings imports each of these if it can, which would double the wait for the first formula.
with _as_if_absent("pandas", "polars", "matplotlib", "plotly", "PIL", "xlwings.pro"):
    import pythoncom
    import xlwings
    from win32com.client import VARIANT
    from xlwings import com_server

PATIENCE_SECONDS = 1.0
_STILL_AT_WORK = [-1, None, None]

ribbon = Presses(wire.from_excel, wire.other_release)

# No formula can reach these.
_COMMANDS: dict[str, Callable[..., Rows]] = {
    "protocol": lambda: [[2.0]],
    "plain_formula": links.plain_formula,
    "plain_formulas": links.plain_formulas,
    "name_clash": links.name_clash,
    "press": ribbon.press,
    "resume": ribbon.resume,
}

_worker = futures.ThreadPoolExecutor(1)
_latest: deque[futures.Future[list[Any]]] = deque(maxlen=1)


def _function_reply(name: str, *arguments: Any) -> list[Any]:
    function = catalogue.find(name)
    if function is None:
        raise wire.other_release(name)
    return wire.to_reply(function(*map(wire.unpacked, arguments)))


def _packed_reply(*request: Any) -> list[Any]:
    doubles = pythoncom.VT_ARRAY | pythoncom.VT_R8
    return wire.packed(_function_reply(*request), lambda rows: VARIANT(doubles, rows))


def _command_reply(name: str, *arguments: Any) -> list[Any]:
    if name not in _COMMANDS:
        raise wire.other_release(name)
    return [0, _COMMANDS[name](*arguments), None]  # these rows go to no cell, so their text stays whole


def _answer(reply_to: Callable[..., list[Any]], request: tuple[Any, ...]) -> list[Any]:
    try:
        with waiting.shown():
            return reply_to(*request)
    except Exception as fault:
        return wire.to_reply([[CellError("#VALUE!", reason_for(fault))]])


def _begin(reply_to: Callable[..., list[Any]], request: tuple[Any, ...]) -> list[Any]:
    _latest.append(_worker.submit(_answer, reply_to, request))
    return _wait()


def _wait() -> list[Any]:
    """The answer to the latest request, or word that it takes longer: Excel tires of one long call."""
    done, _ = futures.wait([_latest[0]], PATIENCE_SECONDS)
    return _latest.pop().result() if done else _STILL_AT_WORK


def _entry_point(answer: Callable[[tuple[Any, ...]], list[Any]]) -> Any:
    return xlwings.ret("raw")(xlwings.arg("request", "raw")(lambda *request: answer(request)))


calculate = _entry_point(lambda request: _answer(_function_reply, request))
run_command = _entry_point(lambda request: _answer(_command_reply, request))
begin_calculation = _entry_point(lambda request: _begin(_packed_reply, request))
begin_command = _entry_point(lambda request: _begin(_command_reply, request))
wait = _entry_point(lambda _: _wait())


def serve(clsid: str, buttons: Mapping[str, Button]) -> None:
    ribbon.buttons = buttons
    com_server.serve(clsid)


def check() -> None:
    _, rows, marks = calculate("MTrace", ((1.0, 2.0), (3.0, 4.0)))
    if rows != [[5.0]]:
        raise RuntimeError(f"MTrace({{1,2;3,4}}) gave {marks or rows}, not 5")
