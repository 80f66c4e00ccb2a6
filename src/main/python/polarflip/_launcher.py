"""Finds bin/polarflip."""
from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

from ._child import ReceiverError

_PACKAGE = Path(__file__).resolve().parent
_IN_WHEEL = _PACKAGE / "home" / "bin" / "polarflip"
_IN_TREE = _PACKAGE.parent.parent.parent.parent / "bin" / "polarflip"
_NOT_ON_WINDOWS = ("the decoder and encoder need bash and Unix sockets, so on Windows run them"
                   " in WSL; polarflip.subscribe works here, and can follow that receiver")


def launcher(prefer_own: bool = False) -> list[str]:
    """The wheel's command; else the one on PATH, or that of this checkout or archive."""
    if sys.platform == "win32":
        raise ReceiverError(_NOT_ON_WINDOWS)
    if _IN_WHEEL.is_file():
        return ["bash", str(_IN_WHEEL)]  # Not every installer keeps a file's mode.
    own = str(_IN_TREE) if _IN_TREE.is_file() else None
    on_path = shutil.which("polarflip")
    found = (own or on_path) if prefer_own else (on_path or own)
    if not found:
        raise FileNotFoundError(
            "there is no polarflip on PATH; install the wheel, or add PolarFlip's bin folder")
    return [found]


def main() -> None:
    """The wheel's `polarflip` command."""
    if sys.platform == "win32":
        sys.exit(f"polarflip: {_NOT_ON_WINDOWS}")
    os.execvp("bash", ["bash", str(_IN_WHEEL), *sys.argv[1:]])
