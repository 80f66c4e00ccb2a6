package org.polarflip.nr;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Moves bits between payloads, in which the first bit is the highest. */
final class PayloadBits {
  private static final VarHandle INT_AT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private PayloadBits() {}

  /** The first 32 bits. */
  static int firstInt(byte[] payload) {
    return (int) INT_AT.get(payload, 0);
  }

  static void setFirstInt(byte[] payload, int bits) {
    INT_AT.set(payload, 0, bits);
  }

  /** Copies bits into a stretch that holds zeros. */
  static void add(byte[] from, int fromBit, byte[] to, int toBit, int count) {
    int done = 0;
    while (done < count) {
      int source = fromBit + done;
      int target = toBit + done;
      int step = Math.min(count - done, Byte.SIZE - Math.max(source & 7, target & 7));
      int bits = from[source >> 3] << (source & 7) & 0xFF & 0xFF00 >> step;
      to[target >> 3] |= (byte) (bits >> (target & 7));
      done += step;
    }
  }

  static boolean allZero(byte[] payload, int fromBit, int toBit) {
    for (int bit = fromBit; bit < toBit; bit++) {
      if ((payload[bit >> 3] << (bit & 7) & 0x80) != 0) {
        return false;
      }
    }
    return true;
  }
}
