"""What Python programs and saved flowgraphs can rely on, as one fact a line.

    release_surface.py          names, signatures, and the blocks' fields and ports
    release_surface.py CALLS    runs each line of that file, and prints it with its value
"""
import inspect
import os
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import yaml

BLOCKS = Path("flowgraphs/blocks")
ARROW = " => "

sys.path[:0] = ["src/main/python", str(BLOCKS)]
os.environ["PATH"] = os.path.abspath("bin") + os.pathsep + os.environ["PATH"]


def signature(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name == "self" or parameter.kind == parameter.VAR_KEYWORD:
            continue
        yield f"{name} takes {parameter.name}"
        if parameter.kind == parameter.POSITIONAL_OR_KEYWORD:
            yield f"{name} takes {parameter.name} in place {place}"
        if parameter.default is parameter.empty:
            yield f"{name} requires {parameter.name}"
        else:
            yield f"{name} has {parameter.name} = {parameter.default!r}"


def members(name, kind):
    """Those of our own classes. Users make no results, so their constructors are left out."""
    for base in kind.__mro__[1:]:
        if issubclass(base, Exception):
            yield f"{name} is a {base.__name__}"
    for owner in (base for base in kind.__mro__ if base.__module__.startswith("polarflip")):
        for member, value in vars(owner).items():
            if not member.startswith("_") and member not in ("forecast", "general_work", "work"):
                yield f"{name}.{member}"
                if inspect.isfunction(value):
                    yield from signature(f"{name}.{member}", value)


def module_facts():
    module = import_module("polarflip")
    for member in module.__all__:
        name, value = f"polarflip.{member}", getattr(module, member)
        yield name
        yield from members(name, value) if inspect.isclass(value) else signature(name, value)


def block_facts(file):
    block = yaml.safe_load(file.read_text())
    name = block["id"]
    yield name
    for field in block["parameters"]:
        yield f"{name} has the field {field['id']}"
        # A saved flowgraph that lacks a field gets its default.
        yield f"{name} has the field {field['id']} with the default {field.get('default')!r}"
        for option in field.get("options", []):
            yield f"{name} has the field {field['id']} with the choice {option!r}"
    for side in "inputs", "outputs":
        for place, port in enumerate(block.get(side, [])):
            yield f"{name} has among its {side} the {port['domain']} port {port.get('id', place)}"
    made = block["templates"]["make"].split("(")[0].strip()
    module, kind = made.split(".")
    yield made
    yield from signature(made, getattr(import_module(module), kind).__init__)


def installed_block_facts():
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["polarflip", "install-block", "--dir", folder], check=True)
        for file in Path(folder).glob("*.block.yml"):
            yield from block_facts(file)


def outcomes(lines):
    names = {}
    for line in lines:
        try:
            code = compile(line, "call", "eval")
        except SyntaxError:
            code = compile(line, "call", "exec")
        try:
            outcome = repr(eval(code, names))
        except Exception as error:
            outcome = f"raises {type(error).__name__}"
        yield line + ARROW + outcome


if len(sys.argv) > 1:
    calls = [line.split(ARROW)[0] for line in Path(sys.argv[1]).read_text().splitlines()]
    print(*outcomes(line for line in calls if line and not line.startswith("#")), sep="\n")
else:
    print(*sorted({*module_facts(), *installed_block_facts()}), sep="\n")
