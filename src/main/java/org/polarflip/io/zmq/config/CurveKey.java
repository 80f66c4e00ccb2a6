package org.polarflip.io.zmq.config;

import java.util.Arrays;
import org.zeromq.ZMQ;

/** A CURVE key, public or secret. It does not show itself in {@link #toString}. */
public final class CurveKey {
  private static final String Z85_DIGITS =
      "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#";
  private static final int GROUP = 5;

  /** One party's two keys. */
  public record Pair(CurveKey publicKey, CurveKey secretKey) {
    /** New keys, from the system's secure random source. */
    public static Pair generate() {
      ZMQ.Curve.KeyPair keys = ZMQ.Curve.generateKeyPair();
      return new Pair(of(keys.publicKey), of(keys.secretKey));
    }
  }

  private final byte[] bytes;

  public CurveKey(byte[] bytes) {
    this.bytes = bytes.clone();
  }

  /** Whether text is a key: 40 characters of Z85, each five of which stand for 32 bits. */
  public static boolean isKey(String text) {
    if (text.length() != ZMQ.Curve.KEY_SIZE_Z85) {
      return false;
    }
    long group = 0;
    for (int i = 0; i < text.length(); i++) {
      int digit = Z85_DIGITS.indexOf(text.charAt(i));
      group = (i % GROUP == 0 ? 0 : group * Z85_DIGITS.length()) + digit;
      if (digit < 0 || group >>> Integer.SIZE != 0) {
        return false;
      }
    }
    return true;
  }

  public static CurveKey of(String z85) {
    if (!isKey(z85)) {
      throw new IllegalArgumentException("a CURVE key is 40 characters of Z85");
    }
    return new CurveKey(ZMQ.Curve.z85Decode(z85));
  }

  public String z85() {
    return ZMQ.Curve.z85Encode(bytes);
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof CurveKey key && Arrays.equals(bytes, key.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return "CURVE key";
  }
}
