package org.polarflip.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.polarflip.BadInputException;
import org.polarflip.Terminal;
import org.polarflip.decode.Scheme;
import org.polarflip.frame.SoftFrame;
import org.polarflip.nr.NrScheme;
import org.polarflip.nr.Numbers;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.LinkTable;

/**
 * The links of one receiver. A frame chooses one by name, and on a 5G link it may bring its own
 * sizes. RNTI, cell and SSB index need no plan, so frames that differ in them share batches.
 */
final class Links implements LinkTable {
  /** The most plans kept for sizes that frames brought; the least recently used one goes. */
  static final int MAX_PLANS = 64;

  private static final int MAX_SIZE = 1 << 20;
  private static final int SHOWN_CHARACTERS = 40;

  /** A link, and the flags from which it is planned at other sizes. */
  record Entry(Link link, LinkOptions options) {}

  private record Variant(String link, int payloadBits, int frameLength, int attemptCap) {}

  private final Map<String, Entry> entries;
  private final Entry usual;
  private final Map<Variant, Link> plans = new LinkedHashMap<>(2 * MAX_PLANS, 1, true);

  /** The default link has the empty name. */
  Links(Map<String, Entry> entries) {
    this.entries = entries;
    this.usual = Objects.requireNonNull(entries.get(""));
  }

  @Override
  public Link linkFor(SoftFrame frame) {
    Map<String, Object> metadata = frame.metadata();
    Entry entry =
        named(frame.link().isEmpty() ? metadata.getOrDefault("link", "").toString() : frame.link());
    Link link = entry.link();
    Scheme scheme = link.scheme();
    int payloadBits = size(metadata, "K", scheme.payloadBits());
    int frameLength = size(metadata, "E", scheme.frameLength());
    boolean resized = payloadBits != scheme.payloadBits() || frameLength != scheme.frameLength();
    if (resized && !(scheme instanceof NrScheme)) {
      throw new BadInputException(
          "a frame asks for K = %d and E = %d, but only 5G links take sizes from a frame; name a link with that code"
              .formatted(payloadBits, frameLength));
    }
    if (frame.length() != frameLength) {
      throw new BadInputException(
          "a frame has %d soft bits, but %s takes %d; correct the sender or the settings"
              .formatted(frame.length(), title(link), frameLength));
    }
    if (metadata.isEmpty() || !(scheme instanceof NrScheme nr)) {
      return link;
    }
    int attemptCap = entry.options().attemptCap(nr, metadata);
    if (!resized && attemptCap == entry.options().attemptCap(nr, Map.of())) {
      return link;
    }
    Variant variant = new Variant(link.name(), payloadBits, frameLength, attemptCap);
    Link planned = plans.get(variant);
    if (planned == null) {
      planned = entry.options().plan(link.name(), nr.resized(payloadBits, frameLength), metadata);
      plans.put(variant, planned);
      if (plans.size() > MAX_PLANS) {
        plans.remove(plans.keySet().iterator().next());
      }
    }
    return planned;
  }

  private Entry named(String name) {
    Entry entry = name.isEmpty() ? usual : entries.get(name);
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
    return value == null ? otherwise : Numbers.upTo(MAX_SIZE, "a frame's " + key, value);
  }

  private static String title(Link link) {
    return link.name().isEmpty() ? "its link" : "link '" + Terminal.safe(link.name()) + "'";
  }
}
