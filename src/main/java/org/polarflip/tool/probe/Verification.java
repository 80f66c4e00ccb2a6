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
   *
   * @param patience the receiver gives up if none of so many frames is good
   */
  static Optional<Verification> of(
      ProbeInput input, LinkSpec beneath, LinkSpec flags, long patience) {
    LinkSpec link = beneath.overriddenBy(flags);
    CrcEvidence evidence = new CrcEvidence();
    long[] seen = {0};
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
                seen[0] += results.size();
                if (evidence.count() >= ENOUGH_FRAMES
                    || (evidence.count() == 0 && seen[0] >= patience)) {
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

  /** Whether clearly more frames decode: a tenth more of the input, or of those that were cut. */
  boolean beats(Verification other) {
    return Math.min(ok(), other.ok()) >= ENOUGH_FRAMES
        ? 10 * ok() * other.frames() > 11 * other.ok() * frames()
        : 10 * ok() > 11 * other.ok();
  }

  /** Whether nine in ten frames decode. */
  boolean decodesNearlyAll() {
    return 10 * ok() >= 9 * frames();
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
