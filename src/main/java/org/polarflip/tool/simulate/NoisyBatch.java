package org.polarflip.tool.simulate;

import org.polarflip.code.Bits;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Job;

/**
 * Some frames as sent and as received. All decoders of a run get the same ones. Each thread needs
 * its own.
 */
public final class NoisyBatch {
  public final byte[][] payloads;
  public final float[][] symbols;

  /** All zeros where the channel gives complex symbols, and no LLRs. */
  public final float[][] llrs;

  /** Those symbols, as I and Q in turn. */
  private final float[][] complexSymbols;

  private final Point point;
  private final Encoder encoder;
  private final RandomSource random;
  private final float llrMean;
  private final float[] scratch;
  private int size;
  private long serial;

  public NoisyBatch(Point point, int capacity) {
    int length = point.scheme().frameLength();
    this.point = point;
    payloads = new byte[capacity][Bits.bytesFor(point.scheme().payloadBits())];
    symbols = new float[capacity][length];
    llrs = new float[capacity][length];
    SymbolChannel complex = point.channel().symbols();
    complexSymbols = new float[capacity][complex == null ? 0 : 2 * complex.symbols(length)];
    encoder = point.scheme().newEncoder();
    random = point.newRandom();
    llrMean = point.llrMean();
    scratch = new float[2 * ((length + 1) / point.channel().bitsPerSymbol())];
  }

  /** Makes frames of a shard, by their numbers within it. */
  public void fill(Shard shard, long first, int count) {
    for (int i = 0; i < count; i++) {
      random.jumpToFrame(shard.frame(first + i));
      random.payload(payloads[i], point.scheme().payloadBits());
      encoder.encode(payloads[i], symbols[i]);
      Channel channel = point.channel();
      SymbolChannel complex = channel.symbols();
      if (complex == null) {
        channel.transmit(symbols[i], llrMean, random, scratch, llrs[i]);
      } else {
        // True LLRs have a mean of 4 Es/N0.
        complex.transmit(symbols[i], llrMean / 4, channel.disturbance(), random, complexSymbols[i]);
      }
    }
    size = count;
    serial++;
  }

  /** Gives a job a frame as it was received. */
  public void load(int frame, Job job) {
    if (point.channel().symbols() == null) {
      job.input(llrs[frame], 0);
    } else {
      job.inputSymbols(complexSymbols[frame], 0, complexSymbols[frame].length / 2);
    }
  }

  public int size() {
    return size;
  }

  public int capacity() {
    return llrs.length;
  }

  /** A number that changes whenever the frames do, as a key for results that decoders share. */
  public long serial() {
    return serial;
  }
}
