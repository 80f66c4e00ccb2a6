"""Arrays of bits, metadata, positions, probe and the keywords: python3 arrays_test.py."""
import inspect
import logging
import os
import pickle
import pydoc
import sys
import unittest
import warnings
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

sys.path.insert(0, "src/main/python")
import polarflip  # noqa: E402
from polarflip._keywords import in_keywords  # noqa: E402

os.environ["PATH"] = os.path.abspath("bin") + os.pathsep + os.environ["PATH"]
RESOURCES = Path("src/test/resources")
LINK = {"preset": "gnuradio", "N": 256, "K": 128}
LLRS = np.fromfile(RESOURCES / "captures/file-raw.f32", "f4").reshape(-1, 256)
HEX = (RESOURCES / "captures/file-raw.payloads.hex").read_text()
SENT = np.unpackbits(np.frombuffer(bytes.fromhex(HEX), np.uint8)).reshape(-1, 128)


class GnuRadiosFramesTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.encoder, cls.decoder = polarflip.Encoder(**LINK), polarflip.Decoder(**LINK, E=None)
        cls.addClassCleanup(cls.encoder.close)
        cls.addClassCleanup(cls.decoder.close)

    def test_results_keep_the_leading_shape_and_are_indexed_as_arrays_are(self) -> None:
        llrs, wanted = LLRS.reshape(2, 3, 4, 256).copy(), SENT.reshape(2, 3, 4, 128).copy()
        llrs[1, 0, 2] = wanted[1, 0, 2] = 0
        frames = self.decoder.decode(llrs)
        assert_array_equal(wanted, frames.bits)
        assert_array_equal(wanted.any(axis=-1), frames.ok)
        assert_array_equal(~frames.ok, np.isnan(frames.snr_db))
        for index in frames.ok, 1, (1, 2), [1, 0], np.s_[:, ::-2, 1], ~frames.ok, np.s_[:0]:
            assert_array_equal(wanted[index], frames[index].bits)
        self.assertEqual(["no_signal"], [frame.status for frame in frames[~frames.ok]])
        self.assertEqual((14, b""), (frames[1, 0, 2].sequence, frames.payloads[1][0][2]))
        self.assertEqual([(3, 4)] * 2, [row.shape for row in frames])
        self.assertRaises(IndexError, frames.__getitem__, 2)

    def test_results_are_pickled_after_use(self) -> None:
        frames = self.decoder.decode(LLRS)
        first, some = pickle.loads(pickle.dumps([frames[0], frames[3:5]]))
        assert_array_equal(SENT[0], first.bits)
        assert_array_equal(SENT[3:5], [frame.bits for frame in some])

    def test_empty_batches_keep_their_shape(self) -> None:
        for shape in (0,), (3, 0), (0, 3):
            sent = self.encoder.encode(bits=np.zeros((*shape, 128)), snr=3)
            frames = self.decoder.decode(sent, metadata={"cell_id": 1})
            self.assertEqual(((*shape, 256), (*shape, 128)), (sent.shape, frames.bits.shape))

    def test_bits_of_any_type_give_what_gnu_radio_sent(self) -> None:
        bits = SENT.reshape(4, 6, 128)
        for given in bits, bits == 1, bits.astype("f4"), bits.tolist(), np.asfortranarray(bits):
            sent = self.encoder.encode(bits=given)
            self.assertAlmostEqual(0.501, np.std(LLRS.reshape(4, 6, 256) - sent), delta=0.015)
        assert_array_equal(sent[0, 0] > 0, self.encoder.bits(bits=SENT[0]))

    def test_bits_are_never_silently_taken_for_bytes(self) -> None:
        encode = self.encoder.encode
        with self.assertWarnsRegex(UserWarning, "bits="):
            encode(SENT[0, -16:])
        self.assertRaisesRegex(ValueError, "bits=", encode, SENT)
        for bits in SENT[0].tolist(), SENT == 1, SENT.astype(int):
            self.assertRaisesRegex(TypeError, "bits=", encode, bits)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            encode(np.packbits(SENT, axis=1))
        self.assertRaisesRegex(ValueError, r"\(16,\).*K = 128", encode, bits=SENT[0, :16])
        self.assertRaisesRegex(ValueError, "holds -1", encode, bits=2.0 * SENT - 1)
        self.assertRaisesRegex(TypeError, "either", encode, b"a", bits=SENT)

    def test_metadata_comes_back_with_its_frame(self) -> None:
        odd = {"a": [1.5, None, b"\0", 2j], "b": {"c": "é"}, "d": 2 ** 63, "e": -np.inf}
        frames = self.decoder.decode(LLRS[:2], metadata=odd)
        self.assertEqual([odd] * 2, [frame.metadata for frame in frames])
        many = np.tile(LLRS, (12, 1))  # More than one message holds.
        frames = self.decoder.decode(many, metadata=[{"row": row} for row in np.arange(len(many))])
        self.assertEqual(list(range(len(many))), [frame.metadata["row"] for frame in frames])
        self.assertEqual({}, self.decoder.decode(LLRS)[0].metadata)
        self.assertRaisesRegex(ValueError, "shape", self.decoder.decode, LLRS, metadata=[odd] * 2)

    def test_positions_are_gnu_radios(self) -> None:
        frozen = np.loadtxt(RESOURCES / "captures/file-raw.frozen.txt", int).ravel()
        assert_array_equal(frozen, polarflip.positions(frozen=True, **LINK))
        assert_array_equal(np.setdiff1d(np.arange(256), frozen), polarflip.positions(**LINK))

    def test_what_probe_finds_decodes(self) -> None:
        with self.assertLogs("polarflip", logging.INFO) as log:
            found = polarflip.probe(LLRS, N=256, K=128, T=7)
        self.assertEqual({"INFO"}, {record.levelname for record in log.records})
        self.assertEqual(("reversed", 7), (found["bit_order"], found["T"]))
        assert_array_equal(SENT, polarflip.decode(LLRS, **found).bits)
        with self.assertRaisesRegex(polarflip.SettingError, "^nothing was tried"):
            polarflip.probe(np.ones(640), N=64, K=16)


