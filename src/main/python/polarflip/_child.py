"""A Java process, and the socket on its standard input. ParentSocket.java is the other end."""
from __future__ import annotations

import os
import signal
import socket
import struct
import subprocess
import threading
import weakref
from collections import deque
from typing import Callable, Mapping, Sequence

STOP_SECONDS = 10
_HEAD = struct.Struct("<cI")
_BAD_USAGE = 2
_SEND_BUFFER_BYTES = 1 << 20
_CHILDREN: weakref.WeakSet[Child] = weakref.WeakSet()


class ReceiverError(RuntimeError):
    """The Java process could not start, or has ended. The text is its own last line."""


class SettingError(ReceiverError, ValueError):
    """A setting, or a frame's metadata, was refused. The text says why."""


class Child:
    """The Java process. It ends when its socket closes, even if Python is killed.

    One thread may send while another receives. What it prints goes through `reword`, and then to
    `log` or into an error.
    """

    def __init__(self, command: Sequence[str], log: Callable[[str], None],
                 reword: Callable[[str], str] | None = None) -> None:
        self._socket, theirs = socket.socketpair()
        self._socket.settimeout(None)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER_BYTES)
        with theirs:
            # In a session of its own, it gets no Ctrl-C, so Python can stop it cleanly.
            self._process = subprocess.Popen(
                command, stdin=theirs.fileno(), stderr=subprocess.PIPE, start_new_session=True,
                encoding="utf-8", errors="replace")
        self._replies = self._socket.makefile("rb", 1 << 16)
        self._last_line: deque[str] = deque([""], maxlen=1)
        self._relay = threading.Thread(
            target=_relay, args=(self._process, self._last_line, log, reword), daemon=True)
        self._relay.start()
        self._end = weakref.finalize(self, _end, self._process, self._socket, self._relay)
        _CHILDREN.add(self)

    @property
    def is_ours(self) -> bool:
        """False once it is closed, and in a Python that was forked after it started."""
        return self._end.alive

    def send(self, kind: bytes, body: bytes | memoryview = b"") -> None:
        """If the process has ended, this does nothing, and `receive` reports why."""
        try:
            self._socket.sendall(_HEAD.pack(kind, len(body)))
            if body:
                self._socket.sendall(body)
        except OSError:
            pass

    def receive(self) -> tuple[bytes, bytes]:
        """The next message's kind and body. Raises a ReceiverError if the process has ended."""
        try:
            kind, length = _HEAD.unpack(self._replies.read(_HEAD.size))
            body = self._replies.read(length)
            if len(body) == length:
                return kind, body
        except (OSError, struct.error):
            pass
        self._relay.join(STOP_SECONDS)
        code = self._process.wait()
        line = self._last_line[0]
        if code in (1, _BAD_USAGE):
            raise (SettingError if code == _BAD_USAGE else ReceiverError)(line)
        raise ReceiverError(f"the receiver ended with code {code}")

    def close(self) -> None:
        """Lets the process finish what it has been sent, and waits for it to exit."""
        self._end()

    def kill(self) -> None:
        if self.is_ours:
            _kill(self._process)
            self._end()

    def _disown(self) -> None:
        """Closes a forked Python's copy of the socket, which would keep the process alive."""
        if self._end.detach():
            os.close(self._socket.detach())


def _relay(process: subprocess.Popen[str], last: deque[str], log: Callable[[str], None],
           reword: Callable[[str], str] | None) -> None:
    assert process.stderr
    with process.stderr:
        for line in process.stderr:
            line = line.rstrip("\n")
            line = reword(line) if reword else line
            last.append(line.partition("polarflip: ")[2] or line)
            log(line)


def _end(process: subprocess.Popen[str], ours: socket.socket, relay: threading.Thread) -> None:
    try:
        ours.shutdown(socket.SHUT_WR)
    except OSError:
        pass  # It has ended already.
    if relay is not threading.current_thread():  # The garbage collector runs on any thread.
        relay.join(STOP_SECONDS)
    if relay.is_alive():
        _kill(process)
    process.wait()
    ours.close()


def _kill(process: subprocess.Popen[str]) -> None:
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGKILL)  # The launcher may still be running Maven.


def _disown_all() -> None:
    for child in list(_CHILDREN):
        child._disown()


if hasattr(os, "register_at_fork"):  # Windows has no fork.
    os.register_at_fork(after_in_child=_disown_all)


def given(settings: Mapping[str, object]) -> dict[str, object]:
    """Leaves out the settings that are None or ..., which stand for the default."""
    if settings.get("crc", "") is None:
        raise SettingError('crc=None could mean no CRC or the default one; for none write'
                           ' crc="none", and for the default leave it out')
    return {key: value for key, value in settings.items() if value is not None and value is not ...}


def as_flags(settings: Mapping[str, object], more: Sequence[str] = ()) -> list[str]:
    """Settings that are empty are left out, and a flag among `more` replaces its setting."""
    replaced = {word.split("=")[0] for word in more}
    named = {("-" if len(key) == 1 else "--") + key.replace("_", "-"): value
             for key, value in given(settings).items()}
    return [f"{flag}={value}" for flag, value in named.items()
            if value != "" and flag not in replaced] + list(more)
