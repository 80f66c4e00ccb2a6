"""Results and statistics from a running receiver."""
from __future__ import annotations

import os
import re
from collections import deque
from typing import Any, Generic, Literal, TypeVar, overload

from ._results import Frame, Statistics

_Item = TypeVar("_Item", covariant=True)
_DEFAULT_ADDRESS = "tcp://127.0.0.1:5556"


class Subscription(Generic[_Item]):
    """An iterator that is connected from the moment it is made. Use it from one thread."""

    def __init__(self, address: str, topic: str, timeout: float | None, forever: bool,
                 curve: tuple[str | os.PathLike[str], str | os.PathLike[str]] | None) -> None:
        import zmq
        if topic not in ("frames", "stats", "both"):
            raise ValueError(f"the topic {topic!r} is unknown; use 'frames', 'stats' or 'both'")
        self._address = _full_address(address)
        self._timeout = timeout
        self._forever = forever
        self._wants_statistics = topic != "frames"
        self._waiting: deque[Any] = deque()
        self._socket: Any = zmq.Context.instance().socket(zmq.SUB)
        self._socket.linger = 0
        self._socket.ipv6 = "[" in address
        try:
            if curve:
                _encrypt(self._socket, *curve)
            # Statistics are always subscribed to: the last of them marks the receiver's end.
            self._socket.subscribe(b"stats" if topic == "stats" else b"")
            self._socket.connect(self._address)
        except BaseException:
            self.close()
            raise

    def __iter__(self) -> Subscription[_Item]:
        return self

    def __next__(self) -> _Item:
        while not self._waiting:
            if self._socket.closed:
                raise StopIteration
            self._read()
        item: _Item = self._waiting.popleft()
        return item

    def _read(self) -> None:
        from .v1.frames_pb2 import FrameBatch
        from .v1.stats_pb2 import ReceiverStats
        if self._timeout is not None and not self._socket.poll(1000 * self._timeout):
            raise TimeoutError(f"nothing came from {self._address} in {self._timeout} s; check that"
                               " a receiver runs, with this address as its --out")
        topic, *body = self._socket.recv_multipart()
        if topic == b"frames" and body:
            self._waiting.extend(map(Frame, FrameBatch.FromString(body[0]).frames))
        elif topic == b"stats" and body:
            statistics = Statistics(ReceiverStats.FromString(body[0]))
            if self._wants_statistics:
                self._waiting.append(statistics)
            if statistics.is_final and not self._forever:
                self.close()

    def close(self) -> None:
        self._socket.close()

    def __enter__(self) -> Subscription[_Item]:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


@overload
def subscribe(address: str = ..., topic: Literal["frames"] = ..., *, timeout: float | None = ...,
              forever: bool = ..., curve_key: str | os.PathLike[str] = ...,
              curve_server: str | os.PathLike[str] = ...) -> Subscription[Frame]:
    ...


@overload
def subscribe(address: str, topic: Literal["stats"], *, timeout: float | None = ...,
              forever: bool = ..., curve_key: str | os.PathLike[str] = ...,
              curve_server: str | os.PathLike[str] = ...) -> Subscription[Statistics]:
    ...


@overload
def subscribe(address: str, topic: Literal["both"], *, timeout: float | None = ...,
              forever: bool = ..., curve_key: str | os.PathLike[str] = ...,
              curve_server: str | os.PathLike[str] = ...) -> Subscription[Frame | Statistics]:
    ...


def subscribe(address: str = _DEFAULT_ADDRESS, topic: str = "frames", *,
              timeout: float | None = None, forever: bool = False,
              curve_key: str | os.PathLike[str] = "",
              curve_server: str | os.PathLike[str] = "") -> Subscription[Any]:
    """Follows the receiver whose --out is `address`: its "frames", its "stats", or "both".

    It ends when that receiver stops, unless `forever` has it wait for the next. If the receiver is
    silent for `timeout` seconds, it raises a TimeoutError. The keys are files of `keygen`.
    """
    if bool(curve_key) != bool(curve_server):
        raise ValueError("encryption needs both curve_key, ours, and curve_server, the receiver's")
    return Subscription(
        address, topic, timeout, forever, (curve_key, curve_server) if curve_key else None)


def _full_address(address: str) -> str:
    parts = re.fullmatch(r"(?:tcp://)?(?:([\w.-]+|\[[\w:.%]+\]):)?(\d{1,5})", address.strip())
    if not parts:
        raise ValueError(f"the address {address!r} is not of the form {_DEFAULT_ADDRESS}")
    return f"tcp://{parts[1] or '127.0.0.1'}:{parts[2]}"


def _encrypt(socket: Any, own: str | os.PathLike[str], server: str | os.PathLike[str]) -> None:
    from zmq.auth import load_certificate
    public, secret = load_certificate(os.fspath(own))
    if secret is None:
        raise ValueError(f"{os.fspath(own)} holds no secret key; give the .key_secret file")
    socket.curve_publickey, socket.curve_secretkey = public, secret
    socket.curve_serverkey = load_certificate(os.fspath(server))[0]
