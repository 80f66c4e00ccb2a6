"""Arrays in, frames out."""
from __future__ import annotations

import struct
import threading
from typing import TYPE_CHECKING, Any, Iterable, Iterator, Mapping, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._child import Child
from ._keywords import takes_settings
from ._link import Served
from ._metadata import Metadata, as_json, for_each_frame
from ._results import Batch, Frames
from ._soft_bits import as_floats, as_numbers

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._settings import Settings

_Message = tuple[bytes, Union[bytes, memoryview]]

_MESSAGE_VALUES = 1 << 16
# This many bytes fit into any socket's buffer, so they need no sending thread.
_UNATTENDED_BYTES = 1 << 15
# With these keys, a frame's metadata may choose other sizes than the link's.
_SIZING_KEYS = ("link", "K", "E")


class Decoder(Served):
    """Decodes arrays with one Java process, which stays warm between calls."""

    @takes_settings
    def __init__(self, **settings: Unpack[Settings]) -> None:
        """Starts the process. A setting that is refused raises a SettingError."""
        super().__init__([], settings)

    def decode(self, soft_bits: ArrayLike, *, metadata: Metadata = None) -> Frames:
        """Decodes floats, integers or complex symbols at any scale, one frame on the last axis.

        The results keep the other axes. A flat array holds frames end to end. With a sync word or
        align="search", it is a stream in which frames are found; so are rows that are longer than
        a frame.

        `metadata` is a dict for all frames, or a list with one for each. On a 5G link it may bring
        what differs between frames, as in {"cell_id": 7} or {"rnti": 0x4601}.
        """
        values = as_numbers(soft_bits)
        is_complex = values.dtype.kind == "c"
        item_bytes = 8 if is_complex else 4
        length = self._frame_length(is_complex)
        if self._is_stream(values, length):
            if metadata:
                raise ValueError("frames that are found in a stream cannot be given metadata; give"
                                 " one frame a row, without its sync word, or use settings")
            return self._exchange(_stream_messages(values), values.size * item_bytes)
        shape = values.shape[:-1] if values.ndim > 1 else (values.size // length,)
        entries = [] if metadata is None else for_each_frame(metadata, shape)
        sized = any(key in entry for entry in entries for key in _SIZING_KEYS)
        if values.ndim > 1 and values.shape[-1] and (sized or self._is_with_sync_word(values)):
            length = values.shape[-1]  # Java checks it.
        if values.size % length if values.ndim == 1 else values.shape[-1] != length:
            what = "complex symbols" if is_complex else "values"
            raise ValueError(
                f"an array of shape {values.shape} is not whole frames of {length} {what}; give one"
                " frame a row, or correct N, E or complex")
        rows = values.reshape(-1, length)
        kind = b"C" if is_complex or self._link.reads_pairs else b"F"
        step = max(1, _MESSAGE_VALUES // length)
        # These come first, so that metadata of a wrong type raises its error in the caller.
        texts = [as_json(entries[at:at + step]) for at in range(0, len(entries), step)]
        size = rows.size * item_bytes + sum(map(len, texts))
        return self._exchange(_frame_messages(kind, rows, step, texts), size, shape, sized)

    def _frame_length(self, is_complex: bool) -> int:
        """The items of an array that a frame takes, without its sync word."""
        link = self._link
        if not (is_complex or link.reads_pairs):
            return link.frame_values
        if link.frame_values % link.bits_per_symbol and not link.fills_symbols:
            raise ValueError(f"a frame of {link.frame_values} values fills no whole QPSK symbols")
        return self._items(link.frame_values, is_complex)

    def _items(self, bits: int, is_complex: bool) -> int:
        return -(-bits // self._link.bits_per_symbol) * (1 if is_complex else 2)

    def _is_with_sync_word(self, values: NDArray[Any]) -> bool:
        """Whether each row is a sync word and its frame, on a link whose decoder takes both."""
        link, is_complex = self._link, values.dtype.kind == "c"
        return link.fills_symbols and (is_complex or link.reads_pairs) and values.shape[-1] == (
            self._items(link.sync_bits, is_complex) + self._items(link.frame_values, is_complex))

    def _is_stream(self, values: NDArray[Any], length: int) -> bool:
        return self._link.searches and (
            values.ndim == 1 or (values.shape[-1] > length and not self._is_with_sync_word(values)))

    def _exchange(self, messages: Iterable[_Message], size: int,
                  shape: tuple[int, ...] = (-1,), sized: bool = False) -> Frames:
        batches: list[Batch] = []
        with self._locked_child() as child:
            if size <= _UNATTENDED_BYTES:
                _send(child, messages)
            else:
                threading.Thread(target=_send, args=(child, messages), daemon=True).start()
            while (answer := child.receive())[0] != b"M":
                batches.append(Batch(answer[1]))
        every = np.arange(sum(batch.count for batch in batches)).reshape(shape)
        return Frames(batches, every, None if sized else self._link.most_payload_bits)


class _SingleUse(Decoder):
    """A Decoder for one array. Given its size, Java compiles only what will repay the time."""

    def __init__(self, values: int, settings: Mapping[str, object]) -> None:
        Served.__init__(self, [f"--values={max(1, values)}"], settings)


@takes_settings
def decode(soft_bits: ArrayLike, *, metadata: Metadata = None,
           **settings: Unpack[Settings]) -> Frames:
    """Starts a Decoder, decodes one array and stops it. For several arrays, keep a Decoder."""
    values = as_numbers(soft_bits)
    with _SingleUse(values.size * (2 if values.dtype.kind == "c" else 1), settings) as decoder:
        return decoder.decode(values, metadata=metadata)


def _stream_messages(values: NDArray[Any]) -> Iterator[_Message]:
    yield b"S", struct.pack("<q?", 0, values.dtype.kind == "c")
    flat = values.reshape(-1)
    for start in range(0, len(flat), _MESSAGE_VALUES):
        yield b"V", _body(flat[start:start + _MESSAGE_VALUES])


def _frame_messages(kind: bytes, rows: NDArray[Any], step: int,
                    metadata: Sequence[bytes]) -> Iterator[_Message]:
    floats = struct.pack("<I", rows.shape[1] * (2 if rows.dtype.kind == "c" else 1))
    for start in range(0, len(rows), step):
        yield b"D", floats + (metadata[start // step] if metadata else b"")
        yield kind, _body(rows[start:start + step])


def _body(values: NDArray[Any]) -> memoryview:
    return as_floats(values).reshape(-1).view(np.uint8).data


def _send(child: Child, messages: Iterable[_Message]) -> None:
    try:
        for kind, body in messages:
            child.send(kind, body)
        child.send(b"M")
    except BaseException:
        child.kill()  # Or the caller would wait for ever.
        raise
