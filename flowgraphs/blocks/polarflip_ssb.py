"""From IQ to the soft bits of 5G NR's broadcast channel (TS 38.211, clauses 7.4.1.4 to 7.4.3)."""
from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

Array = NDArray[Any]

FFT = 256
PREFIX = 18
SYMBOL = FFT + PREFIX
EARLY = 6  # The FFT starts inside the prefix, so that a path before the strongest does no harm.
CARRIERS = (np.arange(240) - 120) % FFT
SYNC = slice(56, 183)
OFFSETS = np.arange(-3, 4) / 2  # carrier offsets that are tried, in subcarrier spacings
WINDOW = 8192
STEP = WINDOW - 6 * SYMBOL  # Windows overlap by a whole block and a margin on each side.
LEAST_SSS_MATCH = 0.35  # four times what noise gives on average
PDUS = pmt.intern("pdus")

# The broadcast channel's places among the block's 4 x 240, in the order they are filled.
PBCH = np.r_[240:480, 480:528, 672:720, 720:960]


class Block(NamedTuple):
    cell_id: int
    dmrs_index: int
    carrier_offset: float  # in subcarrier spacings
    soft_bits: Array  # positive for 0, still scrambled


def _register(start: int, taps: tuple[int, ...], width: int, count: int) -> Array:
    bits = [start >> i & 1 for i in range(width)]
    for i in range(count - width):
        bits.append(sum(bits[i + tap] for tap in taps) % 2)
    return 1 - 2 * np.array(bits)


def _pss(sector: int) -> Array:
    return np.roll(_register(0b1110110, (0, 4), 7, 127), -43 * sector)


