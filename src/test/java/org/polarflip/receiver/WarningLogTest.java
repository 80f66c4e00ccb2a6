package org.polarflip.receiver;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.stats.Diagnosis;

class WarningLogTest {
  private final List<String> log = new ArrayList<>();
  private final List<Throwable> traces = new ArrayList<>();
  private final SoftFrame frame = Fixtures.clean(1).get(0);

  private Statistics run(Link link, Consumer<FrameIntake> input) throws IOException {
    return Receiver.builder(link)
        .workers(1)
        .log(log::add)
        .traces(traces::add)
        .build()
        .run(
            intake -> {
              input.accept(intake);
              return false;
            },
            results -> {});
  }

  @Test
  void noNumberOfKindsSilencesTheNextOrRepeatsAFrequentOne() throws IOException {
    run(
        Fixtures.LINK,
        intake -> {
          for (int kind = 0; kind < 5000; kind++) {
            intake.notice("file " + kind, "new");
            intake.notice("frequent", "again");
          }
        });

    assertEquals(5001, log.indexOf(Diagnosis.NO_INPUT.text()));
  }

  @Test
  void aDecodersFaultKeepsItsStackTrace() throws IOException {
    RuntimeException fault = new IllegalStateException("broken");
    Link link =
        Fixtures.hooked(
            "",
            Fixtures.SMALL,
            1,
            jobs -> {
              throw fault;
            });
    run(link, intake -> List.of(frame, frame).forEach(intake::frame));

    assertEquals(List.of(fault), traces);
  }

  @Test
  void eachLostConnectionIsALineAndOneGapWithTheJumpThatFollowsIt() throws IOException {
    Statistics totals =
        run(
            Fixtures.LINK,
            intake -> {
              intake.connectionLost("it broke");
              intake.gap(64);
              intake.connectionLost("it broke");
              intake.frame(frame);
              intake.gap(6);
            });

    assertEquals(3, totals.count(Counter.GAPS));
    assertEquals(70, totals.count(Counter.GAP_VALUES));
    assertEquals(2, log.stream().filter(line -> line.startsWith("it broke")).count());
  }
}
