package org.polarflip.chain;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.BlockEncoder;
import org.polarflip.code.Encoder;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PolarEncoder;
import org.polarflip.code.PositionMap;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.DcRemoval;
import org.polarflip.decode.rescue.RescueDecoder;

/** One code word, sent through a position map and a scrambler. Immutable. */
public final class MappedScheme implements Scheme {
  private final PolarCode code;
  private final PositionMap map;
  private final @Nullable Scrambling scrambling;

  /**
   * Frozen bits that are not 0 add one fixed pattern to every code word, so they join the
   * scrambler.
   *
   * @param code built {@link PolarCode.Builder#sentThrough through} the map
   * @param scrambler a bit for each value of the frame
   * @param frozenOnes the frozen positions of u that hold a 1
   */
  public MappedScheme(PolarCode code, PositionMap map, int[] scrambler, int[] frozenOnes) {
    this.code = code;
    this.map = map;
    long[] offset = new PolarEncoder(code).offsetOfFrozenOnes(frozenOnes);
    int[] added = new int[map.frameLength()];
    Arrays.setAll(added, i -> scrambler[i] ^ Bits.get(offset, map.codeBit(i)));
    scrambling = Arrays.stream(added).anyMatch(bit -> bit != 0) ? new Scrambling(added) : null;
  }

  @Override
  public int frameLength() {
    return map.frameLength();
  }

  @Override
  public int payloadBits() {
    return code.payloadBits();
  }

  @Override
  public PolarCode code() {
    return code;
  }

  @Override
  public Encoder newEncoder() {
    BlockEncoder encoder = new BlockEncoder(code, map);
    return (payload, symbols) -> {
      encoder.encode(payload, 0, symbols, 0);
      if (scrambling != null) {
        scrambling.apply(symbols);
      }
    };
  }

  @Override
  public Supplier<Decoder> plan(Engine engine, DecoderSettings settings) {
    Supplier<Decoder> inner = engine.plan(code, BothPolarities.forEngine(code, settings));
    Supplier<Decoder> mapped =
        () -> new MappedDecoder(code, map, scrambling, settings.guard(), inner.get());
    Supplier<Decoder> whole = BothPolarities.around(this, settings, mapped);
    return RescueDecoder.around(this, engine, settings, DcRemoval.around(this, settings, whole));
  }

  @Override
  public String toString() {
    return code + ", sent as " + frameLength() + " values";
  }
}
