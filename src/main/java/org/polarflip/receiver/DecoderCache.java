package org.polarflip.receiver;

import org.polarflip.decode.Decoder;
import org.polarflip.receiver.HeapEstimates.WeighedDecoder;
import org.polarflip.util.LruCache;

/** One worker's decoders, bounded in bytes; those unused for longest make room. Not thread-safe. */
final class DecoderCache {
  /** Links come and go with frames' own sizes and with a new T, so even a large heap keeps few. */
  private static final int MAX_DECODERS = 64;

  private final LruCache<Link, WeighedDecoder> decoders;

  DecoderCache(long maxBytes) {
    decoders = new LruCache<>(MAX_DECODERS, maxBytes, WeighedDecoder::bytes);
  }

  Decoder decoderFor(Link link) {
    return decoders.get(link, HeapEstimates::newDecoder).decoder();
  }

  void discard(Link link) {
    decoders.remove(link);
  }
}
