package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.io.zmq.InputSettings;
import org.polarflip.io.zmq.SocketSource;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.receiver.Link;
import org.polarflip.testing.Child;
import org.polarflip.testing.Collector;
import org.polarflip.testing.Needs;
import org.polarflip.testing.Specs;
import org.polarflip.testing.TestData;

/** Joins each of GNU Radio's own sinks while it runs, knowing nothing but its address. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class GnuRadioSinksIT {
  private static Child sinks;

  @BeforeAll
  static void startSinks() {
    Needs.pythonModule("gnuradio");
    sinks = Child.start(Needs.PYTHON, "src/test/python/gnuradio_sinks.py");
  }

  @AfterAll
  static void stopSinks() throws IOException {
    if (sinks != null) {
      sinks.close();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "pub, a plain stream",
    "pub-keyed, under the key",
    "pub-vectors, vectors of 256",
    "push, a PUSH socket",
    "rep, a REP socket",
    "rep-vectors, vectors of 256",
    "pub-pdus, PDUs",
    "push-pdus, a PUSH socket",
    "rep-pdus, a REP socket"
  })
  void payloadsComeInTheOrderSent(String sink, String notice) throws IOException {
    Endpoint address = Endpoint.parse(sinks.awaitOut("(?m)^" + sink + " (\\S+)\\n").group(1));
    LinkSpec spec = Specs.of("--preset gnuradio -N 256 -K 128");
    Link link = spec.link();
    Collector out = new Collector();
    try (SocketSource source =
        new SocketSource(
            new Sockets(Security.NONE, line -> {}),
            InputSettings.of(address),
            FramingSettings.framer(FramingSettings.live(spec)))) {
      // A vector length shows only from the second message on.
      while (out.frames.size() < 30
          || (out.frames.size() < 3000 && !out.notices.toString().contains(notice))) {
        source.poll(out);
      }
    }
    List<String> sent = TestData.lines(TestData.capture("file-raw.payloads.hex"));
    List<String> payloads = out.payloads(link.newDecoder());
    assertTrue(payloads.size() >= out.frames.size() - 2, payloads.size() + " payloads");
    for (int i = 0; i < payloads.size(); i++) {
      assertEquals(sent.get((sent.indexOf(payloads.get(0)) + i) % sent.size()), payloads.get(i));
    }
    assertEquals(List.of(), out.malformed);
    assertTrue(out.notices.toString().contains(notice), out.notices::toString);
  }
}
