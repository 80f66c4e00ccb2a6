"""Typed views of the receiver's protobuf messages. A field costs nothing until it is read."""
from __future__ import annotations

import struct
from bisect import bisect_right
from itertools import accumulate, chain
from typing import Any, Iterator, Mapping, Sequence, overload

import numpy as np
from numpy.typing import NDArray

_STATUSES = dict(enumerate(["ok", "crc_failed", "deadline", "dropped", "no_signal", "rejected"], 1))
_OK = 1


class Frame:
    """The result of one frame. `message` is its protobuf, with every field."""

    __slots__ = ("message", "_sequence")

    def __init__(self, message: Any, sequence: int | None = None) -> None:
        self.message = message
        self._sequence = sequence

    @property
    def ok(self) -> bool:
        return bool(self.message.status == _OK)

    @property
    def status(self) -> str:
        """ok, crc_failed, no_signal or rejected; from a live receiver also deadline or dropped."""
        return _STATUSES.get(self.message.status, "unknown")

    @property
    def payload(self) -> bytes:
        """First bit highest, in whole bytes. Empty unless the frame is ok."""
        return bytes(self.message.payload)

    @property
    def bits(self) -> NDArray[np.uint8]:
        """The payload as K zeros and ones, or fewer under marked padding."""
        return np.unpackbits(np.frombuffer(self.payload, np.uint8))[:self.message.payload_bits]

    @property
    def sequence(self) -> int:
        """Counts from 0: the frames of one `decode`, or all those of a live receiver."""
        return int(self.message.sequence) if self._sequence is None else self._sequence

    @property
    def extra_attempts(self) -> int:
        return int(self.message.stats.extra_attempts)

    @property
    def flips(self) -> list[int]:
        """The positions in u that were flipped in the attempt that passed."""
        return list(self.message.stats.flips)

    @property
    def rescued_by(self) -> str | None:
        """flip, level, slip, list or carrier; None if the first pass decoded it, or nothing did."""
        return str(self.message.stats.rescued_by) or None

    @property
    def snr_db(self) -> float | None:
        """Eb/N0, measured against the decoded code word."""
        stats = self.message.stats
        return float(stats.snr_db) if stats.HasField("snr_db") else None

    @property
    def carrier_offset(self) -> float | None:
        """In cycles a symbol, if it is ok and its carrier was searched."""
        stats = self.message.stats
        return float(stats.carrier_offset) if stats.HasField("carrier_offset") else None

    @property
    def corrected_bits(self) -> int:
        return int(self.message.stats.corrected_bits)

    @property
    def inverted(self) -> bool:
        return bool(self.message.stats.inverted)

    @property
    def stream_offset(self) -> int | None:
        """The index of its first soft bit, if it was found in a stream."""
        return _optional(self.message.stats, "stream_offset")

    @property
    def id(self) -> int | None:
        """The sender's number for it."""
        return _optional(self.message, "id")

    @property
    def time_nanos(self) -> int | None:
        """The sender's time for it."""
        return _optional(self.message, "time_nanos")

    @property
    def link(self) -> str:
        return str(self.message.link)

    @property
    def metadata(self) -> dict[str, Any]:
        """The sender's tags, or the dictionary of its PDU."""
        return _dictionary(self.message.metadata)

    @property
    def details(self) -> dict[str, Any]:
        """What a 5G link read from it, such as `sfn` or `rnti`."""
        return _dictionary(self.message.details)

    def __repr__(self) -> str:
        return (f"Frame(sequence={self.sequence}, status={self.status!r},"
                f" payload={self.payload!r}, extra_attempts={self.extra_attempts})")


class Batch:
    """One answer of a decoder, as ParentSink.java lays it out. Its protobuf is parsed on demand."""

    _HEAD = struct.Struct(">II")

    def __init__(self, body: bytes) -> None:
        self._body = body
        self.count, size = self._HEAD.unpack_from(body)
        self._row = 1 + size
        self._end = self._HEAD.size + self.count * self._row
        self._messages: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Batch, (self._body,)  # Pickle cannot take the parsed messages.

    def rows(self) -> NDArray[np.uint8]:
        """For each frame whether it is ok, and then its payload, filled up with zeros."""
        flat = np.frombuffer(self._body, np.uint8, self.count * self._row, self._HEAD.size)
        return flat.reshape(self.count, self._row)

    def payloads(self) -> list[bytes]:
        body, row = self._body, self._row
        sizes = struct.unpack_from(f">{self.count}H", body, self._end)
        return [body[at + 1:at + 1 + size]
                for at, size in zip(range(self._HEAD.size, self._end, row), sizes)]

    def frame(self, index: int, sequence: int) -> Frame:
        if self._messages is None:
            from .v1.frames_pb2 import FrameBatch
            self._messages = FrameBatch.FromString(self._body[self._end + 2 * self.count:]).frames
        return Frame(self._messages[index], sequence)


