"""The settings of a link, made from their declarations in Java. Do not edit; run

    mvn test -Dtest=PythonSettingsTest -Dpolarflip.update
"""
from __future__ import annotations

from os import PathLike
from typing import Literal, NamedTuple, Sequence, TypedDict

from numpy.typing import ArrayLike


class Settings(TypedDict, total=False):
    preset: str
    N: int
    K: int
    E: int
    crc: str
    construction: Literal['ga', 'bec', '5g', 'pw']
    design_snr: float
    info_set: str | PathLike[str] | ArrayLike
    frozen_set: str | PathLike[str] | ArrayLike
    bit_order: Literal['natural', 'reversed']
    positive: Literal['zero', 'one']
    systematic: bool
    lsb_first: bool
    position_map: str | PathLike[str] | ArrayLike
    shorten: Literal['none', 'last']
    puncture: str
    interleaver: str
    scrambler: str | PathLike[str] | ArrayLike
    whitening: str | PathLike[str] | ArrayLike
    padding: Literal['zeros', 'marked']
    frozen_values: str | PathLike[str] | ArrayLike
    fill_order: Literal['rising', 'listed']
    cell_id: int
    ssb_index: int | str
    lmax: int
    rnti: str | int | Sequence[int]
    scrambling_id: int
    scrambling_rnti: int
    rate_recovered: bool
    decoder: str
    T: int
    list_size: int
    list_engine: Literal['vector', 'reference']
    max_order: int
    alpha: str | float
    llr_scale: str | float
    engine: Literal['vector', 'reference']
    check_node: Literal['min-sum', 'exact']
    rescue: str
    guard: bool | Literal['on', 'off']
    polarity: Literal['fixed', 'either']
    format: str
    complex: str
    sync_word: str
    sync_tag: str
    sync_threshold: float
    sync_skip: int
    qpsk: bool
    sync_mirror: bool | Literal['on', 'off']
    align: Literal['auto', 'fixed', 'search']
    modulation: str
    constellation: str | PathLike[str] | ArrayLike
    carrier: Literal['locked', 'search']
    max_offset: float
    config: str | PathLike[str]
    workers: int


class Declaration(NamedTuple):
    keyword: str
    type: str
    flags: list[str]
    words: list[str]  # Text that is known to be a value, where it follows the flag
    help: str


