package org.polarflip.decode;

import java.util.OptionalDouble;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/** How hard a decoder tries and what it assumes of its input. Immutable. */
public final class DecoderSettings {
  /** The largest T. */
  public static final int MAX_ATTEMPTS = 50_000;

  /** The order limit that limits nothing. */
  public static final int ANY_ORDER = Integer.MAX_VALUE;

  /** The default T lets a frame that cannot be decoded pass the CRC at most once in 2^this. */
  private static final int SPARE_CHECK_BITS = 4;

  /** The default T of flips alone. Recordings rely on it. */
  private static final int FLIP_ATTEMPTS = 50;

  /** The default T with rescue: the first flips, a list of 64, and the hypotheses. */
  private static final int RESCUE_ATTEMPTS = 150;

  private int attempts;
  private boolean attemptsChosen;
  private Rescue rescue = Rescue.AUTO;
  private boolean qpsk;
  private int maxOrder = ANY_ORDER;
  private OptionalDouble alpha = OptionalDouble.empty();
  private OptionalDouble llrScale = OptionalDouble.empty();
  private OptionalDouble expectedEsN0Db = OptionalDouble.empty();
  private boolean guard = true;
  private boolean eitherPolarity;

  private DecoderSettings() {}

  /**
   * T = 150 or what a short CRC allows, any order, alpha and scale found automatically, the guard
   * and rescue on. Where rescue is off, the default T is 50.
   */
  public static DecoderSettings defaults() {
    return new DecoderSettings();
  }

  private DecoderSettings copy() {
    DecoderSettings copy = new DecoderSettings();
    copy.attempts = attempts;
    copy.attemptsChosen = attemptsChosen;
    copy.maxOrder = maxOrder;
    copy.rescue = rescue;
    copy.qpsk = qpsk;
    copy.alpha = alpha;
    copy.llrScale = llrScale;
    copy.expectedEsN0Db = expectedEsN0Db;
    copy.guard = guard;
    copy.eitherPolarity = eitherPolarity;
    return copy;
  }

  /** T: the most attempts after the first. 0 is plain SC. */
  public int attempts() {
    return attemptsChosen ? attempts : rescue().isOn() ? RESCUE_ATTEMPTS : FLIP_ATTEMPTS;
  }

  public DecoderSettings withAttempts(int attempts) {
    if (attempts < 0 || attempts > MAX_ATTEMPTS) {
      throw attemptsOutOfRange(Integer.toString(attempts));
    }
    DecoderSettings copy = copy();
    copy.attempts = attempts;
    copy.attemptsChosen = true;
    return copy;
  }

  @Internal
  public static BadInputException attemptsOutOfRange(String attempts) {
    return new BadInputException("T = " + attempts + " is out of range; use 0 to " + MAX_ATTEMPTS);
  }

  /** The most extra attempts that so many check bits can safely check. */
  @Internal
  public static int safeAttempts(double checkBits) {
    return Math.max(0, (int) StrictMath.pow(2, checkBits - SPARE_CHECK_BITS) - 1);
  }

  /** For an engine alone, which rescues nothing: a T of at most so many, unless T was chosen. */
  @Internal
  public DecoderSettings withDefaultAttemptsUpTo(int most) {
    return attemptsChosen ? this : withAttempts(Math.min(FLIP_ATTEMPTS, most));
  }

  /** These settings as they hold on an engine, where so many bits check a frame. */
  @Internal
  public DecoderSettings on(Engine engine, double checkBits) {
    boolean ownAlgorithm = engine instanceof ListEngine || !engine.servesListPasses();
    // With no CRC SC's code word always passes, and no attempt follows.
    DecoderSettings held = ownAlgorithm || checkBits == 0 ? withRescue(Rescue.OFF) : this;
    return attemptsChosen
        ? held
        : held.withAttempts(Math.min(held.attempts(), engine.safeAttempts(checkBits)));
  }

  /** What is tried besides flips: nothing under an order limit, or with T = 0. */
  @Internal
  public Rescue rescue() {
    return maxOrder != ANY_ORDER || (attemptsChosen && attempts == 0) ? Rescue.OFF : rescue;
  }

  /**
   * What a {@link Scheme}'s decoder may try besides flips, out of the same T.
   *
   * @param stages {@code auto}, {@code off} for the paper's algorithm, or some of {@code
   *     level,slip,list}
   */
  public DecoderSettings withRescue(String stages) {
    return withRescue(Rescue.parse(stages));
  }

  @Internal
  public DecoderSettings withRescue(Rescue rescue) {
    DecoderSettings copy = copy();
    copy.rescue = rescue;
    return copy;
  }

  /** Whether the values come in pairs of I and Q, so that the carrier may also slip by 90°. */
  public boolean qpsk() {
    return qpsk;
  }

  public DecoderSettings withQpsk(boolean qpsk) {
    DecoderSettings copy = copy();
    copy.qpsk = qpsk;
    return copy;
  }

  /** The most flips in one attempt. */
  public int maxOrder() {
    return maxOrder;
  }

  public DecoderSettings withMaxOrder(int maxOrder) {
    if (maxOrder < 1) {
      throw new BadInputException(
          "order limit " + maxOrder + " allows no flip; use 1 or more, or T = 0");
    }
    DecoderSettings copy = copy();
    copy.maxOrder = maxOrder;
    return copy;
  }

  /** The metric's parameter, which may be infinite; empty for the paper's model. */
  public OptionalDouble alpha() {
    return alpha;
  }

  public DecoderSettings withAlpha(double alpha) {
    if (!(alpha > 0)) {
      throw new BadInputException(
          "alpha " + alpha + " is not positive; use auto, inf or about 0.3");
    }
    DecoderSettings copy = copy();
    copy.alpha = OptionalDouble.of(alpha);
    return copy;
  }

  /** The factor from input to true LLR; empty to find it for each frame. */
  public OptionalDouble llrScale() {
    return llrScale;
  }

  public DecoderSettings withLlrScale(double llrScale) {
    if (!(llrScale >= 1e-30 && llrScale <= 1e30)) {
      throw new BadInputException(
          "LLR scale " + llrScale + " is out of range; use auto, or a factor from 1e-30 to 1e30");
    }
    DecoderSettings copy = copy();
    copy.llrScale = OptionalDouble.of(llrScale);
    return copy;
  }

  /**
   * The channel's Es/N0 for one soft value (true LLRs have a mean of 4 Es/N0), from which the
   * automatic alpha and scale follow; empty for the code's waterfall.
   */
  public OptionalDouble expectedEsN0Db() {
    return expectedEsN0Db;
  }

  public DecoderSettings withExpectedEsN0Db(double esN0Db) {
    if (!(Math.abs(esN0Db) <= 100)) {
      throw new BadInputException("Es/N0 " + esN0Db + " dB is out of range; use -100 to 100");
    }
    DecoderSettings copy = copy();
    copy.expectedEsN0Db = OptionalDouble.of(esN0Db);
    return copy;
  }

  /**
   * Whether CRC passes that silence, noise, an idle signal or another code word explain are
   * refused.
   */
  public boolean guard() {
    return guard;
  }

  public DecoderSettings withGuard(boolean guard) {
    DecoderSettings copy = copy();
    copy.guard = guard;
    return copy;
  }

  /** Whether an inverted frame decodes too. It doubles the CRC's chance passes. */
  public boolean eitherPolarity() {
    return eitherPolarity;
  }

  public DecoderSettings withEitherPolarity(boolean eitherPolarity) {
    DecoderSettings copy = copy();
    copy.eitherPolarity = eitherPolarity;
    return copy;
  }
}
