"""The figures of docs/gnuradio.md: what an interleaver does for pulses, and soft bits of 16-QAM.

    python3 src/jmh/python/link_study.py
"""
import sys
from pathlib import Path

import numpy as np
from gnuradio import blocks, digital, gr

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "main" / "python"))
import polarflip  # noqa: E402

FRAMES = 200
QAM_EBN0_DB = 8
RANDOM = np.random.default_rng(1)
SENT = [RANDOM.bytes(64) for _ in range(FRAMES)]


def lost(llrs: np.ndarray, **link: object) -> list[int]:
    """For each of several arrays, which are decoded as one."""
    got = polarflip.decode(llrs.ravel(), rescue="level", **link).payloads
    return [sum(a != b for a, b in zip(got[at:], SENT)) for at in range(0, len(got), FRAMES)]


def pulses() -> None:
    print("Lost of", FRAMES, "at 4 dB, with a pulse of 64 or 160 values, 10 dB over the signal")
    for link in {"preset": "gnuradio"}, {"preset": "gnuradio", "interleaver": "random"}, {}:
        random = np.random.default_rng(2)
        clean = polarflip.encode(SENT, snr=4, seed=3, **link)
        hit = np.array([clean, clean])
        for array, length in zip(hit, (64, 160)):
            for frame, start in zip(array, random.integers(0, 1024 - length, FRAMES)):
                frame[start:start + length] += 10 ** 0.5 * random.standard_normal(length)
        print(link, lost(hit, **link), flush=True)


def through(block: gr.basic_block, symbols: np.ndarray) -> np.ndarray:
    graph, sink = gr.top_block(), blocks.vector_sink_f()
    graph.connect(blocks.vector_source_c(symbols), block, sink)
    graph.run()
    return np.array(sink.data())


def qam() -> None:
    link = {"preset": "gnuradio", "interleaver": "random"}
    constellation = digital.constellation_16qam()
    points = np.array(constellation.points())
    with polarflip.Encoder(**link) as encoder:
        clean = points[encoder.bits(SENT).reshape(-1, 4) @ [8, 4, 2, 1]]
    noise = RANDOM.standard_normal(2 * len(clean)).view(complex) / 2 ** 0.5
    noise_power = np.mean(abs(points) ** 2) / (2 * 10 ** (QAM_EBN0_DB / 10))
    symbols = clean + noise_power ** 0.5 * noise
    soft_bits = through(digital.constellation_soft_decoder_cf(constellation.base()), symbols)
    print("16-QAM, lost of", FRAMES, "at", QAM_EBN0_DB, "dB; GNU Radio's soft decoder, our symbols")
    print(lost(soft_bits, **link),
          lost(symbols, constellation=points.astype(complex).view(float), **link))


pulses()
qam()
