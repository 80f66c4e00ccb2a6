package org.polarflip;

/** Byte arrays that go round between threads, bounded in bytes. Thread-safe. */
@Internal
public final class SpareBytes {
  /** Larger arrays are rare, and are not kept. */
  public static final int LARGEST = 1 << 20;

  private static final int OVERHEAD_BYTES = 32;

  private final Spares<byte[]> arrays =
      new Spares<>(array -> array.length, array -> (long) array.length + OVERHEAD_BYTES);
  private final long maxBytes;

  public SpareBytes(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** An array of at least that size, with any content. */
  public byte[] take(int size) {
    if (size > LARGEST) {
      return new byte[size];
    }
    byte[] spare;
    synchronized (this) {
      spare = arrays.take(size);
    }
    return spare != null ? spare : new byte[Spares.capacityFor(size)];
  }

  /** Takes an array back. Nobody may touch it again. */
  public synchronized void put(byte[] array) {
    if (array.length <= LARGEST && array.length == Spares.capacityFor(array.length)) {
      arrays.put(array);
      arrays.trimTo(maxBytes);
    }
  }

  /** For an owner whose bound is shared with the arrays that are in use. */
  public synchronized void trimTo(long bytes) {
    arrays.trimTo(bytes);
  }
}
