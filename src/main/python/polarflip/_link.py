"""What a decoder and an encoder share: a `polarflip serve` for one link."""
from __future__ import annotations

import json
import logging
import math
import os
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Callable, Iterator, Mapping, Sequence, TypeVar

import numpy as np

from ._child import Child, SettingError, as_flags
from ._launcher import launcher

_LOG = logging.getLogger("polarflip")
_Self = TypeVar("_Self", bound="Served")


@dataclass(frozen=True)
class Link:
    """The sizes and conventions that follow from the settings, as `serve` reports them."""

    frame_values: int
    sync_bits: int
    payload_bits: int
    value_of_one: float
    bits_per_symbol: int
    constellation: list[float]  # I and Q of each symbol, in the order of its bits' value
    reads_pairs: bool  # Whether real numbers are taken as I and Q in turn
    sends_symbols: bool
    searches: bool  # Whether frames have to be found in a stream
    marks_padding: bool
    fills_symbols: bool  # Whether a frame may end inside a symbol, which zeros then fill


class Served:
    """Keeps a Java process until it is closed. One thread uses it at a time."""

    def __init__(self, flags: Sequence[str], settings: Mapping[str, object], *,
                 own_launcher: bool = False, log: Callable[[str], None] = _LOG.warning) -> None:
        given = {key: value for key, value in settings.items() if value is not None}
        of_command = {key: given.pop(key, None) for key in ("config", "workers")}
        self._command = [*launcher(own_launcher), "serve", *as_flags(of_command), *flags]
        self._settings = json.dumps({key: _plain(key, given[key]) for key in given}).encode()
        self._log = log
        self._lock = threading.Lock()
        self._closed = False
        self._start()

    def _start(self) -> None:
        # A line that comes before the link's description may be an error, raised and not logged.
        early: list[str] = []
        route: list[Callable[[str], None]] = [early.append]
        self._child = Child(self._command, lambda line: route[0](line))
        try:
            self._child.send(b"J", self._settings)
            self._link = Link(**json.loads(self._child.receive()[1]))
        except BaseException:
            self._child.kill()
            raise
        route[0] = self._log
        for line in early:
            self._log(line)

    @property
    def payload_bits(self) -> int:
        """K."""
        return self._link.payload_bits

    @property
    def frame_values(self) -> int:
        """The soft bits in a frame, without its sync word: N, or E."""
        return self._link.frame_values

    @contextmanager
    def _locked_child(self) -> Iterator[Child]:
        """Lends the process for one call.

        After Ctrl-C or a crash its answers would be out of step, so the next call starts another.
        """
        with self._lock:
            if self._closed:
                raise ValueError(f"this {type(self).__name__} is closed; make a new one")
            if not self._child.is_ours:
                self._start()
            try:
                yield self._child
            except BaseException:
                self._child.kill()
                raise

    def close(self) -> None:
        """Ends the Java process. So do the end of a `with`, and the end of Python."""
        with self._lock:
            self._closed = True
            self._child.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _plain(key: str, value: object) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        value = (value.astype(np.uint8) if value.ndim and value.dtype == bool else value).tolist()
    if isinstance(value, (list, tuple, range)):
        return [_plain(key, item) for item in value]
    if isinstance(value, (set, frozenset)):
        return _plain(key, sorted(value))
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, (str, int, float)):
        return value
    raise SettingError(f"{key} is a {type(value).__name__}; give a number, text, a path or a list")
