package org.polarflip.decode.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.polarflip.code.Bits;
import org.polarflip.code.ParityBit;
import org.polarflip.code.PolarCode;

/** List decoding as textbooks give it: bit by bit, with every LLR worked out anew. */
final class PlainListDecoder {
  private record Path(long[] u, double metric) {}

  private PlainListDecoder() {}

  /** The surviving code words, likeliest first. */
  static List<long[]> codeWords(PolarCode code, int listSize, double[] channel) {
    List<Path> paths = List.of(new Path(new long[Bits.longsFor(code.length())], 0));
    int[] information = code.infoPositions();
    for (int position = 0; position < code.length(); position++) {
      List<Path> next = new ArrayList<>();
      for (Path path : paths) {
        double llr = llr(channel, path.u(), 0, position);
        for (int bit = 0; bit < 2; bit++) {
          if (Arrays.binarySearch(information, position) >= 0
              || bit == frozenValue(code, path.u(), position)) {
            long[] u = path.u().clone();
            u[position >> 6] |= (long) bit << position;
            next.add(new Path(u, path.metric() + Math.max(0, bit == 0 ? -llr : llr)));
          }
        }
      }
      paths =
          next.stream().sorted(Comparator.comparingDouble(Path::metric)).limit(listSize).toList();
    }
    paths.forEach(path -> Bits.transform(path.u()));
    return paths.stream().map(Path::u).toList();
  }

  private static int frozenValue(PolarCode code, long[] u, int position) {
    for (ParityBit parity : code.parityBits()) {
      if (parity.position() == position) {
        return parity.sources().stream().mapToInt(source -> Bits.get(u, source)).sum() & 1;
      }
    }
    return 0;
  }

  private static double llr(double[] in, long[] u, int first, int position) {
    if (in.length == 1) {
      return in[0];
    }
    int half = in.length / 2;
    double[] out = new double[half];
    if (position < first + half) {
      Arrays.setAll(
          out,
          i ->
              Math.signum(in[i] * in[i + half])
                  * Math.min(Math.abs(in[i]), Math.abs(in[i + half])));
      return llr(out, u, first, position);
    }
    long[] left = new long[Bits.longsFor(half)];
    for (int i = 0; i < half; i++) {
      left[i >> 6] |= (long) Bits.get(u, first + i) << i;
    }
    Bits.transform(left);
    Arrays.setAll(out, i -> in[i + half] + (1 - 2 * Bits.get(left, i)) * in[i]);
    return llr(out, u, first + half, position);
  }
}
