"""What the transmitter block puts around its frames, and both blocks on 16-QAM with an offset."""
import sys
import unittest

import numpy as np
import pmt
from gnuradio import blocks, gr

sys.path.append("flowgraphs/blocks")
from polarflip_receiver import Receiver  # noqa: E402
from polarflip_transmitter import Transmitter  # noqa: E402

LINK = {"preset": "robust", "N": 256, "K": 96, "modulation": "16qam"}
FRAME_SYMBOLS = (128 + 256) // 4
DATA = b"two whole payloads, and a rest"


def sent(data, **settings):
    """The items and tags that a stream of bytes gives."""
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    transmitter = Transmitter(stream=True, **settings)
    graph.connect(blocks.vector_source_b(list(data)), transmitter, sink)
    graph.run()
    return np.array(sink.data()), [(tag.offset, pmt.to_python(tag.value)) for tag in sink.tags()]


class BurstsTest(unittest.TestCase):
    def test_frames_that_wait_share_one_lead_in_and_tail_and_decode_on_any_carrier(self):
        items, _ = sent(DATA, **LINK)
        self.assertEqual(256 + 3 * FRAME_SYMBOLS + 128, len(items))
        self.assertEqual([1, -1] * 128, list(items[:256]))
        self.assertEqual([0] * 128, list(items[-128:]))
        turned = 0.02 * items * np.exp(2j * np.pi * (0.3 + 0.03 * np.arange(len(items))))
        graph, store = gr.top_block(), blocks.message_debug()
        receiver = Receiver(symbols=True, max_offset=0.04, overload="wait", deadline="off", **LINK)
        graph.connect(blocks.vector_source_c(turned), receiver)
        graph.msg_connect(receiver, "pdus", store, "store")
        graph.run()
        pdus = [pmt.to_python(store.get_message(i)) for i in range(store.num_messages())]
        self.assertEqual([DATA[:11], DATA[11:22], DATA[22:]], [bytes(pdu[1]) for pdu in pdus])
        self.assertEqual([88, 88, 64], [pdu[0]["payload_bits"] for pdu in pdus])
        np.testing.assert_allclose([pdu[0]["carrier_offset"] for pdu in pdus], 0.03, atol=1e-4)

    def test_a_length_tag_counts_each_frames_own_lead_in_and_tail(self):
        items, tags = sent(DATA, lead_in=6, tail=4, length_tag="packet_len", **LINK)
        burst = 6 + FRAME_SYMBOLS + 4
        self.assertEqual([(0, burst), (burst, burst), (2 * burst, burst)], tags)
        for row in items.reshape(3, burst):
            self.assertEqual([1, -1] * 3 + [0] * 4, [*row[:6], *row[-4:]])

    def test_frames_with_no_sync_word_stay_back_to_back(self):
        items, _ = sent(DATA[:24], lead_in=-1, tail=-1, preset="gnuradio", N=256, K=96)
        self.assertEqual(2 * 256, len(items))

    def test_a_link_with_no_marked_padding_gets_a_lead_in_only_when_asked(self):
        link = {"preset": "gnuradio", "N": 256, "K": 96, "sync_word": "0x1ACFFC1D"}
        self.assertEqual(32 + 256, len(sent(DATA[:12], **link)[0]))
        self.assertEqual(256 + 32 + 256, len(sent(DATA[:12], lead_in=-1, **link)[0]))


unittest.main()
