"""The worker's life, under a real Calc."""

import io
import os
import signal
import threading
from pathlib import Path

import pytest

from chemometrics.hosts.calc import worker
from chemometrics.hosts.calc.inside import wire
from chemometrics.hosts.calc.inside.link import Link, WorkerFailure
from chemometrics.sheet import CellError
from tests.hosts.calc.office import eventually, private_setup, running_calc


@pytest.fixture(scope="module")
def own_profile(libreoffice, tmp_path_factory):
    """A profile serves one Calc at a time, and these tests end theirs."""
    with private_setup(tmp_path_factory.mktemp("libreoffice")) as command:
        assert command("install", "--calc") == 0
        yield


@pytest.fixture
def started(own_profile, monkeypatch):
    monkeypatch.setenv("CHEMOMETRICS_CALC_SECONDS", "8")
    with running_calc() as calc:
        calc.open()
        assert calc.result("A1", "=MTrace(1)") == [[1]]
        yield calc


def test_one_worker_with_no_socket_serves_every_call_and_ends_with_calc(started):
    (first,) = started.workers()
    assert started.result("A2", "=MTrace(2)") == [[2]]
    assert started.workers() == [first]
    assert not [file for file in Path(f"/proc/{first}/fd").iterdir() if "socket" in os.readlink(file)]
    started.quit()
    eventually(lambda: not started.workers())


def has_ended(process):
    """A killed process loses its command line some time before its parent can learn of its end."""
    try:
        status = Path(f"/proc/{process}/status").read_text()
    except OSError:
        return True
    return "State:\tZ" in status and "Threads:\t1\n" in status


def test_a_killed_worker_costs_at_most_the_cell_that_it_was_calculating(started):
    (first,) = started.workers()
    os.kill(first, signal.SIGKILL)
    eventually(lambda: has_ended(first))
    assert started.result("A2", "=MTrace(2)") == [[2]]

    (second,) = started.workers()
    os.kill(second, signal.SIGSTOP)  # so that it is still busy when it is killed
    threading.Timer(1, os.kill, (second, signal.SIGKILL)).start()
    assert started.result("A3", "=MTrace(3)") == [[CellError("#VALUE!")]]
    assert started.result("A4", "=MTrace(4)") == [[4]]
    assert "ended during this call" in started.reason()


def test_calc_does_not_wait_for_ever(started):
    os.kill(*started.workers(), signal.SIGSTOP)
    assert started.result("A2", "=MTrace(2)") == [[CellError("#VALUE!")]]
    assert "Stopped after 8 seconds" in started.reason()
    assert started.result("A3", "=MTrace(3)") == [[3]]


def test_the_worker_ends_when_calc_is_killed(started):
    parent = Path(f"/proc/{started.workers()[0]}/stat").read_text().rpartition(")")[2].split()[1]
    os.kill(int(parent), signal.SIGKILL)
    eventually(lambda: not started.workers())


def test_a_python_that_is_gone_is_named(tmp_path):
    with pytest.raises(WorkerFailure, match=r"does not start in .*gone"):
        Link([str(tmp_path / "gone")]).call("MTrace", [1.0])


def test_the_worker_imports_nothing_from_the_workbooks_folder(tmp_path, monkeypatch):
    (tmp_path / "numpy.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    assert Link(worker.command()).call("MTrace", [((1.0, 2.0), (3.0, 4.0))]) == [[5]]


def test_a_wide_tables_texts_and_errors_cross_apart_from_its_numbers():
    rows, stream = (
        (("a", *map(float, range(30))), (1.5, "", wire.error_value("#DIV/0!"), *[2.0] * 28)),
        io.BytesIO(),
    )
    wire.send(stream, {}, [rows], apart=True)
    stream.seek(0)
    (found,) = wire.receive(stream, worker._read_numbers, CellError)[1]
    assert b"others" in stream.getvalue()
    assert found == [list(rows[0]), [1.5, "", CellError("#DIV/0!"), *[2.0] * 28]]
