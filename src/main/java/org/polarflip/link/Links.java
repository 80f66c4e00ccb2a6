package org.polarflip.link;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.decode.Scheme;
import org.polarflip.frame.SoftFrame;
import org.polarflip.nr.NrScheme;
import org.polarflip.nr.WholeNumbers;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.LinkTable;
import org.polarflip.util.LruCache;
import org.polarflip.util.Terminal;

/**
 * The links of one receiver. A frame chooses one by name, and on a 5G link it may bring its own
 * sizes. RNTI, scrambling, cell and SSB index need no plan, so frames that differ in them share
 * batches.
 */
@Internal
public final class Links implements LinkTable {
  /** The most plans kept for sizes that frames brought; the least recently used one goes. */
  static final int MAX_PLANS = 64;

  private static final int MAX_SIZE = 1 << 20;
  private static final int SHOWN_CHARACTERS = 40;

  /**
   * A named link. It keeps the last T that it has worked out, since frames mostly ask for the same.
   */
  private static final class Entry {
    final Link link;
    final LinkSpec spec;
    final int defaultAttempts;
    private double lastCheckBits = Double.NaN;
    private int lastAttempts;

    Entry(Link link, LinkSpec spec) {
      this.link = link;
      this.spec = spec;
      defaultAttempts = attemptsFor(Map.of());
    }

    int attemptsFor(Map<String, Object> metadata) {
      double checkBits = link.scheme().checkBits(metadata);
      if (checkBits != lastCheckBits) {
        lastAttempts = DecodingSettings.attempts(spec, link.engine(), checkBits);
        lastCheckBits = checkBits;
      }
      return lastAttempts;
    }
  }

  private record Variant(String link, int payloadBits, int frameLength, int attempts) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Entry unnamed;
  private final LruCache<Variant, Link> plans = new LruCache<>(MAX_PLANS);

  /** Plans every link now, so that a bad one is refused before any frame. */
  Links(LinkSpec spec) {
    unnamed = new Entry(spec.link(), spec);
    entries.put("", unnamed);
    spec.namedLinks()
        .forEach(
            (name, own) -> {
              LinkSpec whole = spec.forNamedLink(own);
              entries.put(name, about(name, () -> new Entry(whole.plan(name, Map.of()), whole)));
            });
  }

  /** Runs a step, and puts the link's name before the message of any BadInputException. */
  static <T> T about(String name, Supplier<T> step) {
    try {
      if (name.isEmpty()) {
        throw new BadInputException("frames without a name use the top-level settings; name it");
      }
      return step.get();
    } catch (BadInputException e) {
      throw new BadInputException(title(name) + ": " + e.getMessage(), e);
    }
  }

  static String title(String name) {
    return "link '" + Terminal.safe(name) + "'";
  }

  @Override
  public List<Link> known() {
    return entries.values().stream().map(entry -> entry.link).toList();
  }

  @Override
  public Link linkFor(SoftFrame frame) {
    Map<String, Object> metadata = frame.metadata();
    Entry entry =
        named(frame.link().isEmpty() ? metadata.getOrDefault("link", "").toString() : frame.link());
    Link link = entry.link;
    Scheme scheme = link.scheme();
    int payloadBits = size(metadata, "K", scheme.payloadBits());
    int linkSentBits = scheme instanceof NrScheme nr ? nr.sentBits() : scheme.frameLength();
    int frameLength = size(metadata, "E", linkSentBits);
    boolean resized = payloadBits != scheme.payloadBits() || frameLength != linkSentBits;
    if (resized && !(scheme instanceof NrScheme)) {
      throw new BadInputException(
          "a frame asks for K = %d and E = %d, but only 5G links take sizes from a frame; name a link with that code"
              .formatted(payloadBits, frameLength));
    }
    if (metadata.isEmpty() || !(scheme instanceof NrScheme nr)) {
      link.checkLength(frame, scheme.frameLength());
      return link;
    }
    if (!nr.isRateRecovered()) {
      // A frame that is refused must not cost a plan.
      link.checkLength(frame, frameLength);
    }
    Link chosen = variant(entry, metadata, resized, payloadBits, frameLength);
    link.checkLength(frame, chosen.scheme().frameLength());
    return chosen;
  }

  private Link variant(
      Entry entry,
      Map<String, Object> metadata,
      boolean resized,
      int payloadBits,
      int frameLength) {
    Link link = entry.link;
    int attempts = entry.attemptsFor(metadata);
    if (!resized && attempts == entry.defaultAttempts) {
      return link;
    }
    return plans.get(
        new Variant(link.name(), payloadBits, frameLength, attempts),
        variant ->
            entry
                .spec
                .without(CodeSettings.LENGTH::equals)
                .set(CodeSettings.PAYLOAD_BITS, payloadBits)
                .set(CodeSettings.FRAME_LENGTH, frameLength)
                .plan(link.name(), metadata));
  }

  private Entry named(String name) {
    Entry entry = name.isEmpty() ? unnamed : entries.get(name);
    if (entry == null) {
      String known =
          entries.keySet().stream().skip(1).map(Terminal::safe).collect(Collectors.joining(", "));
      throw new BadInputException(
          "a frame is for the unknown link '%s'; %s"
              .formatted(
                  Terminal.safe(name, SHOWN_CHARACTERS),
                  known.isEmpty()
                      ? "add a [links.NAME] table to the profile"
                      : "the profile has " + known));
    }
    return entry;
  }

  private static int size(Map<String, Object> metadata, String key, int otherwise) {
    Object value = metadata.get(key);
    return value == null ? otherwise : WholeNumbers.upTo(MAX_SIZE, "a frame's " + key, value);
  }
}
