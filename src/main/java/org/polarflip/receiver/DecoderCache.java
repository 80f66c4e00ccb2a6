package org.polarflip.receiver;

import java.util.LinkedHashMap;
import java.util.Map;
import org.polarflip.decode.Decoder;

/** One worker's decoders; those unused for longest make room. Not thread-safe. */
final class DecoderCache {
  /** A decoder's scratch space grows with N and with T, so the bound is on their sum. */
  private static final long MAX_WEIGHT = 32_768;

  private static final int MIN_WEIGHT = 512;

  private final Map<Link, Decoder> decoders = new LinkedHashMap<>(16, 0.75f, true);
  private long weight;

  Decoder decoderFor(Link link) {
    Decoder decoder = decoders.get(link);
    if (decoder == null) {
      while (!decoders.isEmpty() && weight + weightOf(link) > MAX_WEIGHT) {
        discard(decoders.keySet().iterator().next());
      }
      decoder = link.newDecoder();
      decoders.put(link, decoder);
      weight += weightOf(link);
    }
    return decoder;
  }

  void discard(Link link) {
    if (decoders.remove(link) != null) {
      weight -= weightOf(link);
    }
  }

  private static long weightOf(Link link) {
    return Math.max(MIN_WEIGHT, link.scheme().code().length() + link.settings().attempts() / 4);
  }
}
