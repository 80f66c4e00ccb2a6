"""Sends the frames of a capture, over and over, through one of each of GNU Radio's sinks."""
import sys

import numpy
from gnuradio import blocks, gr, pdu, zeromq

LENGTH = 256
ANY_PORT = "tcp://127.0.0.1:*"
VALUES = numpy.fromfile("src/test/resources/captures/file-raw.f32", numpy.float32).tolist()


def start(name, sink, vectors=False, messages=False):
    top = gr.top_block()
    chain = [
        blocks.vector_source_f(VALUES, True),
        blocks.throttle(gr.sizeof_float, 100 * LENGTH),
        blocks.stream_to_tagged_stream(gr.sizeof_float, 1, LENGTH, "packet_len")]
    if vectors:
        chain.append(blocks.stream_to_vector(gr.sizeof_float, LENGTH))
    if messages:
        cutter = pdu.tagged_stream_to_pdu(gr.types.float_t, "packet_len")
        top.connect(*chain, cutter)
        top.msg_connect(cutter, "pdus", sink, "in")
    else:
        top.connect(*chain, sink)
    top.start(1000)
    print(name, sink.last_endpoint(), flush=True)
    return top, chain, sink


def main():
    size = gr.sizeof_float
    running = [
        start("pub", zeromq.pub_sink(size, 1, ANY_PORT)),
        start("pub-keyed", zeromq.pub_sink(size, 1, ANY_PORT, 100, True, -1, "llr")),
        start("pub-vectors", zeromq.pub_sink(size, LENGTH, ANY_PORT, 100, True), vectors=True),
        start("push", zeromq.push_sink(size, 1, ANY_PORT)),
        start("rep", zeromq.rep_sink(size, 1, ANY_PORT)),
        start("rep-vectors", zeromq.rep_sink(size, LENGTH, ANY_PORT, 100, True), vectors=True),
        start("pub-pdus", zeromq.pub_msg_sink(ANY_PORT), messages=True),
        start("push-pdus", zeromq.push_msg_sink(ANY_PORT), messages=True),
        start("rep-pdus", zeromq.rep_msg_sink(ANY_PORT), messages=True)]
    sys.stdin.read()
    for top, _, _ in running:
        top.stop()


if __name__ == "__main__":
    main()
