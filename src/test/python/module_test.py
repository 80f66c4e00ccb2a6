"""The Python module against GNU Radio's captures and the command line: python3 module_test.py."""
import logging
import os
import signal
import subprocess
import sys
import tempfile
import unittest
from importlib import import_module
from pathlib import Path

import numpy as np
from google.protobuf.descriptor_pb2 import FileDescriptorProto, FileDescriptorSet

sys.path.insert(0, "src/main/python")
import polarflip  # noqa: E402

os.environ["PATH"] = os.path.abspath("bin") + os.pathsep + os.environ["PATH"]
CAPTURES = Path("src/test/resources/captures")
LINK = {"preset": "gnuradio", "N": 256, "K": 128}
LLRS = np.fromfile(CAPTURES / "file-raw.f32", "f4").reshape(-1, 256)
SENT = [bytes.fromhex(line) for line in (CAPTURES / "file-raw.payloads.hex").read_text().split()]


def children() -> list[int]:
    found = subprocess.run(["ps", "-o", "pid=,comm=", "--ppid", str(os.getpid())],
                           capture_output=True, text=True).stdout
    return [int(line.split()[0]) for line in found.splitlines() if "java" in line]


class ModuleTest(unittest.TestCase):
    def tearDown(self) -> None:
        self.assertEqual([], children())

    def test_marked_payloads_keep_their_length_in_symbols_that_zeros_fill_up(self) -> None:
        link = {"preset": "robust", "N": 256, "K": 96, "modulation": "8psk"}
        payloads = [b"\x80\0" * 5 + b"\0", b"", b"Hi"]
        printed = subprocess.run(
            ["polarflip", "transmit", "--preset=robust", "-N=256", "-K=96", "--modulation=8psk",
             "--payload=4869", "--frames=1"], capture_output=True, check=True).stdout
        with polarflip.Encoder(**link) as encoder, polarflip.Decoder(**link) as decoder:
            self.assertEqual(printed, encoder.encode(b"Hi").tobytes())
            self.assertRaisesRegex(ValueError, "holds 11 and the mark", encoder.encode, bytes(12))
            symbols = 1j * encoder.encode(payloads, snr=14, seed=1)
            for rows in symbols, symbols[:, 43:], symbols.ravel():
                frames = decoder.decode(rows)
                self.assertEqual(payloads, frames.payloads)
                self.assertEqual([88, 0, 16], [len(frame.bits) for frame in frames])

    def test_one_decoder_takes_every_kind_of_array_and_survives_its_process(self) -> None:
        arrays = [LLRS, LLRS.ravel(), LLRS.astype(">f8"), np.asfortranarray(LLRS), LLRS.tolist(),
                  (20 * LLRS).astype("i1"), (20 * LLRS + 128).astype("u1"), LLRS + 3j]
        with polarflip.Decoder(**LINK, guard=True, T=np.int64(60)) as decoder:
            for array in arrays:
                self.assertEqual(SENT, decoder.decode(array).payloads)
            many = decoder.decode(np.tile([*LLRS, np.zeros(256)], (50, 1)))
            self.assertEqual([*SENT, b""] * 50, many.payloads)
            for some in many, many[::-7]:
                self.assertEqual([(frame.ok, frame.payload) for frame in some],
                                 list(zip(some.ok, some.payloads)))
            self.assertEqual(len(many) - 1, many[-1].sequence)
            self.assertEqual(0, len(decoder.decode(LLRS[:0])))
            silence, good = decoder.decode([np.zeros(256), LLRS[1]])
            self.assertEqual((False, "no_signal", b"", None),
                             (silence.ok, silence.status, silence.payload, silence.snr_db))
            self.assertEqual((True, "ok", 1), (good.ok, good.status, good.sequence))
            self.assertEqual(SENT[1], np.packbits(good.bits).tobytes())
            for misshapen in LLRS.T, LLRS.ravel()[1:], LLRS.reshape(-1, 128), LLRS.T[None]:
                self.assertRaisesRegex(ValueError, "shape", decoder.decode, misshapen)
            os.kill(children()[0], signal.SIGKILL)
            self.assertRaisesRegex(polarflip.ReceiverError, "code -9", decoder.decode, LLRS)
            self.assertEqual(SENT, decoder.decode(LLRS).payloads)
        self.assertRaisesRegex(ValueError, "closed", decoder.decode, LLRS)

    def test_a_decoder_that_is_closed_unused_misses_no_input(self) -> None:
        with self.assertLogs("polarflip") as log:
            logging.getLogger("polarflip").warning("opening")  # assertLogs needs one line.
            with polarflip.Decoder(**LINK):
                pass
        self.assertEqual(["opening"], [record.getMessage() for record in log.records])

    def test_a_bad_setting_raises_the_receivers_line(self) -> None:
        with self.assertRaisesRegex(polarflip.SettingError, "^a link has no.*mean 'sync_word'"):
            polarflip.decode(LLRS, sync_wrd="1ACFFC1D")

    def test_the_encoder_sends_what_gnu_radio_sent_and_cuts_nothing(self) -> None:
        with polarflip.Encoder(**LINK) as encoder:
            sent = encoder.encode(SENT)
            self.assertAlmostEqual(0.501, np.std(LLRS - sent), delta=0.015)  # Their noise is left.
            np.testing.assert_array_equal(sent > 0, encoder.bits(SENT))
            np.testing.assert_array_equal(encoder.bits(b"hi"), encoder.bits([b"hi\0\0"])[0])
            self.assertAlmostEqual(0.5, np.std(encoder.encode(SENT, 6.02, 1) - sent), delta=0.015)
            self.assertRaisesRegex(ValueError, "17 bytes", encoder.encode, bytes(17))
            self.assertRaises(TypeError, encoder.encode, "text")

    def test_qpsk_frames_are_found_in_a_stream_that_is_turned(self) -> None:
        link = {"N": 32, "K": 8, "crc": "crc16", "info_set": np.arange(8, 32), "complex": "qi",
                "sync_word": "034776C7272895B0"}
        symbols = polarflip.encode([b"a", b"b"], **link)
        frames = polarflip.decode(np.concatenate([np.zeros(5), 1j * symbols.ravel()]), **link)
        self.assertEqual([(b"a", 74), (b"b", 170)], [(f.payload, f.stream_offset) for f in frames])

    def test_the_protobuf_classes_are_those_of_the_schemas(self) -> None:
        schemas = sorted(map(str, Path("proto/polarflip/v1").glob("*.proto")))
        with tempfile.NamedTemporaryFile() as compiled:
            subprocess.run(["protoc", "-Iproto", "-o", compiled.name, *schemas], check=True)
            wanted = FileDescriptorSet.FromString(compiled.read()).file
        for schema in wanted:
            for field in (field for message in schema.message_type for field in message.field):
                field.ClearField("json_name")
            for field in (f for m in schema.message_type for n in m.nested_type for f in n.field):
                field.ClearField("json_name")
            module = import_module(schema.name.replace(".proto", "_pb2").replace("/", "."))
            self.assertEqual(
                schema, FileDescriptorProto.FromString(module.DESCRIPTOR.serialized_pb),
                "run: protoc -Iproto --python_out=src/main/python proto/polarflip/v1/*.proto")


unittest.main()
