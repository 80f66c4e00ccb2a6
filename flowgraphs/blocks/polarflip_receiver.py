"""The PolarFlip Receiver block: soft bits in, payload PDUs out, through `polarflip receive`."""
from __future__ import annotations

import re
import shlex
import subprocess
import sys
import threading
from pathlib import Path

import pmt
from gnuradio import gr, zeromq

LAUNCHER = Path(__file__).resolve().parents[2] / "bin" / "polarflip"
ANY_PORT = "tcp://127.0.0.1:*"
PDUS = pmt.intern("pdus")
STOP_SECONDS = 10


class Process:
    """One run of the receiver. It ends when its standard input does, so it cannot outlive us."""

    def __init__(self, flags: list[str], pdu_address: str) -> None:
        """Returns once the receiver is ready; raises its message if it refuses to start."""
        self.pdu_address = pdu_address
        self._stopping = False
        # In a session of its own, Ctrl-C reaches the flowgraph alone, which then stops it in order.
        self._child = subprocess.Popen(
            [str(LAUNCHER), "receive", "--stop-on-eof", "--pdu-out", pdu_address, *flags],
            stdin=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True,
            encoding="utf-8", errors="replace")
        self._ready = threading.Event()
        self._last_line = ""
        self._failure = ""
        self._relay = threading.Thread(target=self._relay_messages, daemon=True)
        self._relay.start()
        self._ready.wait()
        if self._failure:
            raise RuntimeError(self._failure)

    def _relay_messages(self) -> None:
        assert self._child.stderr
        for line in self._child.stderr:
            print(line, end="", file=sys.stderr, flush=True)
            self._last_line = line.strip()
            if announced := re.match(r"polarflip: PDUs on (\S+)", line):
                self.pdu_address = announced[1]
            elif line.startswith("polarflip: ready"):
                self._ready.set()
        code = self._child.wait()
        if not self._ready.is_set():
            self._failure = f"the PolarFlip receiver did not start: {self._last_line}"
            self._ready.set()
        elif not self._stopping:
            print(f"polarflip: the receiver ended with code {code}, and nothing is decoded any"
                  " more; restart the flowgraph", file=sys.stderr, flush=True)

    def stop(self) -> None:
        self._stopping = True
        assert self._child.stdin
        self._child.stdin.close()
        self._relay.join(STOP_SECONDS)
        if self._relay.is_alive():
            self._child.kill()
            self._relay.join()


class Keeper(gr.basic_block):  # type: ignore[misc]
    """Passes PDUs on, and follows the flowgraph's start and stop, which no hier block is told."""

    def __init__(self, flags: list[str]) -> None:
        super().__init__("polarflip_keeper", None, None)
        self._flags = flags
        first = Process(flags, ANY_PORT)
        self._process: Process | None = first
        self.pdu_address = first.pdu_address
        self.message_port_register_in(pmt.intern("in"))
        self.message_port_register_out(PDUS)
        self.set_msg_handler(pmt.intern("in"), self.forward)

    def forward(self, pdu: object) -> None:
        self.message_port_pub(PDUS, pdu)

    def start(self) -> bool:
        self._process = self._process or Process(self._flags, self.pdu_address)
        return True

    def stop(self) -> bool:
        if self._process:
            self._process.stop()
            self._process = None
        return True


class Receiver(gr.hier_block2):  # type: ignore[misc]
    """Each keyword is a flag of `polarflip receive`, left out if empty; `flags` holds any more."""

    def __init__(self, flags: str = "", **settings: object) -> None:
        super().__init__("polarflip_receiver",
                         gr.io_signature(1, 1, gr.sizeof_float), gr.io_signature(0, 0, 0))
        self.message_port_register_hier_out("pdus")
        self._sender = zeromq.push_sink(gr.sizeof_float, 1, ANY_PORT, 100, True)
        chosen = {"in": self._sender.last_endpoint(), "sender": "push", "in_form": "tagged",
                  "out": ANY_PORT, **settings}
        self._keeper = Keeper(_arguments(chosen, shlex.split(flags)))
        self._results = zeromq.sub_msg_source(self._keeper.pdu_address, 100, False)
        self.connect(self, self._sender)
        self.msg_connect(self._results, "out", self._keeper, "in")
        self.msg_connect(self._keeper, "pdus", self, "pdus")


def _arguments(settings: dict[str, object], more: list[str]) -> list[str]:
    """A flag among `more` replaces the setting of the same name."""
    overridden = {word.split("=")[0] for word in more}
    named = {("-" if len(key) == 1 else "--") + key.replace("_", "-"): value
             for key, value in settings.items()}
    return [f"{flag}={value}" for flag, value in named.items()
            if value != "" and flag not in overridden] + more
