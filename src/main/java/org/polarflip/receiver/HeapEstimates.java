package org.polarflip.receiver;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Map;
import org.polarflip.Internal;
import org.polarflip.decode.Decoder;
import org.polarflip.frame.MetadataSize;
import org.polarflip.util.BufferPool;

/** Estimates of heap use, from which the receiver's bounds are kept in bytes. */
@Internal
public final class HeapEstimates {
  static final long RESULT_BYTES = 512;

  private static final long FRAME_BYTES = 160;

  /** For a JVM that does not count what a thread allocates: about the vector engine's most. */
  private static final long DECODER_BYTES_PER_BIT = 2000;

  public record WeighedDecoder(Decoder decoder, long bytes) {}

  private HeapEstimates() {}

  /** Makes a decoder take all its scratch space at once, and measures that, for any engine. */
  public static WeighedDecoder newDecoder(Link link) {
    long before = allocatedBytes();
    Decoder decoder = link.newDecoder();
    decoder.reserveLists(0);
    long guess = DECODER_BYTES_PER_BIT * link.scheme().code().length();
    return new WeighedDecoder(decoder, before < 0 ? guess : allocatedBytes() - before);
  }

  static long ofDecoder(Link link) {
    long withClassLoading = newDecoder(link).bytes();
    return Math.min(withClassLoading, newDecoder(link).bytes());
  }

  /** By the calling thread since it started; negative if the JVM does not count. */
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