DECLARED = [
    Declaration('preset', 'str', ['--preset'], ['paper', 'robust', 'gnuradio', 'nr-pbch', 'nr-pdcch', 'nr-uci', 'nr-downlink', 'rattlegram', 'modem73', 'cofdmtv'],
                'A bundle of settings, which other flags override: paper, robust, gnuradio, nr-pbch, nr-pdcch, nr-uci, nr-downlink, rattlegram, modem73, cofdmtv (default: paper).'),
    Declaration('N', 'int', ['-N'], [],
                'Code length, a power of two from 8 to 65536 (default: 1024).'),
    Declaration('K', 'int', ['-K'], [],
                'Payload bits, without the CRC (default: 512; with a position file, what it holds).'),
    Declaration('E', 'int', ['-E'], [],
                'Bits sent for a frame. More than N repeat the code word, and fewer need --shorten or --puncture (default: N; 864 with nr-pbch).'),
    Declaration('crc', 'str', ['--crc'], ['none', 'crc8'],
                'none, crc16, ccitt, crc8, crc32[-le], crc32c[-le], nr-crc6, nr-crc11, nr-crc16, nr-crc24a|b|c, or WIDTH,POLY[,START[,XOR]][,reflect][,swap] (default: crc16, which is 16,0x8005; nr-crc24c with nr-downlink).'),
    Declaration('construction', "Literal['ga', 'bec', '5g', 'pw']", ['--construction'], ['ga', 'bec', 'pw'],
                'How the positions are chosen: by Gaussian approximation (ga), for an erasure channel as in GNU Radio (bec), as in 5G, or by polarization weights (pw) (default: ga).'),
    Declaration('design_snr', 'float', ['--design-snr'], [],
                "The SNR that the positions are chosen for: Eb/N0 with ga, and GNU Radio's design SNR with bec (default: 2.5; 0 with --preset gnuradio)."),
    Declaration('info_set', 'str | PathLike[str] | ArrayLike', ['--info-set'], [],
                'The positions of payload and CRC, from 0, in place of a construction (default: none).'),
    Declaration('frozen_set', 'str | PathLike[str] | ArrayLike', ['--frozen-set'], [],
                'The frozen positions, from 0, in place of a construction (default: none).'),
    Declaration('bit_order', "Literal['natural', 'reversed']", ['--bit-order'], ['natural', 'reversed'],
                'The order in which code bits are sent. With reversed, the bits of their index are reversed (default: natural).'),
    Declaration('positive', "Literal['zero', 'one']", ['--positive'], ['zero', 'one'],
                'The bit that a positive soft value stands for (default: zero).'),
    Declaration('systematic', 'bool', ['--systematic'], [],
                'Payload and CRC stand in the code word itself (default: off).'),
    Declaration('lsb_first', 'bool', ['--lsb-first'], [],
                'Each byte of payload and CRC is sent lowest bit first (default: off).'),
    Declaration('position_map', 'str | PathLike[str] | ArrayLike', ['--position-map'], [],
                'For each value sent, the index of its code bit, from 0. It replaces the next three flags (default: none).'),
    Declaration('shorten', "Literal['none', 'last']", ['--shorten'], ['none', 'last'],
                'With -E: the last code bits are known, and are not sent (default: none).'),
    Declaration('puncture', 'str', ['--puncture'], ['first', 'last'],
                'Leave out the first or last values down to -E, or those with a 0 in a pattern such as 11111110 (default: none).'),
    Declaration('interleaver', 'str', ['--interleaver'], [],
                'The order in which code bits are sent: random[:SEED] or xorshift:A,B,C (default: none).'),
    Declaration('scrambler', 'str | PathLike[str] | ArrayLike', ['--scrambler'], ['ccsds'],
                'A sequence that is added to the bits as they are sent: ccsds, POLY,SEED, or a file of bits (default: none).'),
    Declaration('whitening', 'str | PathLike[str] | ArrayLike', ['--whitening'], ['xorshift32'],
                'A sequence that is added to the payload before its CRC is worked out: xorshift32, ccsds, POLY,SEED, or a file of bits (default: none).'),
    Declaration('padding', "Literal['zeros', 'marked']", ['--padding'], ['zeros', 'marked'],
                'What follows a short payload. With marked, 0x80 comes before the zeros, and each payload comes back at its own length (default: zeros).'),
    Declaration('frozen_values', 'str | PathLike[str] | ArrayLike', ['--frozen-values'], [],
                'A 0 or 1 for each frozen position, in rising order, where they are not all 0 (default: none).'),
    Declaration('fill_order', "Literal['rising', 'listed']", ['--fill-order'], ['rising', 'listed'],
                'The order in which payload and CRC fill the positions; listed is that of --info-set (default: rising).'),
    Declaration('cell_id', 'int', ['--cell-id'], [],
                'nr-pbch: the cell, 0 to 1007; the payload is then the plain message, and its MIB is read (default: the payload stays scrambled).'),
    Declaration('ssb_index', 'int | str', ['--ssb-index'], ['search'],
                "nr-pbch: undo this block's second scrambling (default: the soft bits are descrambled)."),
    Declaration('lmax', 'int', ['--lmax'], [],
                "nr-pbch: the band's most SS blocks; 64 above 24 GHz (default: 8)."),
    Declaration('rnti', 'str | int | Sequence[int]', ['--rnti'], ['unknown'],
                'nr-pdcch, nr-downlink: the addressees to accept, in decimal or 0x hex; a sender uses the first (default: unknown, which leaves 8 check bits; none with nr-downlink).'),
    Declaration('scrambling_id', 'int', ['--scrambling-id'], [],
                'nr-pdcch, nr-uci, nr-downlink: undo the scrambling with this n_ID, which is the cell id unless another is configured (default: the soft bits are descrambled).'),
    Declaration('scrambling_rnti', 'int', ['--scrambling-rnti'], [],
                'nr-pdcch, nr-uci, nr-downlink: n_RNTI of the scrambling (default: 0, as in a common search space).'),
    Declaration('rate_recovered', 'bool', ['--rate-recovered'], [],
                'A frame holds the N values after rate recovery, for each segment; with nr-pbch, -E 512 says the same (default: off).'),
    Declaration('decoder', 'str', ['--decoder'], ['dscflip', 'sc', 'scflip', 'scl'],
                'dscflip is flips and rescue. The others are sc for SC alone, scflip for single flips, and scl for a list decoder (default: dscflip; scl with --crc none).'),
    Declaration('T', 'int', ['-T'], [],
                'Extra attempts after the first (default: 150; 50 without rescue; 450 with the carrier search; fewer with a short CRC).'),
    Declaration('list_size', 'int', ['-L', '--list-size'], [],
                'List size of --decoder scl, 1 to 256 (default: 8).'),
    Declaration('list_engine', "Literal['vector', 'reference']", ['--list-engine'], ['vector', 'reference'],
                'Whether the list of --decoder scl is the fast one in fixed point, or the slow exact one (default: vector).'),
    Declaration('max_order', 'int', ['--max-order'], [],
                'Most flips in one attempt (default: no limit).'),
    Declaration('alpha', 'str | float', ['--alpha'], ['auto', 'inf'],
                'Tunes the order in which flips are tried. A smaller alpha prefers early decisions (default: auto).'),
    Declaration('llr_scale', 'str | float', ['--llr-scale'], ['auto'],
                'The factor that turns the input into true LLRs (default: auto, found for each frame).'),
    Declaration('engine', "Literal['vector', 'reference']", ['--engine'], ['vector', 'reference'],
                "The fast decoder in fixed point, or the paper's algorithm in floating point (default: vector)."),
    Declaration('check_node', "Literal['min-sum', 'exact']", ['--check-node'], ['min-sum', 'exact'],
                'How SC combines two LLRs. The exact rule needs --engine reference (default: min-sum).'),
    Declaration('rescue', 'str', ['--rescue'], ['auto', 'off'],
                'The stages that may follow the flips: any of level,slip,list. With off there are only flips, as in the paper (default: auto: all three, but off with --engine reference, --max-order or another --decoder).'),
    Declaration('guard', "bool | Literal['on', 'off']", ['--guard'], ['on', 'off'],
                'Refuse frames that have probably passed their CRC by chance (default: on).'),
    Declaration('polarity', "Literal['fixed', 'either']", ['--polarity'], ['fixed', 'either'],
                'With either, frames that arrive upside down decode too (default: fixed).'),
    Declaration('format', 'str', ['--format'], ['i8', 'f32be', 'ci16'],
                "Sample type, where the data does not say: f32, f64, i8, u8, i16, u16, i32 or u32; add be for big-endian, as in f32be, and c for complex symbols, as in cf32 (default: from the file's name, or f32)."),
    Declaration('complex', 'str', ['--complex'], ['real', 'imag', 'iq', 'qi', 'i-q', 'q-i'],
                'The values are complex symbols. BPSK: real or imag. QPSK: iq or qi, or with the second negated, i-q or q-i (default: real for a complex type; iq with --qpsk or a 5G preset).'),
    Declaration('sync_word', 'str', ['--sync-word'], [],
                'A word of 16 to 128 bits before each frame, as hex or bits; a receiver finds it in either polarity (default: none).'),
    Declaration('sync_tag', 'str', ['--sync-tag'], [],
                'A stream tag on the first value of each frame (default: none).'),
    Declaration('sync_threshold', 'float', ['--sync-threshold'], [],
                "Least normalised correlation with the sync word, 0.1 to 0.99 (default: from the word's length and the code's rate; 0.6 for 64 bits at rate 1/2)."),
    Declaration('sync_skip', 'int', ['--sync-skip'], [],
                'Values between the sync word or tag and the frame (default: 0).'),
    Declaration('qpsk', 'bool', ['--qpsk'], [],
                'The values are I and Q in turn, so the sync word is found in all four rotations (default: off).'),
    Declaration('sync_mirror', "bool | Literal['on', 'off']", ['--sync-mirror'], ['on', 'off'],
                'On QPSK, also find the sync word with I and Q exchanged (default: on).'),
    Declaration('align', "Literal['auto', 'fixed', 'search']", ['--align'], ['auto', 'fixed', 'search'],
                'How frames with no marker are cut: fixed starts at the first value, and search finds their boundary by the CRC (default: auto, which is search on a socket and fixed in a file).'),
    Declaration('modulation', 'str', ['--modulation'], ['qpsk'],
                'The input is complex symbols: bpsk, qpsk, 8psk, 16qam, 64qam or 256qam (default: soft bits, or what --complex says).'),
    Declaration('constellation', 'str | PathLike[str] | ArrayLike', ['--constellation'], [],
                "The input is symbols of these 2 to 256 points, given as one 'I Q' a line or as a complex array (default: none)."),
    Declaration('carrier', "Literal['locked', 'search']", ['--carrier'], ['locked', 'search'],
                "With search, the receiver finds each frame's phase and frequency, and needs no Costas loop (default: locked)."),
    Declaration('max_offset', 'float', ['--max-offset'], [],
                'The largest carrier offset to search, in cycles a symbol, up to 0.1 (default: 0.01).'),
    Declaration('config', 'str | PathLike[str]', ['--config'], [],
                'A profile, over which the other keywords win (default: none).'),
    Declaration('workers', 'int', ['--workers'], [],
                'Decoding threads (default: one for each core, up to 8).'),
]
