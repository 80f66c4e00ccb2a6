"""Payloads in, frames out."""
from __future__ import annotations

import math
import warnings
from typing import TYPE_CHECKING, Any, Iterable, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._keywords import takes_settings
from ._link import Served

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._settings import Settings

Payload = Union[bytes, bytearray, memoryview, NDArray[np.uint8]]
Payloads = Union[Payload, Iterable[Payload]]

_MESSAGE_BITS = 1 << 20
_PADDING_MARK = b"\x80"
_FOR_BITS = "for zeros and ones write encode(bits=...)"


class Encoder(Served):
    """Encodes with one Java process. It takes a Decoder's settings, so one set serves both."""

    @takes_settings
    def __init__(self, **settings: Unpack[Settings]) -> None:
        """Starts the process. A setting that is refused raises a SettingError."""
        super().__init__(["--encode"], settings)

    def bits(self, payloads: Payloads | None = None, *,
             bits: ArrayLike | None = None) -> NDArray[np.uint8]:
        """The zeros and ones to send, sync word included: a row for each payload, or flat for one.

        `payloads` are bytes. A short one is padded, as `padding` says, and one that is too long
        raises a ValueError. Or give `bits`, zeros and ones of the shape (..., K); the result keeps
        the leading axes.
        """
        if bits is not None and payloads is None:
            shape, padded = self._packed(bits)
        elif payloads is not None and bits is None:
            shape, padded = self._padded_each(payloads)
        else:
            raise TypeError("give either payloads, as bytes, or bits=, as zeros and ones")
        sent = self._bits(padded)
        return sent.reshape(*shape, sent.shape[1])

    def encode(self, payloads: Payloads | None = None, snr: float | None = None,
               seed: int | None = None, *, bits: ArrayLike | None = None) -> NDArray[Any]:
        """Like `bits`, as values of +1 and -1, or as symbols if the link is set to complex ones.

        `snr` adds Gaussian noise at that Eb/N0 in dB, from the `seed`.
        """
        coded = self.bits(payloads, bits=bits)
        sent = self._symbols(coded) if self._link.sends_symbols else self._values(coded)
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

    def _packed(self, bits: ArrayLike) -> tuple[tuple[int, ...], list[bytes]]:
        """The leading shape of some bits, and each row as a padded payload."""
        values, count = np.asarray(bits), self._link.most_payload_bits
        if values.dtype.kind not in "biuf":
            raise TypeError(f"bits are zeros and ones, not {values.dtype}; give bytes as payloads")
        if values.shape == (0,):
            values = values.reshape(0, count)
        if values.shape[-1:] != (count,):
            mark = ", less 8 for the mark of the padding" if self._link.marks_padding else ""
            raise ValueError(f"bits has the shape {values.shape}, but its last axis must hold"
                             f" {count}: K = {self.payload_bits}{mark}")
        strays = values[(values != 0) & (values != 1)]
        if strays.size:
            raise ValueError(f"bits holds {strays[0]}; give only zeros and ones")
        shape = values.shape[:-1]
        rows = np.packbits(values.reshape(math.prod(shape), count) != 0, axis=1)
        return shape, [self._padded(row) for row in rows]

    def _padded_each(self, payloads: Payloads) -> tuple[tuple[int, ...], list[bytes]]:
        """The leading shape of some payloads, and each of them padded."""
        shape: tuple[int, ...] = ()
        each: list[Any] = [payloads]
        if isinstance(payloads, np.ndarray) and payloads.dtype.kind not in "SO":
            if payloads.ndim > 1:
                shape = payloads.shape[:-1]
                each = list(payloads.reshape(math.prod(shape), payloads.shape[-1]))
        elif isinstance(payloads, Iterable) and not isinstance(
                payloads, (bytes, bytearray, memoryview, str)):
            each = list(payloads)
            shape = (len(each),)
        if _look_like_bits(each):
            if len(each[0]) > self._max_bytes:
                raise ValueError(f"payloads are bytes, and K = {self.payload_bits} holds fewer than"
                                 f" {len(each[0])}; {_FOR_BITS}")
            warnings.warn(f"each 0 or 1 of these payloads is sent as a whole byte; {_FOR_BITS}")
        return shape, [self._padded(payload) for payload in each]

    def _padded(self, payload: object) -> bytes:
        if isinstance(payload, np.ndarray) and payload.dtype == np.uint8 and payload.ndim == 1:
            payload = payload.tobytes()
        if not isinstance(payload, (bytes, bytearray, memoryview)):
            raise TypeError("a payload is bytes or a flat array of uint8; for text write"
                            f" text.encode(), and {_FOR_BITS}")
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


def _look_like_bits(payloads: list[Any]) -> bool:
    """Arrays of uint8 may hold bits or bytes. With no 1 in them, both would mean the same."""
    return all(isinstance(each, np.ndarray) and each.dtype == np.uint8 and each.ndim == 1
               and len(each) > 1 and each.max() <= 1 for each in payloads
               ) and any(each.any() for each in payloads)


@takes_settings
def encode(payloads: Payloads | None = None, *, bits: ArrayLike | None = None,
           snr: float | None = None, seed: int | None = None,
           **settings: Unpack[Settings]) -> NDArray[Any]:
    """Starts an Encoder, calls its `encode` and stops it.

    Give `payloads` as bytes, or `bits` as zeros and ones of the shape (..., K).
    """
    with Encoder(**settings) as encoder:
        return encoder.encode(payloads, snr, seed, bits=bits)
