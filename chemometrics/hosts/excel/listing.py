"""Our entries in a Windows user's registry: a folder on the PATH, and a line under Settings > Apps."""

# mypy: disable-error-code="attr-defined"

import ctypes
import winreg
from contextlib import suppress
from pathlib import Path

from chemometrics import __version__

_APP = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Chemometrics"
_EVERY_WINDOW, _SETTING_CHANGED, _UNLESS_HUNG = 0xFFFF, 0x1A, 2


def add(commands: Path, uninstaller: Path) -> None:
    _set_on_path(commands, True)
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _APP) as key:
        winreg.SetValueEx(key, "DisplayName", 0, winreg.REG_SZ, "Chemometrics for Excel")
        winreg.SetValueEx(key, "DisplayVersion", 0, winreg.REG_SZ, __version__)
        winreg.SetValueEx(key, "UninstallString", 0, winreg.REG_SZ, f'"{uninstaller}"')
        winreg.SetValueEx(key, "NoModify", 0, winreg.REG_DWORD, 1)


def remove(commands: Path) -> None:
    _set_on_path(commands, False)
    with suppress(FileNotFoundError):
        winreg.DeleteKey(winreg.HKEY_CURRENT_USER, _APP)


def _set_on_path(folder: Path, is_wanted: bool) -> None:
    """The other entries stay as they are written, %VARIABLES% and all."""
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        path, kind = "", winreg.REG_EXPAND_SZ
        with suppress(FileNotFoundError):
            path, kind = winreg.QueryValueEx(key, "Path")
        entries = [entry for entry in path.split(";") if Path(entry) != folder] if path else []
        if is_wanted:
            entries.append(str(folder))
        winreg.SetValueEx(key, "Path", 0, kind, ";".join(entries))
    # Explorer hands its own environment to each new command prompt.
    ctypes.windll.user32.SendMessageTimeoutW(
        _EVERY_WINDOW, _SETTING_CHANGED, 0, "Environment", _UNLESS_HUNG, 1000, None
    )
