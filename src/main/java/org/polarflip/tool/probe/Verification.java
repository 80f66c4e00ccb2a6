package org.polarflip.tool.probe;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import org.polarflip.BadInputException;
import org.polarflip.decode.Status;
import org.polarflip.link.LinkSpec;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSource;
import org.polarflip.receiver.Receiver;
import org.polarflip.receiver.Statistics;
import org.polarflip.receiver.stats.Diagnosis;

/**
 * What a real receiver makes of the input under the very settings that would be printed.
 *
 * @param certain whether more than chance speaks for the settings
 */
record Verification(LinkSpec flags, Statistics totals, boolean certain, double checkBits) {
  /** More good frames than this prove nothing more. */
  private static final int ENOUGH_FRAMES = 64;

  /** Decodes under flags that override some settings; empty if a receiver would refuse them. */
  static Optional<Verification> of(ProbeInput input, LinkSpec beneath, LinkSpec flags) {
    LinkSpec link = beneath.overriddenBy(flags);
    CrcEvidence passes = new CrcEvidence();
    try (FrameSource source = input.openAgain(link)) {
      Receiver receiver =
          Receiver.builder(link.link())
              .links(link.links())
              .workers(1)
              .workersRead(true)
              .log(line -> {})
              .build();
      Statistics totals =
          receiver.run(
              source,
              results -> {
                results.stream().map(FrameResult::payload).forEach(passes::add);
                if (passes.count() >= ENOUGH_FRAMES) {
                  receiver.stop();
                }
              });
      double checkBits = link.scheme().checkBits(Map.of());
      long checks = totals.count(Counter.FRAMES_IN) + totals.count(Counter.EXTRA_ATTEMPTS);
      boolean certain = passes.isBeyondChance(checkBits, Math.toIntExact(2 * checks), 1);
      return Optional.of(new Verification(flags, totals, certain, checkBits));
    } catch (BadInputException refused) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same with the search's verdict, which has weighed all that was tried. */
  Verification withCertainty(boolean beyondChance) {
    return new Verification(flags, totals, beyondChance, checkBits);
  }

  long ok() {
    return totals.count(Status.OK);
  }

  long frames() {
    return totals.count(Counter.FRAMES_IN);
  }

  Diagnosis diagnosis() {
    return Diagnosis.ofRun(totals);
  }
}
