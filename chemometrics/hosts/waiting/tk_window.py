"""The window on Linux and a Mac. Tk wants a main thread to itself, so this file also runs as a program.

It shows each line of its input, and ends when that does. Without Tk or a screen it ends at once, unseen.
"""

import contextlib
import subprocess
import sys
import threading
from collections import deque

_STOPPED = 3  # its exit status
_MILLISECONDS = 100


class TkWindow:
    """The calculation's end of it."""

    def __init__(self, title: str) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-I", __file__, title],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        assert self._process.stdin
        self._lines = self._process.stdin

    def show(self, step: str) -> None:
        with contextlib.suppress(OSError):
            self._lines.write(f"{step}\n".encode("ascii", "replace"))

    def was_stopped(self) -> bool:
        return self._process.poll() == _STOPPED

    def close(self) -> None:
        self._lines.close()
        self._process.kill()
        self._process.wait()


def _run(title: str) -> None:
    import os
    import tkinter
    from tkinter import ttk

    def stop(*_: object) -> None:
        os._exit(_STOPPED)  # the reader would hold up an orderly end

    window = tkinter.Tk()
    window.title(title)
    window.attributes("-topmost", True)
    frame = ttk.Frame(window, padding=16)
    frame.pack()
    label = ttk.Label(frame, width=64, font="TkFixedFont")
    label.pack(pady=(0, 12))
    ttk.Button(frame, text="Stop", command=stop).pack()
    window.bind("<Escape>", stop)
    window.protocol("WM_DELETE_WINDOW", stop)
    window.eval("tk::PlaceWindow . center")

    latest = deque([""], maxlen=1)
    reader = threading.Thread(target=latest.extend, args=(sys.stdin,), daemon=True)
    reader.start()

    def renew() -> None:
        if not reader.is_alive():
            window.destroy()
            return
        label["text"] = latest[-1].strip()
        window.after(_MILLISECONDS, renew)

    renew()
    window.mainloop()


if __name__ == "__main__":
    _run(sys.argv[1])
