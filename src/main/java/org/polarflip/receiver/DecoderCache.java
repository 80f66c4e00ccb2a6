package org.polarflip.receiver;

import java.util.LinkedHashMap;
import java.util.Map;
import org.polarflip.decode.Decoder;
import org.polarflip.receiver.Footprint.WeighedDecoder;

/** One worker's decoders, bounded in bytes; those unused for longest make room. Not thread-safe. */
final class DecoderCache {
  /** Links come and go with frames' own sizes and with a new T, so even a large heap keeps few. */
  private static final int MAX_DECODERS = 64;

  private final Map<Link, WeighedDecoder> decoders = new LinkedHashMap<>(16, 0.75f, true);
  private final long maxBytes;
  private long bytes;

  DecoderCache(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  Decoder decoderFor(Link link) {
    WeighedDecoder kept = decoders.get(link);
    if (kept == null) {
      kept = Footprint.newDecoder(link);
      while (!decoders.isEmpty()
          && (bytes + kept.bytes() > maxBytes || decoders.size() >= MAX_DECODERS)) {
        discard(decoders.keySet().iterator().next());
      }
      decoders.put(link, kept);
      bytes += kept.bytes();
    }
    return kept.decoder();
  }

  void discard(Link link) {
    WeighedDecoder gone = decoders.remove(link);
    if (gone != null) {
      bytes -= gone.bytes();
    }
  }
}
