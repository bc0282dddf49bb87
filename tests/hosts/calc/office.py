"""A headless Calc with a profile of its own, for tests and benchmarks."""

import json
import os
import signal
import subprocess
import threading
import time
import uuid
import venv
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from unittest import mock

from xlsxwriter.utility import xl_range

from chemometrics.cli import main
from chemometrics.hosts.calc import environment, installer
from chemometrics.sheet import CellError
from tests.support import near


def is_available():
    return bool(installer.find_program("soffice") and environment.is_shared())


def private_variables(folder):
    """Variables that keep LibreOffice's settings and extensions, root's shared ones too, in `folder`.

    As in a user's terminal, a virtual environment is active, and not the one that has the package.
    """
    places = {"UserInstallation": folder / "user", "UNO_SHARED_PACKAGES_CACHE": folder / "shared"}
    for place in places.values():
        place.mkdir()
    venv.create(folder / "environment", symlinks=True)
    variables = {name: place.as_uri() for name, place in places.items()}
    path = f"{folder / 'environment' / 'bin'}:{os.environ['PATH']}"
    return variables | {"PATH": path, "XDG_STATE_HOME": str(folder / "state")}


@contextmanager
def private_setup(folder):
    """Yields the `chemometrics` command, while LibreOffice is kept to `folder`."""
    with mock.patch.dict(os.environ, private_variables(folder)):
        yield lambda *arguments: main(arguments)


def area(rows, columns, top=0, left=0):
    address = xl_range(top, left, top + rows - 1, left + columns - 1)
    return address if ":" in address else f"{address}:{address}"


class Calc:
    """The methods of driver.py's Driver."""

    def __init__(self, office, driver):
        self.office, self.driver = office, driver

    def __getattr__(self, action):
        return partial(self.ask, action)

    def ask(self, *request):
        watchdog = threading.Timer(120, self.driver.kill)
        watchdog.start()
        try:
            print(json.dumps(request), file=self.driver.stdin, flush=True)
            reply = json.loads(self.driver.stdout.readline() or '{"error": "Calc did not answer"}')
        finally:
            watchdog.cancel()
        assert "error" not in reply, reply["error"]
        return reply["result"]

    def read(self, *where):
        rows = self.ask("read", *where)
        return [[CellError(*cell) if isinstance(cell, list) else cell for cell in row] for row in rows]

    def result(self, address, formula):
        self.enter(address, formula)
        return self.read(address)

    def reason(self):
        """Why the latest formula failed."""
        found = self.result("W100:Z101", "=ChemoErrors(1)")[1][3]
        self.clear("W100:Z101")
        return found

    def workers(self):
        """The ids of this Calc's living worker processes."""
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                is_worker = b"chemometrics.hosts.calc.worker" in (process / "cmdline").read_bytes()
                if is_worker and os.getpgid(int(process.name)) == self.office.pid:
                    found.append(int(process.name))
        return found


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def assert_same(found, expected):
    """Calc has no TRUE and FALSE apart from 1 and 0, and its errors have no message."""

    def plain(rows):
        return [f"error {cell}" if isinstance(cell, CellError) else cell for row in rows for cell in row]

    assert (len(found), len(found[0])) == (len(expected), len(expected[0]))
    assert plain(found) == [near(cell, 1e-9, 1e-12) for cell in plain(expected)], (found, expected)


@contextmanager
def running_calc(variables=None):
    pipe = uuid.uuid4().hex
    command = [
        installer.find_program("soffice"),
        "--headless",
        "--norestore",
        f"--accept=pipe,name={pipe};urp;",
    ]
    script = [environment.SYSTEM_PYTHON, str(Path(__file__).with_name("driver.py")), pipe]
    env = os.environ | (variables or {})
    with (
        subprocess.Popen(command, stdout=subprocess.DEVNULL, env=env, start_new_session=True) as office,
        subprocess.Popen(script, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env, text=True) as driver,
    ):
        try:
            yield Calc(office, driver)
        finally:
            driver.kill()
            with suppress(ProcessLookupError):
                os.killpg(office.pid, signal.SIGKILL)
