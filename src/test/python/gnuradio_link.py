"""The two blocks in one flowgraph, with GNU Radio's own PDU blocks around them.

The argument says what ends it: "stop" or "ctrl-c".
"""
import os
import signal
import sys
import threading

import pmt
from gnuradio import blocks, gr

sys.path.append("flowgraphs/blocks")
import polarflip_receiver  # noqa: E402
import polarflip_transmitter  # noqa: E402

LINK = {"N": 256, "K": 128, "complex": "iq", "interleaver": "random", "sync_word": "1ACFFC1D"}
SYMBOLS = (32 + 256) // 2


class Counter(gr.basic_block):
    def __init__(self, enough):
        super().__init__("counter", None, None)
        self.payloads = []
        self.enough = enough
        self.has_enough = threading.Event()
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self.keep)

    def keep(self, pdu):
        self.payloads.append(bytes(pmt.u8vector_elements(pmt.cdr(pdu))))
        if len(self.payloads) >= self.enough:
            self.has_enough.set()


def pdu(number, data):
    metadata = pmt.dict_add(pmt.make_dict(), pmt.intern("number"), pmt.from_long(number))
    return pmt.cons(metadata, pmt.init_u8vector(len(data), list(data)))


def press_ctrl_c():
    counter.has_enough.wait()
    os.kill(os.getpid(), signal.SIGINT)


graph = gr.top_block()
transmitter = polarflip_transmitter.Transmitter(length_tag="packet_len", **LINK)
receiver = polarflip_receiver.Receiver(symbols=True, overload="wait", name="east", **LINK)
transmitter.set_block_alias("west")
symbols, counter = blocks.vector_sink_c(), Counter(100)
graph.connect(transmitter, receiver)
graph.connect(transmitter, symbols)
graph.msg_connect(receiver, "pdus", counter, "in")
texts = [b"frame %d" % number for number in range(5000)]
for number, text in enumerate([bytes(17), *texts], -1):
    transmitter.to_basic_block()._post(pmt.intern("pdus"), pdu(number, text))

# As GNU Radio 3.8 asks.
for block in receiver, transmitter:
    required = [7]
    block.forecast(noutput_items=64, ninput_items_required=required)
    assert required == [1]

if sys.argv[1] == "ctrl-c":
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
    threading.Thread(target=press_ctrl_c).start()
    graph.run()
else:
    graph.start()
    counter.has_enough.wait()
    graph.stop()  # In the midst of the traffic.
    graph.wait()

assert transmitter.refused == 1
assert counter.payloads == [text.ljust(16, b"\0") for text in texts[:len(counter.payloads)]]
assert all(abs(abs(symbol) - 1) < 1e-6 for symbol in symbols.data()[:SYMBOLS])
tags = {(tag.offset, str(tag.key), pmt.to_long(tag.value)) for tag in symbols.tags()}
assert {(SYMBOLS, "packet_len", SYMBOLS), (SYMBOLS, "number", 1)} < tags
print(len(counter.payloads), "PDUs")
