"""Payloads in, frames out."""
from __future__ import annotations

from typing import Any, Iterable, Union

import numpy as np
from numpy.typing import NDArray

from ._link import Served

Payload = Union[bytes, bytearray, memoryview, NDArray[np.uint8]]
Payloads = Union[Payload, Iterable[Payload]]

_MESSAGE_BITS = 1 << 20
_PADDING_MARK = b"\x80"


class Encoder(Served):
    """Encodes with one Java process. It takes a Decoder's settings, so one set serves both."""

    def __init__(self, **settings: object) -> None:
        super().__init__(["--encode"], settings)

    def bits(self, payloads: Payloads) -> NDArray[np.uint8]:
        """The zeros and ones to send, sync word included: a row for each payload, or flat for one.

        A short payload is padded, as `padding` says. One that is too long raises a ValueError.
        """
        if isinstance(payloads, (bytes, bytearray, memoryview, str)) or (
                isinstance(payloads, np.ndarray) and payloads.ndim == 1
                and payloads.dtype.kind not in "SO"):
            return self._bits([self._padded(payloads)]).reshape(-1)
        return self._bits([self._padded(payload) for payload in payloads])

    def encode(self, payloads: Payloads, snr: float | None = None,
               seed: int | None = None) -> NDArray[Any]:
        """The same as values of +1 and -1, or as symbols if the link is set to complex ones.

        `snr` adds Gaussian noise at that Eb/N0 in dB, from the `seed`.
        """
        bits = self.bits(payloads)
        sent = self._symbols(bits) if self._link.sends_symbols else self._values(bits)
        if snr is not None:
            parts = sent.view(np.float32)
            sigma = (self.frame_values / (2 * self.payload_bits * 10 ** (snr / 10))) ** 0.5
            if self._link.sends_symbols:
                sigma *= (self._symbol_power / self._link.bits_per_symbol) ** 0.5
            parts += sigma * np.random.default_rng(seed).standard_normal(parts.shape, np.float32)
        return sent

    def _values(self, bits: NDArray[np.uint8]) -> NDArray[Any]:
        one = self._link.value_of_one
        return np.array([-one, one], np.float32).take(bits)

    def _symbols(self, bits: NDArray[np.uint8]) -> NDArray[Any]:
        """The sync word and the frame are each filled up to whole symbols with zeros."""
        link, width = self._link, self._link.bits_per_symbol
        gaps = [end for end, length in ((link.sync_bits, link.sync_bits),
                                        (bits.shape[-1], link.frame_values))
                for _ in range(-length % width)]
        if gaps and not link.fills_symbols:
            raise ValueError(f"a frame of {bits.shape[-1]} bits fills no whole QPSK symbols")
        bits = np.insert(bits, gaps, 0, axis=-1) if gaps else bits
        labels = bits[..., 0::width]
        for place in range(1, width):
            labels = (2 * labels + bits[..., place::width]).astype(np.uint8)
        return np.array(link.constellation, np.float32).view(np.complex64).take(labels)

    @property
    def _symbol_power(self) -> float:
        return 2 * float(np.mean(np.square(self._link.constellation)))

    @property
    def _max_bytes(self) -> int:
        return (self.payload_bits + 7) // 8 - self._link.marks_padding

    def _padded(self, payload: object) -> bytes:
        if isinstance(payload, np.ndarray) and payload.dtype == np.uint8 and payload.ndim == 1:
            payload = payload.tobytes()
        if not isinstance(payload, (bytes, bytearray, memoryview)):
            raise TypeError("a payload is bytes or a flat array of uint8; use text.encode() for"
                            " text, and numpy.packbits for bits")
        data, bits = bytes(payload), self.payload_bits
        marked = self._link.marks_padding
        if len(data) > self._max_bytes:
            room = f"{self._max_bytes} and the mark of its padding" if marked else bits // 8
            raise ValueError(f"a payload has {len(data)} bytes, but K = {bits} holds {room};"
                             " shorten it, or raise K")
        data = (data + _PADDING_MARK * marked).ljust((bits + 7) // 8, b"\0")
        if data[-1] & ((1 << (-bits % 8)) - 1):
            raise ValueError(f"a payload has bits set past K = {bits}; the first bit is the"
                             " highest, so pad with zeros at the end")
        return data

    def _bits(self, payloads: list[bytes]) -> NDArray[np.uint8]:
        length = self._link.sync_bits + self.frame_values
        step = max(1, _MESSAGE_BITS // length)
        bits = np.empty((len(payloads), length), np.uint8)
        with self._locked_child() as child:
            for start in range(0, len(payloads), step):
                child.send(b"E", b"".join(payloads[start:start + step]))
                answer = np.frombuffer(child.receive()[1], np.uint8)
                bits[start:start + step] = answer.reshape(-1, length)
        return bits


def encode(payloads: Payloads, *, snr: float | None = None, seed: int | None = None,
           **settings: object) -> NDArray[Any]:
    """Starts an Encoder, calls its `encode` and stops it."""
    with Encoder(**settings) as encoder:
        return encoder.encode(payloads, snr, seed)
