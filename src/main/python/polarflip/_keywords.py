"""A link's settings as keywords: in signatures, in help, in messages, and as Java takes them."""
from __future__ import annotations

import inspect
import json
import math
import os
import re
import textwrap
from typing import Any, Callable, Mapping, TypeVar

import numpy as np

from ._child import SettingError, given
from ._settings import DECLARED

_Function = TypeVar("_Function", bound=Callable[..., Any])
_KEYWORDS = {flag: each.keyword for each in DECLARED for flag in each.flags}
_WORDS = {each.keyword: each.words for each in DECLARED}
# Text in quotes is the user's, such as a file's name, and so is matched only to be left alone.
_FLAG_AND_NEXT = re.compile(r"""(?<!\w)'[^']*'|(?<![^\s(])(--[a-z][a-z-]*|-[A-Z])(?![\w/-]|\.\w)
                                (?:\ ('[^']*'|-?\w(?:[\w.,:-]*\w)?))?""", re.VERBOSE)
_NUMBER = re.compile(r"-?(\d+(\.\d+)?(E-?\d+)?|0x[0-9a-fA-F]+)")


def in_keywords(line: str) -> str:
    """Words a line of the command for Python: `--design-snr 2` becomes `design_snr=2`."""
    line = re.sub(r"a link has no setting .*", lambda keys: keys[0].replace("-", "_"), line)
    line = re.sub(r"Invalid value for option '--(\w+)': (.*); see 'polarflip.*", r"\1=\2", line)
    return _FLAG_AND_NEXT.sub(_as_keyword, line).replace("polarflip probe", "polarflip.probe")


def _as_keyword(match: re.Match[str]) -> str:
    keyword, following = _KEYWORDS.get(match[1]), match[2] or ""
    if keyword is None:
        return match[0]
    if following.startswith("'") or _NUMBER.fullmatch(following):
        return f"{keyword}={following}"
    if following in _WORDS[keyword] or re.search(r"\d", following):
        return f"{keyword}={following!r}"
    # By itself, a keyword such as complex would read as a word of the sentence.
    mark = "=" if keyword.isalpha() and len(keyword) > 1 else ""
    return f"{keyword}{mark} {following}".rstrip()


def _help() -> str:
    lines = ["", "", "Settings", "--------"]
    for each in DECLARED:
        lines.append(f"{each.keyword} : {each.type}")
        lines += textwrap.wrap(in_keywords(each.help), 88, initial_indent="    ",
                               subsequent_indent="    ", break_on_hyphens=False)
    return "\n".join(lines)


_HELP = _help()


def takes_settings(function: _Function) -> _Function:
    """Spells out a function's `**settings` for help() and for completion. ... is the default."""
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    named = [inspect.Parameter(each.keyword, inspect.Parameter.KEYWORD_ONLY, default=...)
             for each in DECLARED]
    setattr(function, "__signature__", signature.replace(parameters=own + named))
    function.__doc__ = inspect.cleandoc(function.__doc__ or "") + _HELP
    return function


def as_json(settings: Mapping[str, object]) -> bytes:
    return json.dumps({key: _plain(key, value) for key, value in given(settings).items()}).encode()


def _plain(key: str, value: object) -> Any:
    if key == "constellation" and isinstance(value, (list, tuple, np.ndarray)):
        points = np.asarray(value)
        value = (np.stack([points.real, points.imag], -1) if points.dtype.kind == "c"
                 else points).ravel()
    return _plain_item(key, value)


def _plain_item(key: str, value: object) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        value = (value.astype(np.uint8) if value.ndim and value.dtype == bool else value).tolist()
    if isinstance(value, (list, tuple, range)):
        return [_plain_item(key, item) for item in value]
    if isinstance(value, (set, frozenset)):
        return _plain_item(key, sorted(value))
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, (str, int, float)):
        return value
    raise SettingError(f"{key} is a {type(value).__name__}; give a number, text, a path or a list")
