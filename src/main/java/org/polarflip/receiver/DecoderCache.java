package org.polarflip.receiver;

import org.polarflip.decode.Decoder;
import org.polarflip.receiver.HeapEstimates.SizedDecoder;
import org.polarflip.util.LruCache;

/**
 * One worker's decoders, one for each link. When they take too many bytes, the least recently used
 * one is dropped. Not thread-safe.
 */
final class DecoderCache {
  /**
   * A round bound. A frame with its own sizes or a new T makes a new link, so a large heap would
   * otherwise fill with decoders that are never used again.
   */
  private static final int MAX_DECODERS = 64;

  private final LruCache<Link, SizedDecoder> decoders;

  DecoderCache(long maxBytes) {
    decoders = new LruCache<>(MAX_DECODERS, maxBytes, SizedDecoder::bytes);
  }

  Decoder decoderFor(Link link) {
    return decoders.get(link, HeapEstimates::newDecoder).decoder();
  }

  void discard(Link link) {
    decoders.remove(link);
  }
}
