"""Draws the frames lost behind a Costas loop and with the carrier search: draw_carrier.py PICTURE

Each flowgraph sends QPSK frames with no pause, at an Eb/N0 that falls in steps. That favours the
loops, which lock while it is easy. Behind Symbol Sync the same symbols go to every receiver.
"""
from __future__ import annotations

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pmt
from gnuradio import analog, blocks, channels, digital, filter, gr
from matplotlib.figure import Figure

sys.path.append(str(Path(__file__).resolve().parent / "blocks"))
from polarflip_receiver import Receiver  # noqa: E402
from polarflip_transmitter import Transmitter  # noqa: E402

EBN0_DB_BY_K = {512: [4, 3, 2.5, 2, 1.5, 1], 256: [6, 4, 3, 2, 1.5, 1]}
PHASE_NOISE_DEGREES = [0, 1]  # The deviation of a random walk's step from symbol to symbol
LOOP_BANDWIDTHS = [0.001, 0.002, 0.005, 0.01]
FRAMES_PER_STEP = 300
FRAMES_TO_LOCK = 50  # These go first, and are not counted.
FRAME_BITS = 128 + 1024
SAMPLES_PER_SYMBOL = 4
CYCLES_PER_SYMBOL = 0.0007
CLOCK_ERROR = 50e-6


@dataclass(frozen=True)
class Outcome:
    """What one receiver made of the stream."""

    lost: list[int]  # At each Eb/N0
    wrong: int


def received_symbols(graph: gr.top_block, transmitter: Transmitter, payload_bits: int,
                     phase_noise_degrees: float) -> Any:
    """Connects pulse shaping, channel and timing recovery, and returns their last block."""
    sps = SAMPLES_PER_SYMBOL
    rrc = filter.firdes.root_raised_cosine(1, sps, 1, 0.35, 11 * sps + 1)
    channel = channels.channel_model(0, CYCLES_PER_SYMBOL / sps, 1 + CLOCK_ERROR, [1j ** 1.2])
    turn, add = blocks.multiply_cc(), blocks.add_cc()
    graph.connect(transmitter, filter.interp_fir_filter_ccf(sps, [sps * tap for tap in rrc]),
                  channel, turn, add)
    graph.connect(analog.noise_source_f(analog.GR_GAUSSIAN, 1, 2),
                  analog.frequency_modulator_fc(np.radians(phase_noise_degrees) / sps ** 0.5),
                  (turn, 1))

    # The channel model draws its noise from a small pool, so the noise is added here.
    payload_bits_per_symbol = 2 * payload_bits / 1024
    levels = [(sps / payload_bits_per_symbol * 10 ** (-db / 10)) ** 0.5
              for db in EBN0_DB_BY_K[payload_bits]]
    by_frame = [levels[0]] * FRAMES_TO_LOCK + list(np.repeat(levels, FRAMES_PER_STEP))
    noise = blocks.multiply_cc()
    graph.connect(blocks.vector_source_c([*by_frame, levels[-1]]),
                  blocks.repeat(gr.sizeof_gr_complex, FRAME_BITS // 2 * sps), noise, (add, 1))
    graph.connect(analog.noise_source_c(analog.GR_GAUSSIAN, 1, 1), (noise, 1))

    timing = digital.symbol_sync_cc(digital.TED_GARDNER, sps, 0.002, 1, 1, 0.0005, 1,
                                    digital.constellation_bpsk().base(), digital.IR_MMSE_8TAP)
    graph.connect(add, filter.fir_filter_ccf(1, rrc), timing)
    return timing


def outcome(store: blocks.message_debug, payloads: list[bytes]) -> Outcome:
    got = [bytes(pmt.u8vector_elements(pmt.cdr(store.get_message(index))))
           for index in range(store.num_messages())]
    sent = set(payloads)
    return Outcome([len(set(payloads[at:at + FRAMES_PER_STEP]).difference(got))
                    for at in range(FRAMES_TO_LOCK, len(payloads), FRAMES_PER_STEP)],
                   sum(payload not in sent for payload in got))


def measure(payload_bits: int, phase_noise_degrees: float) -> tuple[Outcome, list[Outcome]]:
    """With the search, and behind a loop of each bandwidth."""
    link: dict[str, Any] = {"preset": "robust", "K": payload_bits, "modulation": "qpsk"}
    random = np.random.default_rng(1)
    payloads = [random.bytes(payload_bits // 8 - 1)
                for _ in range(FRAMES_TO_LOCK + FRAMES_PER_STEP * len(EBN0_DB_BY_K[payload_bits]))]
    graph = gr.top_block()
    transmitter = Transmitter(stream=True, lead_in=0, tail=-1, **link)
    graph.connect(blocks.vector_source_b(list(b"".join(payloads))), transmitter)
    symbols = received_symbols(graph, transmitter, payload_bits, phase_noise_degrees)
    stores = {}  # It keeps the receivers too: a flowgraph does not keep Python blocks alive.
    for bandwidth in None, *LOOP_BANDWIDTHS:
        loop = [digital.costas_loop_cc(bandwidth, 4)] if bandwidth else []
        receiver = Receiver(symbols=True, carrier="locked" if loop else "search", overload="wait",
                            deadline="off", workers=1, **link)
        stores[receiver] = blocks.message_debug()
        graph.connect(symbols, *loop, receiver)
        graph.msg_connect(receiver, "pdus", stores[receiver], "store")
    graph.run()
    searched, *looped = (outcome(store, payloads) for store in stores.values())
    return searched, looped


def draw(axes: Any, payload_bits: int, phase_noise_degrees: float) -> None:
    ebn0_db = EBN0_DB_BY_K[payload_bits]
    carrier = (f"phase noise of {phase_noise_degrees}° a symbol" if phase_noise_degrees
               else "no phase noise")
    searched, looped = measure(payload_bits, phase_noise_degrees)
    print(f"K = {payload_bits}, {carrier}, at {ebn0_db} dB\n  search: {searched}")
    for bandwidth, loop in zip(LOOP_BANDWIDTHS, looped):
        print(f"  loop of {bandwidth}: {loop}", flush=True)
    best = Outcome(list(np.min([loop.lost for loop in looped], axis=0)),
                   sum(loop.wrong for loop in looped))
    for result, name, style in (best, "Best Costas Loop", "sC1"), (searched, "Search", "oC0"):
        axes.plot(ebn0_db, 100 * np.array(result.lost) / FRAMES_PER_STEP,
                  style + ("-" if phase_noise_degrees else ":"), clip_on=False,
                  fillstyle="full" if phase_noise_degrees else "none",
                  label=f"{name}, {carrier}: {result.wrong} wrong")


def main(picture: Path) -> None:
    figure = Figure(figsize=(10, 5), layout="constrained")
    for axes, payload_bits in zip(figure.subplots(1, len(EBN0_DB_BY_K)), EBN0_DB_BY_K):
        for degrees in PHASE_NOISE_DEGREES:
            draw(axes, payload_bits, degrees)
        axes.set_yscale("symlog", linthresh=100 / FRAMES_PER_STEP, linscale=0.3)
        axes.set_yticks([0, 1, 10, 100], ["0", "1%", "10%", "100%"])
        axes.set(title=f"QPSK, N = 1024, K = {payload_bits}", xlabel="Eb/N0 in dB", ylim=(0, 100),
                 ylabel=f"Frames lost, of {FRAMES_PER_STEP}")
        axes.grid(alpha=0.3)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), frameon=False)
    figure.savefig(picture, dpi=100)


main(Path(sys.argv[1]))
