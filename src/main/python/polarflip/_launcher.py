"""Finds bin/polarflip."""
from __future__ import annotations

import os
import shutil
import sys

from ._child import ReceiverError
from ._home import IS_WHEEL, LAUNCHER

_NOT_ON_WINDOWS = ("the decoder and encoder need bash and Unix sockets, so on Windows run them"
                   " in WSL; polarflip.subscribe works here, and can follow that receiver")


def launcher(prefer_own: bool = False) -> list[str]:
    """The wheel's command; else the one on PATH, or that of this checkout or archive."""
    if sys.platform == "win32":
        raise ReceiverError(_NOT_ON_WINDOWS)
    if IS_WHEEL:
        return ["bash", str(LAUNCHER)]  # Not every installer keeps a file's mode.
    own = str(LAUNCHER) if LAUNCHER.is_file() else None
    on_path = shutil.which("polarflip")
    found = (own or on_path) if prefer_own else (on_path or own)
    if not found:
        raise FileNotFoundError(
            "there is no polarflip on PATH; install it with pip, or add PolarFlip's bin folder")
    return [found]


def main() -> None:
    """The `polarflip` command that pip installs."""
    if sys.platform == "win32":
        sys.exit(f"polarflip: {_NOT_ON_WINDOWS}")
    os.execvp("bash", ["bash", str(LAUNCHER), *sys.argv[1:]])
