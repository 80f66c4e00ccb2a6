"""A warm Decoder's frames a second on a large array, and its time for one frame.

    python3 src/jmh/python/decoder_speed.py
"""
import statistics
import sys
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "main" / "python"))
import polarflip  # noqa: E402

DISTINCT_FRAMES = 5000
REPEATS = 10
WARM_UP_SECONDS = 25  # Java needs 20 s on two slow cores.
ROUNDS = 5
LONE_FRAMES = 2000


def frames_per_second(decoder: polarflip.Decoder, llrs: np.ndarray, sent: list[bytes]) -> float:
    start = time.perf_counter()
    payloads = decoder.decode(llrs).payloads
    seconds = time.perf_counter() - start
    assert sum(got == wanted for got, wanted in zip(payloads, sent)) > 0.999 * len(sent)
    return len(llrs) / seconds


def lone_milliseconds(decoder: polarflip.Decoder, llrs: np.ndarray) -> list[float]:
    times = []
    for frame in llrs[:LONE_FRAMES]:
        start = time.perf_counter()
        decoder.decode(frame)[0].payload
        times.append(1000 * (time.perf_counter() - start))
    return times


def main() -> None:
    random = np.random.default_rng(1)
    sent = [random.bytes(64) for _ in range(DISTINCT_FRAMES)]
    with polarflip.Encoder() as encoder:
        arrays = {snr: np.tile(encoder.encode(sent, snr, 1), (REPEATS, 1)) for snr in (4.0, 2.5)}
    sent *= REPEATS
    with polarflip.Decoder() as decoder:
        end = time.monotonic() + WARM_UP_SECONDS
        while time.monotonic() < end:
            decoder.decode(arrays[2.5][:DISTINCT_FRAMES])
            lone_milliseconds(decoder, arrays[2.5][:500])
        print(f"N = 1024, K = 512, float32; arrays of {len(sent)} frames, median of {ROUNDS}")
        for snr, llrs in arrays.items():
            rate = statistics.median(frames_per_second(decoder, llrs, sent) for _ in range(ROUNDS))
            median, p99 = np.percentile(lone_milliseconds(decoder, llrs), [50, 99])
            print(f"{snr} dB: {rate:,.0f} frames/s; one frame in {median:.2f} ms, p99 {p99:.2f} ms")


main()
