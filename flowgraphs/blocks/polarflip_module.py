"""Makes the module that belongs to these blocks importable, wherever it is installed.

Its folder is not put on the path: in a virtual environment, that would also replace the NumPy
that GNU Radio was built with.
"""
import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

_HOME = Path(__file__).resolve().parents[2]
_IN_TREE = _HOME / "src" / "main" / "python" / "polarflip"

if not hasattr(sys.modules.get("polarflip"), "Decoder"):
    _spec = spec_from_file_location(
        "polarflip", (_IN_TREE if _IN_TREE.is_dir() else _HOME.parent) / "__init__.py")
    assert _spec and _spec.loader
    sys.modules["polarflip"] = module_from_spec(_spec)
    _spec.loader.exec_module(sys.modules["polarflip"])