class OtherLinksTest(unittest.TestCase):
    def test_one_decoder_serves_several_cells_and_refuses_one_that_cannot_be(self) -> None:
        folder = RESOURCES / "inputs/pbch-symbols"
        symbols = np.load(folder / "pbch.npy").reshape(2, 432)
        wanted = [bytes.fromhex(line) for line in (folder / "expected.hex").read_text().split()]
        with polarflip.Decoder(preset="nr-pbch") as decoder:
            def decode(*cells: int) -> list[bytes]:
                each = [{"cell_id": cell, "ssb_index": "search"} for cell in cells]
                return decoder.decode(symbols, metadata=each).payloads

            self.assertEqual([b"", wanted[1]], decode(78, 77))
            self.assertRaisesRegex(polarflip.SettingError, "cell id.*5000", decode, 77, 5000)
            self.assertEqual(wanted, decode(77, 77))

    def test_metadata_brings_the_rnti_and_the_sizes(self) -> None:
        dci = {"K": 41, "E": 216, "rnti": 0x4601}
        bits = np.random.default_rng(1).integers(0, 2, (2, 41))
        soft = polarflip.encode(bits=bits, preset="nr-pdcch", **dci)
        frames = polarflip.decode(soft, metadata=[dci, {**dci, "rnti": 7}], preset="nr-pdcch",
                                  K=39, E=108)
        assert_array_equal([bits[0], np.zeros(41)], frames.bits)

    def test_symbols_of_ones_own_give_their_bits_and_their_carrier_offset(self) -> None:
        points = np.exp(2j * np.pi * np.array([0, 1, 3, 2, 7, 6, 4, 5]) / 8)
        link = {"preset": "robust", "N": 256, "K": 104}
        bits = np.random.default_rng(2).integers(0, 2, (2, 2, 96))
        offsets = np.array([[-0.004, 0.001], [0.006, 0]])
        sent = polarflip.encode(bits=bits, modulation="8psk", snr=14, seed=1, **link)
        turned = sent * np.exp(1j + 2j * np.pi * offsets[..., None] * np.arange(sent.shape[-1]))
        frames = polarflip.decode(turned, constellation=points, **link)
        assert_array_equal(bits, frames.bits)
        assert_allclose(offsets, frames.carrier_offset, atol=3e-4)


class KeywordsTest(unittest.TestCase):
    def test_help_shows_every_setting_as_a_keyword(self) -> None:
        for name in "Decoder", "Encoder", "decode", "encode", "positions", "probe":
            call = getattr(polarflip, name)
            self.assertLess({"N", "design_snr", "config"}, {*inspect.signature(call).parameters})
            text = pydoc.render_doc(call, renderer=pydoc.plaintext)
            self.assertIn("0 with preset='gnuradio'", " ".join(text.replace("|", "").split()))
            self.assertNotRegex(text, r" --[a-z]| -[A-Z]\b")

    def test_errors_name_keywords(self) -> None:
        with self.assertRaisesRegex(polarflip.SettingError, "^cell_id is for preset='nr-pbch'"):
            polarflip.Decoder(cell_id=1)
        self.assertRaisesRegex(polarflip.SettingError, 'crc="none"', polarflip.Decoder, crc=None)

    def test_only_flags_are_reworded(self) -> None:
        for line, wanted in [
                ("add --sync-word or -K 39 -E 432.", "add sync_word or K=39 E=432."),
                ("(--design-snr -1.5, --crc none)", "(design_snr=-1.5, crc='none')"),
                ("--crc 'a --crc b' is unknown", "crc='a --crc b' is unknown"),
                ("the link's --rnti and its frame's", "the link's rnti= and its frame's"),
                ("Invalid value for option '--workers': 'x' is not an int; see 'polarflip serve'",
                 "workers='x' is not an int"),
                ("my--crc -K.txt --listen 1 'x -K 1'", "my--crc -K.txt --listen 1 'x -K 1'")]:
            self.assertEqual(wanted, in_keywords(line))


unittest.main()
