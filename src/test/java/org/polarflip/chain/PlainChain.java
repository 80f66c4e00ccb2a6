package org.polarflip.chain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;

/** A random link, sent and received one bit at a time as the manual describes it. */
final class PlainChain {
  static final int CRC_BITS = 16;

  final int length;
  final int payloadBits;
  final int[] positions;
  final int[] map;
  private final int unshortened;
  private final int[] frozenValues;
  private final int[] scrambler;
  private final int[] whitening;
  private final boolean reversed;
  private final boolean positiveIsOne;

  PlainChain(Random random) {
    length = 64 << random.nextInt(4);
    payloadBits = 8 + random.nextInt(length / 8);
    reversed = random.nextBoolean();
    positiveIsOne = random.nextBoolean();
    unshortened = length - (random.nextBoolean() ? random.nextInt(length / 4) : 0);
    int punctured = random.nextBoolean() ? random.nextInt(length / 16) : 0;
    List<Integer> sent = new ArrayList<>(IntStream.range(punctured, unshortened).boxed().toList());
    for (int repeats = random.nextBoolean() ? random.nextInt(length) : 0; repeats > 0; repeats--) {
      sent.add(random.nextInt(punctured, unshortened));
    }
    if (random.nextInt(4) > 0) {
      Collections.shuffle(sent, random);
    }
    map = sent.stream().mapToInt(i -> i).toArray();
    int[] usable =
        Arrays.stream(Construction.nrSequence(length)).filter(i -> i < unshortened).toArray();
    List<Integer> strongest =
        new ArrayList<>(
            Arrays.stream(usable).skip(usable.length - payloadBits - CRC_BITS).boxed().toList());
    Collections.shuffle(strongest, random);
    positions = strongest.stream().mapToInt(i -> i).toArray();
    frozenValues = bitsOrZeros(random, length - positions.length);
    scrambler = bitsOrZeros(random, map.length);
    whitening = bitsOrZeros(random, payloadBits);
  }

  private static int[] bitsOrZeros(Random random, int count) {
    return random.ints(count, 0, random.nextInt(3) == 0 ? 1 : 2).toArray();
  }

  /** Keyed as in a profile. */
  Map<String, Object> settings() {
    int shift = Integer.numberOfLeadingZeros(length) + 1;
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("N", length);
    settings.put("info-set", positions);
    settings.put("fill-order", "listed");
    settings.put("frozen-values", frozenValues);
    settings.put("bit-order", reversed ? "reversed" : "natural");
    settings.put(
        "position-map",
        Arrays.stream(map).map(i -> reversed ? Integer.reverse(i) >>> shift : i).toArray());
    settings.put("scrambler", scrambler);
    settings.put("whitening", whitening);
    settings.put("positive", positiveIsOne ? "one" : "zero");
    return settings;
  }

  float[] encode(byte[] payload) {
    int[] u = frozenBits();
    byte[] whitened = payload.clone();
    for (int i = 0; i < payloadBits; i++) {
      whitened[i / 8] ^= (byte) (whitening[i] << (7 - i % 8));
      u[positions[i]] = whitened[i / 8] >> (7 - i % 8) & 1;
    }
    long crc = Crc.CRC16.compute(whitened, payloadBits);
    for (int i = 0; i < CRC_BITS; i++) {
      u[positions[payloadBits + i]] = (int) (crc >> (CRC_BITS - 1 - i)) & 1;
    }
    float[] symbols = new float[map.length];
    for (int i = 0; i < map.length; i++) {
      symbols[i] = sign(i, codeBit(u, map[i]));
    }
    return symbols;
  }

  /** The LLRs of the code word that the same message gives with frozen bits 0, positive for 0. */
  float[] recover(float[] frame) {
    int[] u = frozenBits();
    float[] llrs = new float[length];
    Arrays.fill(llrs, unshortened, length, 1e6f);
    for (int i = 0; i < map.length; i++) {
      llrs[map[i]] += frame[i] * sign(i, codeBit(u, map[i]));
    }
    return llrs;
  }

  /** From the decisions for u. */
  byte[] payload(int[] u) {
    byte[] payload = new byte[(payloadBits + 7) / 8];
    for (int i = 0; i < payloadBits; i++) {
      payload[i / 8] |= (byte) ((u[positions[i]] ^ whitening[i]) << (7 - i % 8));
    }
    return payload;
  }

  private float sign(int index, int bit) {
    return ((bit ^ scrambler[index]) == 1) == positiveIsOne ? 1 : -1;
  }

  private int[] frozenBits() {
    int[] rising = Arrays.stream(positions).sorted().toArray();
    int[] u = new int[length];
    int next = 0;
    for (int i = 0; i < length; i++) {
      u[i] = Arrays.binarySearch(rising, i) < 0 ? frozenValues[next++] : 0;
    }
    return u;
  }

  private static int codeBit(int[] u, int index) {
    int sum = 0;
    for (int i = index; i < u.length; i = (i + 1) | index) {
      sum ^= u[i];
    }
    return sum;
  }
}
