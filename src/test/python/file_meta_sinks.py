"""Writes 20 frames of 32 values through File Meta Sinks that are set in awkward ways."""
import sys
from typing import Any

import pmt
from gnuradio import blocks, gr

LENGTH = 32
STARTS = range(0, 20 * LENGTH, LENGTH)


def write(name: str, tags: list[tuple[int, str, Any]], relative: float = 1,
          segment: int = 1000000, detached: bool = False) -> None:
    made = [gr.tag_utils.python_to_tag((at, pmt.intern(key), value, pmt.PMT_F))
            for at, key, value in tags]
    sink = blocks.file_meta_sink(gr.sizeof_float, f"{sys.argv[1]}/{name}", 8000, relative,
                                 blocks.GR_FILE_FLOAT, False, segment, pmt.make_dict(), detached)
    source = blocks.vector_source_f(list(range(20 * LENGTH)), False, 1, made)
    top = gr.top_block()
    top.connect(source, sink)
    top.run()
    sink.close()


def stamp(seconds: float) -> Any:
    return pmt.make_tuple(pmt.from_uint64(1700000000), pmt.from_double(seconds))


LENGTHS = [(at, "packet_len", pmt.from_long(LENGTH)) for at in STARTS]
write("relative", [], 0.25, 100)
write("relative-detached", [], 0.25, 100, True)
write("relative-timed", [(0, "rx_time", stamp(0))], 0.25, 100)
write("relative-tagged", [(0, "rx_rate", pmt.from_double(8000))], 0.25, 100)
write("stray-tag", LENGTHS + [(100, "note", pmt.PMT_T)])
write("timed-lengths", LENGTHS + [(at, "rx_time", stamp(at / 8000)) for at in STARTS])
write("stale-time", [(0, "rx_time", stamp(0)), (40, "note", pmt.PMT_T)], segment=100)
