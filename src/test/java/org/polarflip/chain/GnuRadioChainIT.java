package org.polarflip.chain;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.polarflip.decode.Scheme;
import org.polarflip.link.LinkSpec;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

class GnuRadioChainIT {
  private static final String FLOWGRAPH =
      """
      from gnuradio import blocks, digital, fec, gr
      from gnuradio.fec import polar
      frozen = polar.load_frozen_bits_info(False, 'BEC', 256, 64, 0.0, 0)['positions']
      encoder = fec.polar_encoder.make(256, 64, [int(i) for i in frozen], %s, False)
      sink = blocks.vector_sink_b()
      graph = gr.top_block()
      graph.connect(
          blocks.vector_source_b(%s), blocks.unpack_k_bits_bb(8),
          fec.extended_encoder(encoder, 'none', '11011110'),
          digital.additive_scrambler_bb(0x8A, 0x7F, 7), sink)
      graph.run()
      print(list(sink.data()))
      """;

  @Test
  void frozenValuesPuncturingAndScramblingGiveGnuRadiosBits() throws Exception {
    Needs.pythonModule("gnuradio");
    int[] frozenValues = new Random(1).ints(192, 0, 2).toArray();
    byte[] payload = {17, 3, 99, 120, 64, 7, 45, 81};
    Scheme scheme =
        LinkSpec.ofPreset("gnuradio")
            .with("N", 256)
            .with("K", 64)
            .with("crc", "none")
            .with("frozen-values", frozenValues)
            .with("puncture", "11011110")
            .with("scrambler", "0x18a,0x7f")
            .scheme();
    float[] symbols = new float[scheme.frameLength()];
    scheme.newEncoder().encode(payload, symbols);
    List<Integer> bits =
        IntStream.range(0, symbols.length).mapToObj(i -> symbols[i] > 0 ? 1 : 0).toList();
    String script = FLOWGRAPH.formatted(Arrays.toString(frozenValues), Arrays.toString(payload));
    try (Child python = Child.start(Needs.PYTHON, "-c", script)) {
      assertEquals(0, python.awaitExit(), python.err());
      assertEquals(
          List.of(bits.toString()),
          python.out().lines().filter(line -> line.startsWith("[")).toList());
    }
  }
}
