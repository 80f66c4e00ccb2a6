"""GNU Radio at both ends of a receiver: gnuradio_peers.py CASE SOFT_BITS FRAMES [ARGUMENT].

Prints each payload in hex, with the names in its metadata.
"""
import queue
import sys

import pmt
from gnuradio import blocks, gr, pdu, zeromq

ANY_PORT = "tcp://127.0.0.1:*"
case, soft_bits, frames = sys.argv[1], sys.argv[2], int(sys.argv[3])


class Collector(gr.basic_block):
    def __init__(self):
        super().__init__("collector", None, None)
        self.pdus = queue.Queue()
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self.keep)

    def keep(self, message):
        self.pdus.put(message)

    def print_frames(self):
        for _ in range(frames):
            message = self.pdus.get()
            assert pmt.is_pdu(message)
            names = sorted(pmt.to_python(pmt.car(message)))
            print(bytes(pmt.u8vector_elements(pmt.cdr(message))).hex(), *names)


def through_block():
    sys.path.append("flowgraphs/blocks")
    import polarflip_receiver
    receiver = polarflip_receiver.Receiver(sys.argv[4], preset="gnuradio", overload="wait")
    graph.connect(source, receiver)
    graph.msg_connect(receiver, "pdus", collector, "in")
    for _ in range(2):
        source.seek(0, 0)
        graph.run()  # It ends with the file, and by then every PDU has come.
        assert collector.pdus.qsize() == frames
        collector.print_frames()
    print("stopped")
    sys.stdin.read()


def through_sockets():
    """Reads the address of the receiver's PDUs from standard input."""
    if case == "push_msg_sink":
        sink = zeromq.push_msg_sink(ANY_PORT)
        cut = blocks.stream_to_tagged_stream(gr.sizeof_float, 1, 1024, "packet_len")
        to_pdu = pdu.tagged_stream_to_pdu(gr.types.float_t, "packet_len")
        graph.connect(source, cut, to_pdu)
        graph.msg_connect(to_pdu, "pdus", sink, "in")
    else:
        sink = getattr(zeromq, case)(gr.sizeof_float, 1, ANY_PORT, 100, case == "rep_sink")
        graph.connect(source, sink)
    print("soft bits on", sink.last_endpoint())
    results = zeromq.sub_msg_source(input())
    graph.msg_connect(results, "out", collector, "in")
    graph.start()
    collector.print_frames()
    graph.stop()
    graph.wait()


graph = gr.top_block()
source = blocks.file_source(gr.sizeof_float, soft_bits, case == "endless_block")
collector = Collector()
through_block() if case.endswith("block") else through_sockets()
