package org.polarflip.receiver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.decode.RescuedBy;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.ResultFormats;
import org.polarflip.io.format.ResultMessages;
import org.polarflip.proto.v1.Frame;
import org.polarflip.receiver.stats.Summary;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.Specs;

class RescueReportTest {
  @Test
  void resultsCountersAndTheLogReportThatTheLoopSlips() throws IOException {
    Link link = Specs.of("-N 256 -K 128").link();
    NoisyFrames air = new NoisyFrames(link.scheme(), 8, 1);
    List<SoftFrame> frames = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      float[] values = air.next().llrs();
      for (int j = 100; i < 3 && j < values.length; j++) {
        values[j] = -values[j];
      }
      frames.add(new SoftFrame(values));
    }
    List<String> log = new ArrayList<>();
    Fixtures.Collector sink = new Fixtures.Collector();
    Receiver receiver = Receiver.builder(link).workers(1).log(log::add).build();
    receiver.run(Fixtures.source(frames, 4), sink);

    List<FrameResult> results = sink.results;
    assertEquals(RescuedBy.SLIP, results.get(0).rescuedBy());
    String text = new String(ResultFormats.text(results), StandardCharsets.UTF_8);
    String json = new String(ResultFormats.jsonLines(false).bytes(results), StandardCharsets.UTF_8);
    assertEquals(3, text.lines().filter(line -> line.endsWith(" rescued_by=slip")).count());
    assertEquals(3, json.lines().filter(line -> line.contains("\"rescued_by\"")).count());
    Frame first =
        Frame.parseDelimitedFrom(new ByteArrayInputStream(ResultMessages.delimited(results)));
    assertEquals("slip", first.getStats().getRescuedBy());
    assertEquals(3, ResultMessages.statistics(receiver.statistics()).getFramesRescuedBySlip());
    assertTrue(Summary.lines(receiver.statistics()).get(0).contains("3 by slip hypotheses"));
    assertTrue(log.toString().contains("the carrier loop slips"), log.toString());
  }
}
