"""What a decoder and an encoder share: a `polarflip serve` for one link."""
from __future__ import annotations

import json
import logging
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Callable, Iterator, Mapping, Sequence, TypeVar

from ._child import Child, as_flags
from ._keywords import as_json, in_keywords
from ._launcher import launcher

LOG = logging.getLogger("polarflip")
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

    @property
    def most_payload_bits(self) -> int:
        """K, less the byte that marks the padding."""
        return self.payload_bits - 8 * self.marks_padding


class Request:
    """How to start a `polarflip serve`, and the settings to send it.

    A block's, whose log is Companion's console, runs the block's own launcher and speaks of flags.
    """

    def __init__(self, flags: Sequence[str], settings: Mapping[str, object],
                 block_log: Callable[[str], None] | None = None) -> None:
        of_link = dict(settings)
        of_command = {key: of_link.pop(key, None) for key in ("config", "workers")}
        self._command = [*launcher(bool(block_log)), "serve", *as_flags(of_command), *flags]
        self._settings = as_json(of_link)
        self._log = block_log or LOG.warning
        self._reword = None if block_log else in_keywords

    def start(self) -> tuple[Child, bytes]:
        """Returns the process and its first answer."""
        # A line that comes before the answer may be an error, raised and not logged.
        early: list[str] = []
        route: list[Callable[[str], None]] = [early.append]
        child = Child(self._command, lambda line: route[0](line), self._reword)
        try:
            child.send(b"J", self._settings)
            answer = child.receive()[1]
        except BaseException:
            child.kill()
            raise
        route[0] = self._log
        for line in early:
            self._log(line)
        return child, answer


class Served:
    """Keeps a Java process until it is closed. One thread uses it at a time."""

    def __init__(self, flags: Sequence[str], settings: Mapping[str, object],
                 block_log: Callable[[str], None] | None = None) -> None:
        self._request = Request(flags, settings, block_log)
        self._lock = threading.Lock()
        self._closed = False
        self._start()

    def _start(self) -> None:
        self._child, description = self._request.start()
        self._link = Link(**json.loads(description))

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
