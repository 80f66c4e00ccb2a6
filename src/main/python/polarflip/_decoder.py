"""Arrays in, frames out."""
from __future__ import annotations

import struct
import threading
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._child import Child
from ._link import Served
from ._results import Batch, Frames

_MESSAGE_VALUES = 1 << 16
# This many values fit into any socket's buffer, so they need no sending thread.
_UNATTENDED_VALUES = 1 << 13


class Decoder(Served):
    """Decodes arrays with one Java process, which stays warm between calls.

    Settings are a profile's keys, with _ for -. `config` names a profile, and `workers` the
    decoding threads. Raises a SettingError for one that the receiver refuses.
    """

    def __init__(self, **settings: object) -> None:
        super().__init__([], settings)

    def decode(self, soft_bits: ArrayLike) -> Frames:
        """Decodes floats, integers or complex symbols at any scale, one frame a row.

        A flat array holds frames end to end. With a sync word or align="search", it is a stream in
        which frames are found; so are rows that are longer than a frame.
        """
        values = _numbers(soft_bits)
        is_complex = values.dtype.kind == "c"
        kind, rows = self._arrange(values, is_complex)
        with self._locked_child() as child:
            request = (child, kind, rows, is_complex)
            if rows.size <= _UNATTENDED_VALUES:
                _send(*request)
                return _collect(child)
            threading.Thread(target=_send_or_kill, args=request, daemon=True).start()
            return _collect(child)

    def _arrange(self, values: NDArray[Any], is_complex: bool) -> tuple[bytes, NDArray[Any]]:
        """Returns the kind of message to send, and the values as rows that must stay whole."""
        link = self._link
        symbols = is_complex or link.reads_pairs
        if symbols and link.frame_values % link.bits_per_symbol and not link.fills_symbols:
            raise ValueError(f"a frame of {link.frame_values} values fills no whole QPSK symbols")
        length = link.frame_values
        if symbols:
            length = -(-length // link.bits_per_symbol) * (1 if is_complex else 2)
        if link.searches and (values.ndim == 1 or values.shape[1] > length):
            return b"V", values.reshape(-1, 1)
        if values.size % length if values.ndim == 1 else values.shape[1] != length:
            what = "complex symbols" if is_complex else "values"
            raise ValueError(
                f"an array of shape {values.shape} is not whole frames of {length} {what}; give one"
                " frame a row, or correct N, E or complex")
        return b"C" if symbols else b"F", values.reshape(-1, length)


class _SingleUse(Decoder):
    """A Decoder for one array. Given its size, Java compiles only what will repay the time."""

    def __init__(self, values: int, settings: dict[str, object]) -> None:
        Served.__init__(self, [f"--values={max(1, values)}"], settings)


def decode(soft_bits: ArrayLike, **settings: object) -> Frames:
    """Starts a Decoder, decodes one array and stops it. For several arrays, keep a Decoder."""
    values = _numbers(soft_bits)
    with _SingleUse(values.size * (2 if values.dtype.kind == "c" else 1), settings) as decoder:
        return decoder.decode(values)


def _numbers(soft_bits: ArrayLike) -> NDArray[Any]:
    values = np.asarray(soft_bits)
    if values.dtype.kind not in "fiuc":
        raise TypeError(f"soft bits are floats, integers or complex numbers, not {values.dtype}")
    if values.ndim not in (1, 2):
        raise ValueError(f"an array of shape {values.shape} is neither flat nor one frame a row")
    return values


def _as_floats(rows: NDArray[Any]) -> memoryview:
    if rows.dtype.kind == "u":
        rows = rows - 2.0 ** (8 * rows.itemsize - 1)  # Offset binary, as in the receiver's files.
    floats = np.ascontiguousarray(rows, "<c8" if rows.dtype.kind == "c" else "<f4")
    return floats.reshape(-1).view(np.uint8).data


def _send(child: Child, kind: bytes, rows: NDArray[Any], is_complex: bool) -> None:
    if kind == b"V":
        child.send(b"S", struct.pack("<q?", 0, is_complex))
    step = max(1, _MESSAGE_VALUES // rows.shape[1])
    for start in range(0, len(rows), step):
        child.send(kind, _as_floats(rows[start:start + step]))
    child.send(b"M")


def _send_or_kill(child: Child, kind: bytes, rows: NDArray[Any], is_complex: bool) -> None:
    try:
        _send(child, kind, rows, is_complex)
    except BaseException:
        child.kill()  # Or the caller would wait for ever.
        raise


def _collect(child: Child) -> Frames:
    batches: list[Batch] = []
    while True:
        kind, body = child.receive()
        if kind == b"M":
            return Frames(batches)
        batches.append(Batch(body))
