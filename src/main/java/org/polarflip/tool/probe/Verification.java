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
 * The result of running a real receiver on the input, under exactly the flags that would be
 * printed.
 *
 * @param certain whether chance cannot explain the frames that decoded
 */
record Verification(LinkSpec flags, Statistics totals, boolean certain, double checkBits) {
  /** The receiver stops after this many good frames, since more would add no certainty. */
  private static final int ENOUGH_FRAMES = 64;

  /**
   * Decodes with flags that override the settings beneath them; empty if a receiver would refuse
   * them.
   */
  static Optional<Verification> of(ProbeInput input, LinkSpec beneath, LinkSpec flags) {
    LinkSpec link = beneath.overriddenBy(flags);
    CrcEvidence evidence = new CrcEvidence();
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
                results.stream().map(FrameResult::payload).forEach(evidence::add);
                if (evidence.count() >= ENOUGH_FRAMES) {
                  receiver.stop();
                }
              });
      double checkBits = link.scheme().checkBits(Map.of());
      long checks = totals.count(Counter.FRAMES_IN) + totals.count(Counter.EXTRA_ATTEMPTS);
      boolean certain = evidence.isBeyondChance(checkBits, Math.toIntExact(2 * checks), 1);
      return Optional.of(new Verification(flags, totals, certain, checkBits));
    } catch (BadInputException refused) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A copy with the search's certainty, which allows for all the settings that were tried. */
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
