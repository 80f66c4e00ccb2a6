"""The PolarFlip Receiver block: soft bits or symbols in, payload PDUs out."""
from __future__ import annotations

import shlex
import struct
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, Iterator

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

from .._child import STOP_SECONDS, Child, ReceiverError, as_flags
from .._launcher import launcher
from ._block import Block

_PDUS = pmt.intern("pdus")
_LENGTH = struct.Struct(">I")
# For so long the block waits for results before it looks for new input again.
_IDLE_SECONDS = 0.001
# The time that downstream blocks get to handle the last PDUs. It is a round figure, since GNU Radio
# does not report when they are done.
_HANDLING_SECONDS = 0.2
# Python may not see Ctrl-C until a wait ends, so no wait for the flowgraph is longer than this.
_SIGNAL_SECONDS = 0.1
_RUNNING: set[Receiver] = set()


class Receiver(Block):
    """Each keyword is a flag of `polarflip receive`, left out if empty; `flags` holds any more.

    With `symbols` the input is complex. Its lines in the console begin with its `name`. GNU Radio
    ends a block once its input is used up, so this one leaves the last item there until every frame
    has its result.
    """

    def __init__(self, flags: str = "", symbols: bool = False, *, name: str = "",
                 **settings: object) -> None:
        super().__init__(
            "polarflip_receiver", name, [np.complex64 if symbols else np.float32], None)
        self.message_port_register_out(_PDUS)
        self._symbols = symbols
        chosen: dict[str, object] = {"out": "tcp://127.0.0.1:*", **settings}
        self._command = [*launcher(prefer_own=True), "receive", "--serve",
                         *as_flags(chosen, shlex.split(flags))]
        self._gate = threading.RLock()
        self._progress = threading.Condition()
        self._published_at = 0.0
        self._child: Child | None = None
        self._launch()

    def _launch(self) -> None:
        child = Child(self._command, self._show)
        try:
            child.receive()
        except ReceiverError as refusal:
            raise RuntimeError(f"the PolarFlip receiver did not start: {refusal}") from None
        self._child = child
        self._begun = self._ended = self._unmarked = self._interrupted = False
        self._held = self._marks_out = 0
        self._reader = threading.Thread(target=self._publish_all, args=(child,), daemon=True)
        self._reader.start()

    def start(self) -> bool:
        if not self._child:
            self._launch()
        _RUNNING.add(self)
        return True

    def stop(self) -> bool:
        _RUNNING.discard(self)
        child, self._child = self._child, None
        if child:
            child.close()
            self._reader.join()
        return True

    def general_work(self, input_items: list[NDArray[Any]], output_items: object) -> int:
        items = input_items[0]
        with self._gate:
            if self._interrupted:
                self._interrupted = False
            elif len(items) > self._held:
                self._send(items[self._held:], self.nitems_read(0) + self._held)
                self.consume(0, len(items) - 1)
                self._held = 1
            elif self._await_results(_IDLE_SECONDS):
                self.consume(0, self._held)
                self._held = 0
        return 0

    def _send(self, items: NDArray[Any], first: int) -> None:
        assert self._child
        if not self._begun:
            self._begun = True
            self._child.send(b"S", struct.pack("<q?", first, self._symbols))
        for tag in self.get_tags_in_range(0, first, first + len(items)):
            entry = pmt.serialize_str(pmt.dict_add(pmt.make_dict(), tag.key, tag.value))
            self._child.send(b"T", struct.pack("<q", tag.offset) + entry)
        self._child.send(b"V", items.view(np.uint8).data)
        self._unmarked = True

    def _await_results(self, seconds: float) -> bool:
        """Whether all that was sent has its results, or the receiver has ended.

        It sends a mark, b"M", which the receiver returns after the results of all earlier input.
        """
        child = self._child
        if child and self._unmarked:
            self._unmarked = False
            with self._progress:
                self._marks_out += 1
            child.send(b"M")
        with self._progress:
            return self._progress.wait_for(lambda: self._ended or not self._marks_out, seconds)

    def _publish_all(self, child: Child) -> None:
        try:
            while True:
                kind, body = child.receive()
                if kind == b"R":
                    self._publish(body)
                else:
                    with self._progress:
                        self._marks_out -= 1
                        self._progress.notify_all()
        except ReceiverError as end:
            if self._child is child and child.is_ours:
                self._show(f"{end}, and nothing is decoded any more; restart the flowgraph")
        finally:
            with self._progress:
                self._ended = True
                self._progress.notify_all()

    def _publish(self, pdus: bytes) -> None:
        end = 0
        while end < len(pdus):
            start = end + _LENGTH.size
            end = start + _LENGTH.unpack_from(pdus, end)[0]
            self.message_port_pub(_PDUS, pmt.deserialize_str(pdus[start:end]))
        self._published_at = time.monotonic()

    @contextmanager
    def _drained(self) -> Iterator[None]:
        """Waits until all input so far is published, and takes no more inside the `with`."""
        if not self._gate.acquire(timeout=STOP_SECONDS):
            yield  # The receiver hangs.
            return
        try:
            self._await_results(STOP_SECONDS)
            time.sleep(max(0.0, self._published_at + _HANDLING_SECONDS - time.monotonic()))
            self._interrupted = True  # A call that waits at the gate must not take more.
            yield
        finally:
            self._gate.release()


def _stop_after_draining(flowgraph: Any) -> None:
    """GNU Radio stops all blocks at once and warns none, so late PDUs would reach nobody."""
    with ExitStack() as receivers:
        try:
            for receiver in sorted(_RUNNING, key=id):
                receivers.enter_context(receiver._drained())
        finally:  # A second Ctrl-C ends the draining, and must still stop a radio.
            _stop_at_once(flowgraph)


def _wait_and_drain_at_ctrl_c(flowgraph: Any) -> None:
    """At Ctrl-C, GNU Radio's `wait` calls its C++ `stop` directly.

    So that `wait` runs on another thread, where Python raises no KeyboardInterrupt.
    """
    ended = threading.Event()

    def wait() -> None:
        try:
            _plain_wait(flowgraph)
        finally:
            ended.set()

    threading.Thread(target=wait, daemon=True).start()
    while not ended.is_set():
        try:
            ended.wait(_SIGNAL_SECONDS)
        except KeyboardInterrupt:
            if not getattr(flowgraph, "handle_sigint", True):
                raise
            with suppress(KeyboardInterrupt):
                _stop_after_draining(flowgraph)


_stop_at_once, gr.top_block.stop = gr.top_block.stop, _stop_after_draining
_plain_wait, gr.top_block.wait = gr.top_block.wait, _wait_and_drain_at_ctrl_c
