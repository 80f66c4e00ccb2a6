package org.polarflip.receiver;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Map;
import org.polarflip.decode.Decoder;
import org.polarflip.frame.MetadataSize;
import org.polarflip.util.BufferPool;

/** Estimates of heap use, from which the receiver's bounds are kept in bytes. */
final class HeapEstimates {
  /** A round allowance for a result and its formatted forms, without payload and metadata. */
  static final long RESULT_BYTES = 512;

  /** A round allowance for the objects around a queued frame's values. */
  private static final long FRAME_BYTES = 160;

  /**
   * About the most that the vector engine takes for each code bit. It is used only on a JVM that
   * does not count what a thread allocates.
   */
  private static final long DECODER_BYTES_PER_BIT = 2000;

  record SizedDecoder(Decoder decoder, long bytes) {}

  private HeapEstimates() {}

  /** Makes a decoder with all its scratch space, and measures what that allocates. */
  static SizedDecoder newDecoder(Link link) {
    long before = allocatedBytes();
    Decoder decoder = link.newDecoder();
    decoder.reserveLists(0);
    long guess = DECODER_BYTES_PER_BIT * link.scheme().code().length();
    return new SizedDecoder(decoder, before < 0 ? guess : allocatedBytes() - before);
  }

  /** Measures twice, because the first decoder of its kind also loads classes. */
  static long ofDecoder(Link link) {
    long withClassLoading = newDecoder(link).bytes();
    return Math.min(withClassLoading, newDecoder(link).bytes());
  }

  /** The bytes that the calling thread has allocated so far; negative if the JVM does not count. */
  static long allocatedBytes() {
    return ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
            && threads.isThreadAllocatedMemorySupported()
        ? threads.getCurrentThreadAllocatedBytes()
        : -1;
  }

  static long ofFrame(int values) {
    return FRAME_BYTES + (long) Float.BYTES * BufferPool.capacityFor(values);
  }

  static long ofMetadata(Map<String, Object> metadata) {
    return metadata.isEmpty() ? 0 : MetadataSize.of(metadata);
  }
}
