package org.polarflip.receiver.stats;

import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Status;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.Statistics;
import org.polarflip.receiver.Statistics.Input;

/**
 * The state of a link, with advice for the user. The worst state comes first. The thresholds are
 * round figures, which {@code DiagnosisTest} checks on simulated faults. Every command that gives
 * advice takes it from here, so that no two disagree.
 */
public enum Diagnosis {
  NO_RECEIVER("No statistics arrive. Is the receiver running, with this --out and the same keys?"),
  OVERLOADED(
      "Overloaded: frames are dropped or cut short. Add --workers, lower -T, or raise --deadline."),
  CARRIER_UNLOCKED(
      "The carrier is not locked: the symbols turn, or stand at an angle. Give --carrier search with the sender's --modulation, or run polarflip probe."),
  OFFSET_AT_LIMIT(
      "The carrier offset is at the edge of the search, or beyond it. Raise --max-offset, or tune closer."),
  WRONG_SETTINGS(
      "A strong signal fails its CRC: most likely a setting differs from the sender's. Run polarflip probe.",
      Counter.FRAMES_STRONG_FAILED),
  COMPLEX_INPUT(
      "Complex input, most likely: every other value is weak, as Q is in BPSK symbols. Give --complex real, or run polarflip probe.",
      Counter.FRAMES_COMPLEX),
  SLICED_INPUT(
      "Sliced input fails its CRC: hard or clipped bits hide the signal's strength. Run polarflip probe, or send soft values.",
      Counter.FRAMES_SLICED),
  ONE_SIDED_INPUT(
      "One-sided input fails its CRC, also about its midpoint. Run polarflip probe, or send signed soft values.",
      Counter.FRAMES_ONE_SIDED),
  UNREADABLE_INPUT("Messages arrive, but hold no usable frame. The receiver's log says why."),
  SENDER_GONE("The sender is gone. The receiver reconnects when it is back."),
  NO_SENDER(
      "No input: no sender has been reached. Start the flowgraph, and check --in and --in-bind."),
  NO_INPUT(
      "No input: no frame is found. Check that values are sent, and the sync word or tag. Symbols need their --modulation, and with no carrier loop --carrier search and a --max-offset that covers theirs."),
  IDLE_INPUT(
      "Idle input: frames hold a constant, a short pattern or a tone. Look for an idle sender, a DC offset or a carrier."),
  NOISE_ONLY(
      "Noise or a wrong setting: the frames look like noise. Check antenna, frequency and gain. If there is a signal, run polarflip probe."),
  WEAK_SIGNAL(
      "Weak signal or a wrong setting: most frames fail. Run polarflip probe. If the settings are right, improve the link or raise -T."),
  MISSED_SYNC(
      "The link is at its limit: many frames are lost because their sync word is missed. Send a longer one, or improve the signal."),
  INTERFERENCE(
      "The link is at its limit: many frames need rescue from interference. Look for pulses, impulses, a DC offset or fading."),
  CARRIER_SLIPS(
      "The link is at its limit: many frames need rescue from carrier slips. Look at the carrier loop's bandwidth."),
  LOW_MARGIN(
      "The link is at its limit: many frames need extra attempts against noise. A little less SNR will lose frames."),
  STOPPED("The receiver has stopped."),
  STARTING("Starting: it is too soon to expect frames."),
  DECODING("Decoding.");

  /**
   * A running receiver is judged over this much of its past, so that the diagnosis of a slow link
   * does not flicker.
   */
  public static final Duration WINDOW = Duration.ofSeconds(5);

  /**
   * Trouble is reported only once it has lasted this long, since a sender needs time to connect and
   * to send its first frame.
   */
  public static final Duration PATIENCE = Duration.ofSeconds(2);

  /** One frame in this many is too few to call a link working, and enough to call it overloaded. */
  private static final int FEW_ONE_IN = 100;

  /** With all its attempts, up to one frame in this many may pass a short CRC by chance. */
  private static final int CHANCE_ONE_IN = 10;

  /**
   * Failed frames with a symptom are taken for bursts amid noise if there are so many, and they are
   * one in {@link #BURST_ONE_IN}. Noise alone shows a symptom less often.
   */
  private static final int BURST_FRAMES = 16;

  private static final int BURST_ONE_IN = 50;

  /** A link is at its limit if one frame in this many needs rescue or is missed. */
  private static final int LIMIT_ONE_IN = 3;

  /** A disturbance is named as the cause if it was undone in one rescued frame in this many. */
  private static final int DISTURBED_ONE_IN = 5;

  /** Fewer such frames say nothing, however slow the link is. */
  private static final int LIMIT_FRAMES = 4;

  /**
   * The diagnoses that rest on {@link Symptoms}: the frames should have passed, or their form hides
   * whether they should.
   */
  private static final List<Diagnosis> WITH_SYMPTOM =
      Arrays.stream(values()).filter(diagnosis -> diagnosis.symptom != null).toList();

  private static final String PROBE = "polarflip probe";

  private final String text;
  private final @Nullable Counter symptom;

  Diagnosis(String text) {
    this(text, null);
  }

  Diagnosis(String text, @Nullable Counter symptom) {
    this.text = text;
    this.symptom = symptom;
  }

