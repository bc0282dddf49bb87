"""The window that shows a long search, and stops it."""

import ctypes
import os
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest

from chemometrics.core.progress import Stopped, tell
from chemometrics.hosts import waiting
from chemometrics.hosts.waiting import Waiting


class Desk:
    """A clock and a window that the test works."""

    def __init__(self):
        self.now = 100.0
        self.events = []
        self.is_pressed = False
        self.shown = Waiting(self.open, lambda: self.now).shown

    def open(self):
        self.events.append("opened")
        return self

    def show(self, step):
        self.events.append(step)

    def was_stopped(self):
        return self.is_pressed

    def close(self):
        self.events.append("closed")
        self.is_pressed = False

    def work(self, seconds, press_at=None):
        with self.shown():
            for second in range(seconds):
                self.is_pressed |= second == press_at
                tell(str(second))
                self.now += 1


def test_only_long_work_gets_the_window():
    desk = Desk()
    desk.work(2)
    desk.work(5)
    assert desk.events == ["opened", "3", "4", "closed"]


def test_one_stop_serves_the_formulas_that_follow_and_then_wears_off():
    desk = Desk()
    with pytest.raises(Stopped):
        desk.work(60, press_at=4)
    for _ in range(6):
        desk.now += 2
        with pytest.raises(Stopped, match="recalculate"):
            desk.work(60)
    desk.now += 4
    desk.work(4)
    assert desk.events == ["opened", "3", "closed"] * 2


def test_without_a_window_the_work_goes_on():
    def refuse():
        desk.events.append("refused")
        raise OSError

    desk = Desk()
    desk.shown = Waiting(refuse, lambda: desk.now).shown
    desk.work(6)
    assert (desk.events, desk.now) == (["refused"], 106)


def eventually(condition):
    for _ in range(300):
        if found := condition():
            return found
        time.sleep(0.1)
    pytest.fail("it did not happen")


@pytest.mark.skipif(sys.platform != "win32", reason="it needs Windows or Wine")
def test_windows_dialog_shows_the_step_and_its_cancel_stops():
    user32 = ctypes.windll.user32
    window = waiting._open_window()
    window.show("Trying 3 of 52")
    handle = eventually(lambda: user32.FindWindowW(None, waiting.TITLE))
    eventually(lambda: user32.FindWindowExW(handle, None, None, "Trying 3 of 52"))
    assert not window.was_stopped()
    user32.PostMessageW(handle, 0x111, 2, 0)  # WM_COMMAND, IDCANCEL
    eventually(window.was_stopped)
    window.close()
    eventually(lambda: not user32.FindWindowW(None, waiting.TITLE))


@pytest.fixture
def screen(monkeypatch):
    pytest.importorskip("tkinter")
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("it needs Xvfb and xdotool")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp"], stdout=subprocess.PIPE) as server:
        monkeypatch.setenv("DISPLAY", f":{int(server.stdout.readline())}")
        yield
        server.terminate()


def xdotool(*words):
    return subprocess.run(["xdotool", *words], capture_output=True, text=True, timeout=60).stdout.strip()


def test_a_click_on_stop_ends_a_search_in_calcs_worker(screen):
    from concurrent.futures import ThreadPoolExecutor

    from chemometrics.hosts.calc import worker
    from chemometrics.hosts.calc.inside.link import Link

    random = np.random.default_rng(0)
    X, Y = (tuple(map(tuple, random.normal(size=(500, columns)).tolist())) for columns in (60, 10))
    link = Link(worker.command())
    find = ("search", "--onlyvisible", "--name", f"^{waiting.TITLE}$")
    try:
        with ThreadPoolExecutor(1) as pool:
            reason = pool.submit(link.reason, "CrossValAuto", [X, Y], None)
            window = eventually(lambda: xdotool(*find))
            size = dict(line.split("=") for line in xdotool("getwindowgeometry", "--shell", window).split())
            button = (str(int(size["WIDTH"]) // 2), str(int(size["HEIGHT"]) - 28))
            xdotool("mousemove", "--window", window, *button, "click", "1")
            assert reason.result() == waiting.STOPPED
        assert not xdotool(*find)
        assert link.call("MTrace", [2.0]) == [[2.0]]
    finally:
        link._stop()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")
def test_without_a_screen_nothing_is_stopped(monkeypatch):
    monkeypatch.delitem(os.environ, "DISPLAY", raising=False)
    window = waiting._open_window()
    eventually(lambda: window._process.poll() is not None)
    window.show("unseen")
    assert not window.was_stopped()
    window.close()
