"""How pip builds PolarFlip (PEP 517 and 660), in a checkout or an unpacked archive.

There is nothing for Python to compile, so this needs no package, and pip no index.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import runpy
import subprocess
import sys
import tarfile
from pathlib import Path
from typing import Iterator
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

# Pip runs the hooks in the project's top folder.
_MODULE = Path("src/main/python/polarflip")
_PROJECT = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
_VERSION = runpy.run_path(str(_MODULE / "_home.py"))["version"]()
_NAME = f"{_PROJECT['name']}-{_VERSION}"
_INFO = f"{_NAME}.dist-info"
_NOTICES = "THIRD-PARTY-NOTICES.txt"
_SOURCES = ["pyproject.toml", "pom.xml", "README.md", ".mvn", "bin", "lib", "flowgraphs", "proto",
            "src/build", "src/config", "src/main"]


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: object = None) -> str:
    """Lets pip look for NumPy and the others before the long build."""
    Path(metadata_directory, _INFO).mkdir()
    for name, content in _metadata().items():
        Path(metadata_directory, name).write_bytes(content)
    return _INFO


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    jar, options = _built()
    # The launcher takes the folder "home" for an unpacked archive.
    paths = {f"polarflip/{path.relative_to(_MODULE).as_posix()}": path for path in _files(_MODULE)}
    paths.update((f"polarflip/home/{path.as_posix()}", path)
                 for path in _files("bin", "flowgraphs", "proto"))
    paths.update((f"polarflip/home/lib/{path.name}", path) for path in (jar, options))
    files = {name: path.read_bytes() for name, path in paths.items()}
    with ZipFile(jar) as archive:
        files[f"{_INFO}/{_NOTICES}"] = archive.read(f"META-INF/{_NOTICES}")
    return _write_wheel(wheel_directory, files)


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: object = None) -> str:
    """The module stays where it is, and the launcher builds the jar anew whenever it is stale."""
    _built()
    return _write_wheel(wheel_directory, {"polarflip.pth": os.fsencode(_MODULE.parent.resolve())})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    with tarfile.open(Path(sdist_directory, f"{_NAME}.tar.gz"), "w:gz") as archive:
        for path in _files(*_SOURCES):
            archive.add(path, f"{_NAME}/{path.as_posix()}")
        description = _metadata()[f"{_INFO}/METADATA"]
        entry = tarfile.TarInfo(f"{_NAME}/PKG-INFO")
        entry.size = len(description)
        archive.addfile(entry, io.BytesIO(description))
    return f"{_NAME}.tar.gz"


def _built() -> tuple[Path, Path]:
    """The jar and its JVM flags. If it cannot be built, the launcher has said why in one line."""
    if Path("lib/polarflip-cli.jar").is_file():
        return Path("lib/polarflip-cli.jar"), Path("lib/jvm.options")
    if sys.platform == "win32":
        sys.exit("polarflip: building the jar needs bash; install in WSL, or from the wheel")
    environment = {**os.environ, "POLARFLIP_CLASSPATH": "", "POLARFLIP_CACHE": "off"}
    if subprocess.run(["bash", "bin/polarflip", "--version"], env=environment).returncode:
        sys.exit(1)
    return Path("target/polarflip-cli.jar"), Path("src/config/jvm.options")


def _files(*roots: str | Path) -> Iterator[Path]:
    for root in map(Path, roots):
        for path in [root, *sorted(root.rglob("*"))]:
            if path.is_file() and "__pycache__" not in path.parts:
                yield path


def _metadata() -> dict[str, bytes]:
    lines = {
        "METADATA": ["Metadata-Version: 2.1", f"Name: {_PROJECT['name']}", f"Version: {_VERSION}",
                     f"Summary: {_PROJECT['description']}",
                     f"Requires-Python: {_PROJECT['requires-python']}",
                     *(f"Requires-Dist: {needed}" for needed in _PROJECT["dependencies"])],
        "WHEEL": ["Wheel-Version: 1.0", f"Generator: {_PROJECT['name']}", "Root-Is-Purelib: true",
                  "Tag: py3-none-any"],
        "entry_points.txt": ["[console_scripts]",
                             *(f"{name} = {call}" for name, call in _PROJECT["scripts"].items())]}
    return {f"{_INFO}/{name}": "\n".join([*text, ""]).encode() for name, text in lines.items()}


def _write_wheel(folder: str, files: dict[str, bytes]) -> str:
    files = {**files, **_metadata()}
    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
        record += f"{name},sha256={digest.decode()},{len(content)}\n"
    files[f"{_INFO}/RECORD"] = f"{record}{_INFO}/RECORD,,\n".encode()
    wheel = f"{_NAME}-py3-none-any.whl"
    with ZipFile(Path(folder, wheel), "w") as archive:
        for name, content in files.items():
            entry = ZipInfo(name)
            entry.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, content, ZIP_DEFLATED)
    return wheel
