"""The folder with the launcher and the jar: the wheel's, or an unpacked archive or a checkout.

The wheel's build runs this file by itself, so it imports nothing of the module.
"""
import re
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
IS_WHEEL = (_PACKAGE / "home").is_dir()
HOME = _PACKAGE / "home" if IS_WHEEL else _PACKAGE.parent.parent.parent.parent
LAUNCHER = HOME / "bin" / "polarflip"


def version() -> str:
    """That of the jar, or of pom.xml in a checkout, whose jar may be yet to be built."""
    jar = HOME / "lib" / "polarflip-cli.jar"
    if not jar.is_file():
        return str(re.findall(r"<version>(.*)</", (HOME / "pom.xml").read_text("utf-8"))[0])
    from zipfile import ZipFile
    with ZipFile(jar) as archive:
        manifest = archive.read("META-INF/MANIFEST.MF").decode()
    return str(re.findall(r"Implementation-Version: (\S+)", manifest)[0])