class Frames(Sequence[Frame]):
    """The results of one array. It has the array's leading axes, and is indexed as an array is."""

    def __init__(self, batches: list[Batch], chosen: NDArray[np.intp], bits: int | None) -> None:
        """`chosen` holds each frame's sequence. `bits` is K, unless that differs between frames."""
        self._batches = batches
        self._starts = [0, *accumulate(batch.count for batch in batches)]
        self._chosen = chosen
        self._bits = bits

    @property
    def shape(self) -> tuple[int, ...]:
        return self._chosen.shape

    @property
    def ok(self) -> NDArray[np.bool_]:
        """Whether each frame decoded, so that `1 - frames.ok.mean()` is the share that was lost."""
        return self._rows(1)[..., 0].astype(bool)

    @property
    def bits(self) -> NDArray[np.uint8]:
        """The payloads as zeros and ones, of the shape (..., K); zeros where a frame is not ok."""
        count = self._bits
        if count is None:
            count = max((frame.message.payload_bits for frame in self._each()), default=0)
        return np.unpackbits(self._rows(1 + (count + 7) // 8)[..., 1:], axis=-1, count=count)

    @property
    def payloads(self) -> list[Any]:
        """Each frame's bytes, which are empty if it did not decode. More axes give nested lists."""
        every = np.empty(self._starts[-1], object)
        every[:] = list(chain.from_iterable(batch.payloads() for batch in self._batches))
        return list(every[self._chosen].tolist())

    @property
    def extra_attempts(self) -> NDArray[np.intp]:
        return self._field("extra_attempts", np.intp)

    @property
    def snr_db(self) -> NDArray[np.float64]:
        """Each frame's Eb/N0; NaN where it has none."""
        return self._field("snr_db", np.float64)

    @property
    def carrier_offset(self) -> NDArray[np.float64]:
        """Each frame's, in cycles a symbol; NaN unless it is ok and its carrier was searched."""
        return self._field("carrier_offset", np.float64)

    def _rows(self, width: int) -> NDArray[np.uint8]:
        every = np.zeros((self._starts[-1], width), np.uint8)
        for batch, start in zip(self._batches, self._starts):
            rows = batch.rows()[:, :width]
            every[start:start + batch.count, :rows.shape[1]] = rows
        return every.take(self._chosen, axis=0)

    def _field(self, name: str, dtype: type) -> NDArray[Any]:
        return np.array([getattr(frame, name) for frame in self._each()], dtype).reshape(self.shape)

    def _each(self) -> Iterator[Frame]:
        return map(self._frame, self._chosen.ravel().tolist())

    def _frame(self, sequence: int) -> Frame:
        batch = bisect_right(self._starts, sequence) - 1
        return self._batches[batch].frame(sequence - self._starts[batch], sequence)

    def __len__(self) -> int:
        return len(self._chosen)

    def __iter__(self) -> Iterator[Frame]:
        return self._each() if self._chosen.ndim == 1 else map(self.__getitem__, range(len(self)))

    @overload
    def __getitem__(self, index: int | tuple[int, ...]) -> Frame:
        ...

    @overload
    def __getitem__(self, index: slice | list[Any] | NDArray[Any]) -> Frames:
        ...

    def __getitem__(self, index: Any) -> Frame | Frames:
        chosen = self._chosen[index]
        if chosen.ndim:
            return Frames(self._batches, chosen, self._bits)
        return self._frame(int(chosen))

    def __repr__(self) -> str:
        return f"<{' x '.join(map(str, self.shape))} frames, {self.ok.sum()} ok>"


class Statistics:
    """A receiver's totals since its start. Every field of ReceiverStats is an attribute."""

    frames_in: int
    frames_ok: int
    frames_rescued: int
    is_final: bool

    def __init__(self, message: Any) -> None:
        self.message = message

    def __getattr__(self, name: str) -> Any:
        if name == "message" or name.startswith("_"):
            raise AttributeError(name)  # As copy and pickle ask, before there is a message.
        return getattr(self.message, name)

    def __repr__(self) -> str:
        return f"<{self.frames_in} frames, {self.frames_ok} ok, {self.frames_rescued} rescued>"


def _optional(message: Any, field: str) -> int | None:
    return int(getattr(message, field)) if message.HasField(field) else None


def _dictionary(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: _value(value) for key, value in values.items()}


def _value(value: Any) -> Any:
    kind = value.WhichOneof("kind")
    if kind == "complex_value":
        return complex(value.complex_value.real, value.complex_value.imag)
    if kind == "list_value":
        return [_value(item) for item in value.list_value.values]
    if kind == "map_value":
        return _dictionary(value.map_value.values)
    return getattr(value, kind) if kind else None