  /** Judges the frames of a whole run, whatever has become of its sender. */
  public static Diagnosis ofRun(Statistics totals) {
    return of(Input.UNKNOWN, totals::count, totals::count);
  }

  /** Judges a stretch of time, by how much the receiver's statuses and counters grew in it. */
  public static Diagnosis of(
      Input input, ToLongFunction<Status> statuses, ToLongFunction<Counter> counters) {
    if (input == Input.LOST) {
      return SENDER_GONE;
    }
    if (Arrays.stream(Status.values()).mapToLong(statuses).sum() > 0) {
      return ofFrames(statuses, counters);
    }
    long unusable =
        counters.applyAsLong(Counter.MALFORMED_MESSAGES)
            + counters.applyAsLong(Counter.FRAMES_SKIPPED);
    return unusable > 0 ? UNREADABLE_INPUT : input == Input.WAITING ? NO_SENDER : NO_INPUT;
  }

  private static Diagnosis ofFrames(
      ToLongFunction<Status> statuses, ToLongFunction<Counter> counters) {
    long ended = Arrays.stream(Status.values()).mapToLong(statuses).sum();
    long ok = statuses.applyAsLong(Status.OK);
    long dropped = statuses.applyAsLong(Status.DROPPED);
    long idle = counters.applyAsLong(Counter.FRAMES_IDLE);
    long carryingData = ended - dropped - idle;
    long suspects = WITH_SYMPTOM.stream().mapToLong(d -> d.frames(counters)).sum();
    boolean inBursts =
        suspects >= BURST_FRAMES
            && suspects * BURST_ONE_IN > carryingData
            && 2 * suspects > carryingData - statuses.applyAsLong(Status.NO_SIGNAL);
    boolean dominate = 2 * suspects > carryingData && (suspects >= BURST_FRAMES || suspects > idle);
    long okInFirstPass = ok - counters.applyAsLong(Counter.FRAMES_RESCUED);
    boolean fewPass = okInFirstPass * FEW_ONE_IN < suspects && ok * CHANCE_ONE_IN < suspects;
    // Frames that cannot pass spend the whole budget, so overload may be a mere symptom.
    long withSignal = carryingData - statuses.applyAsLong(Status.NO_SIGNAL);
    if (isCommon(counters.applyAsLong(Counter.FRAMES_UNLOCKED), withSignal, carryingData)) {
      return CARRIER_UNLOCKED;
    }
    if (isCommon(counters.applyAsLong(Counter.FRAMES_AT_MAX_OFFSET), withSignal, carryingData)) {
      return OFFSET_AT_LIMIT;
    }
    if (fewPass && (dominate || inBursts)) {
      return WITH_SYMPTOM.stream()
          .max(Comparator.comparingLong(d -> d.frames(counters)))
          .orElseThrow();
    }
    if (ok == 0 && idle > carryingData) {
      return IDLE_INPUT;
    }
    if ((dropped + statuses.applyAsLong(Status.DEADLINE)) * FEW_ONE_IN >= ended) {
      return OVERLOADED;
    }
    long failed = statuses.applyAsLong(Status.CRC_FAILED) - idle;
    if (ok == 0 && 2 * failed < ended) {
      return NOISE_ONLY;
    }
    return failed > ok ? WEAK_SIGNAL : ofWorkingLink(ok, counters);
  }

  /** A fault of the carrier lets some frames pass, so it is named even if it has no majority. */
  private static boolean isCommon(long frames, long withSignal, long carryingData) {
    return frames >= LIMIT_FRAMES
        && frames * LIMIT_ONE_IN >= withSignal
        && frames * BURST_ONE_IN > carryingData;
  }

  /** Failed frames play no part, since they may be noise between bursts or other users' frames. */
  private static Diagnosis ofWorkingLink(long ok, ToLongFunction<Counter> counters) {
    long missed = counters.applyAsLong(Counter.FRAMES_SYNC_MISSED);
    long rescued = counters.applyAsLong(Counter.FRAMES_RESCUED);
    if (missed + rescued < LIMIT_FRAMES || (missed + rescued) * LIMIT_ONE_IN < ok + missed) {
      return DECODING;
    }
    if (missed > rescued) {
      return MISSED_SYNC;
    }
    // Flips and lists save many disturbed frames too, so a disturbance need not have the majority.
    long level = counters.applyAsLong(Counter.FRAMES_RESCUED_BY_LEVEL);
    long slip = counters.applyAsLong(Counter.FRAMES_RESCUED_BY_SLIP);
    if (Math.max(level, slip) * DISTURBED_ONE_IN < rescued) {
      return LOW_MARGIN;
    }
    return level >= slip ? INTERFERENCE : CARRIER_SLIPS;
  }

  private long frames(ToLongFunction<Counter> counters) {
    return symptom == null ? 0 : counters.applyAsLong(symptom);
  }

  /** Its name in JSON and metrics. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** What it is, and what to do. */
  public String text() {
    return text;
  }

  /** Whether its advice is to search for the settings. */
  public boolean pointsToProbe() {
    return text.contains(PROBE);
  }

  /** The text for a user who has already run {@code probe}. */
  public String textWithoutProbe() {
    return Arrays.stream(text.split("(?<=\\.) "))
        .filter(sentence -> !sentence.contains(PROBE))
        .collect(Collectors.joining(" "));
  }
}
