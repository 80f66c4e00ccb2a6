"""Draws the frames lost behind a Costas loop and with the carrier search: draw_carrier.py PICTURE

One flowgraph for each K sends a steady stream of QPSK frames, whose Eb/N0 falls in steps, so the
loops lock while that is easy. Behind Symbol Sync the same symbols go to every receiver.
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

EBN0_DB_BY_K = {512: [4, 3.5, 3, 2.5, 2, 1.5, 1], 256: [6, 5, 4, 3, 2, 1.5, 1, 0.5]}
LOOP_BANDWIDTHS = [0.001, 0.002, 0.005, 0.01]
FRAMES_PER_STEP = 400
FRAME_BITS = 128 + 1024
LEAD_IN_SYMBOLS = 2048
SAMPLES_PER_SYMBOL = 4
CYCLES_PER_SYMBOL = 0.0007
CLOCK_ERROR = 50e-6


@dataclass(frozen=True)
class Outcome:
    """What one receiver made of the stream."""

    lost: list[int]  # At each Eb/N0
    wrong: int


def received_symbols(graph: gr.top_block, link: dict[str, Any], payloads: list[bytes]) -> Any:
    """Connects the sender, the channel and the timing recovery, and returns their last block."""
    sps = SAMPLES_PER_SYMBOL
    rrc = filter.firdes.root_raised_cosine(1, sps, 1, 0.35, 11 * sps + 1)
    transmitter = Transmitter(stream=True, lead_in=LEAD_IN_SYMBOLS, tail=-1, **link)
    channel = channels.channel_model(0, CYCLES_PER_SYMBOL / sps, 1 + CLOCK_ERROR, [1j ** 1.2])
    add = blocks.add_cc()
    graph.connect(blocks.vector_source_b(list(b"".join(payloads))), transmitter,
                  filter.interp_fir_filter_ccf(sps, [sps * tap for tap in rrc]), channel, add)

    # The channel model draws its noise from a small pool, so the noise is added here.
    payload_bits_per_symbol = 2 * link["K"] / 1024
    levels = [(sps / payload_bits_per_symbol * 10 ** (-db / 10)) ** 0.5
              for db in EBN0_DB_BY_K[link["K"]]]
    run = 64
    runs = [levels[0]] * (LEAD_IN_SYMBOLS // run)
    runs += [level for level in levels for _ in range(FRAMES_PER_STEP * FRAME_BITS // 2 // run)]
    noise = blocks.multiply_cc()
    graph.connect(blocks.vector_source_c([*runs, *runs[-8:]]),
                  blocks.repeat(gr.sizeof_gr_complex, run * sps), noise, (add, 1))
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
                    for at in range(0, len(payloads), FRAMES_PER_STEP)],
                   sum(payload not in sent for payload in got))


def measure(payload_bits: int) -> tuple[Outcome, list[Outcome]]:
    """With the search, and behind a loop of each bandwidth."""
    link: dict[str, Any] = {"preset": "robust", "K": payload_bits, "modulation": "qpsk"}
    random = np.random.default_rng(1)
    payloads = [random.bytes(payload_bits // 8 - 1)
                for _ in range(FRAMES_PER_STEP * len(EBN0_DB_BY_K[payload_bits]))]
    graph = gr.top_block()
    symbols = received_symbols(graph, link, payloads)
    stores = []
    for bandwidth in None, *LOOP_BANDWIDTHS:
        loop = [digital.costas_loop_cc(bandwidth, 4)] if bandwidth else []
        receiver = Receiver(symbols=True, carrier="locked" if loop else "search", overload="wait",
                            deadline="off", workers=1, **link)
        stores.append(blocks.message_debug())
        graph.connect(symbols, *loop, receiver)
        graph.msg_connect(receiver, "pdus", stores[-1], "store")
    graph.run()
    searched, *looped = (outcome(store, payloads) for store in stores)
    return searched, looped


def draw(axes: Any, payload_bits: int, searched: Outcome, looped: list[Outcome]) -> None:
    ebn0_db = EBN0_DB_BY_K[payload_bits]
    best = np.min([loop.lost for loop in looped], axis=0)
    for lost, wrong, name, style in (
            (best, sum(loop.wrong for loop in looped), "Costas Loop, best bandwidth", "s-C1"),
            (searched.lost, searched.wrong, "Carrier search", "o-C0")):
        axes.plot(ebn0_db, 100 * np.array(lost) / FRAMES_PER_STEP, style, clip_on=False,
                  label=f"{name}: {wrong} wrong payloads")
    axes.set_yscale("symlog", linthresh=100 / FRAMES_PER_STEP, linscale=0.3)
    axes.set_yticks([0, 1, 10, 100], ["0", "1%", "10%", "100%"])
    axes.set(title=f"QPSK, N = 1024, K = {payload_bits}", xlabel="Eb/N0 in dB", ylim=(0, 100),
             ylabel=f"Frames lost, of {FRAMES_PER_STEP}")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), frameon=False)


def main(picture: Path) -> None:
    figure = Figure(figsize=(10, 4.6), layout="constrained")
    for axes, payload_bits in zip(figure.subplots(1, len(EBN0_DB_BY_K)), EBN0_DB_BY_K):
        searched, looped = measure(payload_bits)
        print(f"K = {payload_bits}, at {EBN0_DB_BY_K[payload_bits]} dB\n  search: {searched}")
        for bandwidth, loop in zip(LOOP_BANDWIDTHS, looped):
            print(f"  loop of {bandwidth}: {loop}", flush=True)
        draw(axes, payload_bits, searched, looped)
    figure.savefig(picture, dpi=100)


main(Path(sys.argv[1]))
