"""The PolarFlip Transmitter block: payloads in, code bits or symbols out."""
from __future__ import annotations

import shlex
from collections import deque
from typing import Any, Callable

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

from .._child import ReceiverError, as_flags
from .._encoder import Encoder
from .._link import Served
from ._block import Block

_PDUS = pmt.intern("pdus")
_ITEM_TYPES = {"bits": np.uint8, "float": np.float32, "complex": np.complex64}
# What a lead-in repeats. Bits come in pairs, so that QPSK symbols made of them change too.
_LEAD_IN_PATTERNS = {"bits": [0, 0, 1, 1], "float": [1, -1], "complex": [1, -1]}
# Symbol Sync locks within the first at a loop bandwidth of 0.01. The second outlasts usual filters.
_USUAL_LEAD_IN = 256
_USUAL_TAIL = 128


class _FlaggedEncoder(Encoder):
    """Takes its settings as flags, as the receiver block does."""

    def __init__(self, flags: list[str], log: Callable[[str], None]) -> None:
        Served.__init__(self, ["--encode", *flags], {}, log)

    def items(self, payloads: list[bytes], output: str) -> NDArray[Any]:
        bits = self._bits(payloads)
        if output != "complex":
            return bits if output == "bits" else self._values(bits)
        return self._symbols(bits) / np.float32(self._symbol_power ** 0.5)


class Transmitter(Block):
    """Each keyword is a flag of the link, left out if empty; `flags` holds any more.

    `output` is "bits", "float" or "complex". With a `length_tag`, each frame is a tagged burst.
    Payloads are PDUs, or with `stream` bytes that are cut to size.

    A burst begins with `lead_in` items that alternate, and ends in `tail` zeros. For either, -1 is
    the usual count if frames have a sync word, and 0 if they have to be back to back. Left out,
    they are -1 on a packet link, which has marked padding as the robust preset does, and else 0.
    """

    def __init__(self, flags: str = "", output: str = "complex", length_tag: str = "",
                 stream: bool = False, lead_in: int | None = None, tail: int | None = None, *,
                 name: str = "", **settings: object) -> None:
        super().__init__(
            "polarflip_transmitter", name, [np.uint8] if stream else None, [_ITEM_TYPES[output]])
        self._flags = as_flags(settings, shlex.split(flags))
        self._output = output
        self._length_tag = length_tag
        self._payloads: deque[tuple[bytes, Any]] = deque()
        self._partial = b""
        self._unsent: NDArray[Any] = np.empty(0)
        self._tags: deque[tuple[int, Any]] = deque()
        self.refused = 0
        try:
            self._encoder = _FlaggedEncoder(self._flags, self._show)
            self._length = self._encoder.items([], output).shape[1]
            if stream and self._encoder.payload_bits % 8 and not self._encoder._link.marks_padding:
                raise ValueError("K is no whole number of bytes, so a stream cannot be cut to it;"
                                 " send PDUs")
        except (ReceiverError, ValueError) as refusal:
            raise RuntimeError(f"the PolarFlip transmitter did not start: {refusal}") from None
        has_sync_word = self._encoder._link.sync_bits > 0
        default = -1 if self._encoder._link.marks_padding else 0
        lead_in = default if lead_in is None else lead_in
        tail = default if tail is None else tail
        self._lead_in = np.resize(np.array(_LEAD_IN_PATTERNS[output], _ITEM_TYPES[output]),
                                  _USUAL_LEAD_IN * has_sync_word if lead_in < 0 else lead_in)
        self._tail = np.zeros(_USUAL_TAIL * has_sync_word if tail < 0 else tail,
                              _ITEM_TYPES[output])
        self._in_burst = False
        self.set_tag_propagation_policy(gr.TPP_DONT)
        if length_tag:
            self._length += len(self._lead_in) + len(self._tail)
            self.set_min_output_buffer(2 * self._length)  # A tagged stream block takes it whole.
        self.message_port_register_in(_PDUS)
        self.set_msg_handler(_PDUS, self.take)

    def take(self, pdu: Any) -> None:
        try:
            if not (pmt.is_pair(pdu) and pmt.is_u8vector(pmt.cdr(pdu))):
                raise ValueError("it is no PDU of bytes")
            payload = self._encoder._padded(bytes(pmt.u8vector_elements(pmt.cdr(pdu))))
            self._payloads.append((payload, pmt.car(pdu)))
        except ValueError as refusal:
            self.refused += 1
            self._show(f"error: a message was not sent: {refusal}")

    def stop(self) -> bool:
        self._encoder._child.close()  # Its next use starts another.
        if self._partial:
            self._show(f"error: the last {len(self._partial)} bytes fill no payload, and were"
                       " not sent; pad the stream, or send PDUs")
        return True

    def _items_needed(self) -> int:
        owes_items = len(self._unsent) or self._payloads or self._in_burst or self._can_send_rest()
        return 0 if owes_items else 1

    def _can_send_rest(self) -> bool:
        """Whether bytes wait that fill no payload, but could go as a short one."""
        return bool(self._partial) and self._encoder._link.marks_padding

    def general_work(self, input_items: list[NDArray[Any]],
                     output_items: list[NDArray[Any]]) -> int:
        room = output_items[0]
        if not len(self._unsent):
            frames = max(1, len(room) // self._length)
            if input_items and not self._payloads:
                self._cut(input_items[0], frames)
            self._encode(min(frames, len(self._payloads)))
        count = min(len(room), len(self._unsent))
        room[:count] = self._unsent[:count]
        self._unsent = self._unsent[count:]
        while self._tags and self._tags[0][0] < self.nitems_written(0) + count:
            self._tag(*self._tags.popleft())
        return count

    def _cut(self, stream: NDArray[Any], frames: int) -> None:
        size = self._encoder._max_bytes
        taken = stream[:frames * size - len(self._partial)]
        data = self._partial + taken.tobytes()
        self.consume(0, len(taken))
        # GNU Radio does not say when a stream ends, so the rest goes whenever no more bytes wait.
        whole = len(data) if not len(taken) and self._can_send_rest() else len(data) // size * size
        self._payloads.extend((self._encoder._padded(data[at:at + size]), pmt.PMT_NIL)
                              for at in range(0, whole, size))
        self._partial = data[whole:]

    def _encode(self, frames: int) -> None:
        batch = [self._payloads.popleft() for _ in range(frames)]
        if not batch:
            if self._in_burst:
                self._unsent, self._in_burst = self._tail, False
            return
        rows = self._encoder.items([data for data, _ in batch], self._output)
        if not self._length_tag:
            self._unsent = np.concatenate([self._lead_in[:0 if self._in_burst else None], *rows])
            self._in_burst = True
        else:
            self._unsent = np.concatenate(
                [part for row in rows for part in (self._lead_in, row, self._tail)])
            self._tags.extend((self.nitems_written(0) + index * self._length, metadata)
                              for index, (_, metadata) in enumerate(batch))

    def _tag(self, offset: int, metadata: Any) -> None:
        """A burst carries its PDU's metadata, such as tx_time."""
        length_key = pmt.intern(self._length_tag)
        self.add_item_tag(0, offset, length_key, pmt.from_long(self._length))
        entries = pmt.dict_items(metadata) if pmt.is_dict(metadata) else pmt.PMT_NIL
        while pmt.is_pair(entries):
            key, value = pmt.caar(entries), pmt.cdar(entries)
            if not pmt.eqv(key, length_key):
                self.add_item_tag(0, offset, key, value)
            entries = pmt.cdr(entries)