@lru_cache(maxsize=None)
def _all_sss(sector: int) -> Array:
    first, second = _register(1, (0, 4), 7, 127), _register(1, (0, 1), 7, 127)
    return np.array([np.roll(first, -15 * (group // 112) - 5 * sector)
                     * np.roll(second, -(group % 112)) for group in range(336)])


@lru_cache(maxsize=256)
def _dmrs(cell_id: int, index: int) -> Array:
    seed = ((index + 1) * (cell_id // 4 + 1) << 11) + (index + 1 << 6) + cell_id % 4
    gold = (_register(1, (0, 3), 31, 1888) * _register(seed, (0, 1, 2, 3), 31, 1888))[1600:]
    return np.asarray((gold[0::2] + 1j * gold[1::2]) / np.sqrt(2))


def _turn(offset: float, count: int) -> Array:
    return np.asarray(np.exp(2j * np.pi * offset * np.arange(count) / FFT))


def _pss_in_time(sector: int) -> Array:
    spectrum = np.zeros(FFT)
    spectrum[CARRIERS[SYNC]] = _pss(sector)
    return np.asarray(np.fft.ifft(spectrum) * np.sqrt(FFT / 127))


GUESSES = [(sector, offset) for sector in range(3) for offset in OFFSETS]
TEMPLATES = np.array([np.fft.fft(_pss_in_time(sector) * _turn(offset, FFT), WINDOW).conj()
                      for sector, offset in GUESSES])


def find_blocks(window: Array, threshold: float) -> list[Block]:
    """The blocks whose PSS starts in the STEP samples that follow the window's first symbol."""
    window = np.nan_to_num(window.astype(complex), posinf=0, neginf=0)
    match = np.abs(np.fft.ifft(np.fft.fft(window) * TEMPLATES))[:, :WINDOW - FFT + 1]
    energy = np.convolve(np.abs(window) ** 2, np.ones(FFT), "valid")
    score = match.max(axis=0) / np.sqrt(energy + 1e-6 * energy.max() + 1e-30)
    blocks = []
    for start in SYMBOL + np.flatnonzero(score[SYMBOL:SYMBOL + STEP] > threshold):
        if score[start] == score[start - FFT:start + FFT].max():
            sector, offset = GUESSES[match[:, start].argmax()]
            block = _demodulate(window[start - PREFIX:][:4 * SYMBOL], sector, offset)
            if block:
                blocks.append(block)
    return blocks


def _demodulate(samples: Array, sector: int, offset: float) -> Block | None:
    # What is left of the offset turns each prefix against the end of its symbol.
    symbols = (samples * _turn(-offset, len(samples))).reshape(4, SYMBOL)
    offset += float(np.angle(np.vdot(symbols[:, :PREFIX], symbols[:, FFT:]))) / (2 * np.pi)
    symbols = (samples * _turn(-offset, len(samples))).reshape(4, SYMBOL)
    spectra = np.fft.fft(symbols[:, PREFIX - EARLY:SYMBOL - EARLY])
    grid = spectra[:, CARRIERS] * _turn(EARLY, FFT)[CARRIERS]

    sss = grid[2, SYNC] * _smooth(grid[0, SYNC] * _pss(sector), 15).conj()
    matches = np.abs(_all_sss(sector) @ sss)
    if matches.max() <= LEAST_SSS_MATCH * np.sqrt(127) * np.linalg.norm(sss):
        return None
    cell_id = 3 * int(matches.argmax()) + sector

    is_pilot = PBCH % 4 == cell_id % 4
    pilots, data = PBCH[is_pilot], PBCH[~is_pilot]
    # Only the right sequence leaves a channel that is smooth from pilot to pilot.
    heard = [grid.flat[pilots] * _dmrs(cell_id, index).conj() for index in range(8)]
    index = int(np.argmax([np.linalg.norm(_smooth(each, 7)) for each in heard]))
    known = np.zeros(grid.shape, complex)
    known.flat[pilots] = heard[index]
    known[2, SYNC] = grid[2, SYNC] * _all_sss(sector)[cell_id // 3]
    weighted = grid.flat[data] * _channel(known).flat[data].conj()
    soft_bits = np.column_stack([weighted.real, weighted.imag]).ravel()
    return Block(cell_id, index, offset, soft_bits / (np.abs(soft_bits).mean() + 1e-30))


def _smooth(values: Array, width: int) -> Array:
    return np.convolve(values, np.hanning(width + 2)[1:-1], "same")


def _channel(known: Array) -> Array:
    """One response for the block, and a phase for each symbol, which the carrier frequency sets."""
    last = _smooth(known[3], 31)
    phases = np.exp(1j * np.angle(known @ last.conj()))[:, np.newaxis]
    response = _smooth((known / phases).sum(axis=0), 23)
    return np.asarray(phases * response / (_smooth((known != 0).sum(axis=0), 23) + 1e-30))


def _pdu(block: Block) -> object:
    # From 4 up, the index is the beam's in a cell with 8 beams, and in a cell with 4 it marks the
    # second half frame. Only the CRC can tell which.
    metadata = {"cell_id": block.cell_id, "carrier_offset": float(block.carrier_offset),
                "ssb_index": block.dmrs_index if block.dmrs_index < 4 else "search"}
    values = pmt.init_f32vector(len(block.soft_bits), block.soft_bits.tolist())
    return pmt.cons(pmt.to_pmt(metadata), values)


class Demodulator(gr.sync_block):  # type: ignore[misc]
    """Complex samples in, at 256 for each subcarrier spacing; a PDU out for each block."""

    def __init__(self, threshold: float = 0.3) -> None:
        super().__init__("polarflip_ssb", [np.complex64], None)
        self.message_port_register_out(PDUS)
        self._threshold = threshold
        self._pending: Array = np.zeros(2 * SYMBOL, np.complex64)

    def work(self, input_items: list[Array], output_items: list[Array]) -> int:
        self._pending = np.concatenate([self._pending, input_items[0]])
        while len(self._pending) >= WINDOW:
            for block in find_blocks(self._pending[:WINDOW], self._threshold):
                self.message_port_pub(PDUS, _pdu(block))
            self._pending = self._pending[STEP:]
        return len(input_items[0])
