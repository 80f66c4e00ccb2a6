"""Decodes a pool of frames with GNU Radio's SC decoder for each input line."""
import json
import sys

import numpy as np
from gnuradio import blocks, fec, gr

N = 1024
SIGMA = 10 ** (-2.5 / 20)


def main() -> None:
    frozen, frames = json.loads(sys.argv[1]), int(sys.argv[2])
    # The decoder's work does not depend on the word, so every bit is 0.
    soft = np.random.default_rng(1).normal(-1, SIGMA, N * frames)
    source = blocks.vector_source_f(soft.tolist())
    sc = fec.polar_decoder_sc.make(N, N - len(frozen), frozen, [])
    decoder = fec.decoder(sc, gr.sizeof_float, gr.sizeof_char)
    sink = blocks.null_sink(gr.sizeof_char)
    graph = gr.top_block()
    graph.connect(source, decoder, sink)
    for _ in sys.stdin:
        source.rewind()
        graph.run()
        whole = sink.nitems_read(0) == frames * (N - len(frozen))
        print("decoded" if whole else sink.nitems_read(0), flush=True)


if __name__ == "__main__":
    main()
