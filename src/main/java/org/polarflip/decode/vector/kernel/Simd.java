package org.polarflip.decode.vector.kernel;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The one vector width of this JVM, and the rules that all vector kernels keep.
 *
 * <ul>
 *   <li>They use only lane-wise arithmetic, shifts and reinterpretation, which every width compiles
 *       well: no masks or narrowing, and no shuffles but those of bytes in {@link SimdLookups}.
 *       Reductions are fine too. {@code VectorWidthIT} finds any other operation, because it
 *       allocates. On an x86 without AVX, JDK 25 allocates for the shuffles as well.
 *   <li>They mask their indices with {@link Layout#bounded}.
 *   <li>No kernel passes a vector to a method of ours, even where that means writing a formula
 *       twice. The JIT does not always inline such a call, and then every vector becomes a heap
 *       object.
 *   <li>Their classes' names begin with {@code Simd}, because the JIT flags in {@code jvm.options}
 *       and in the launcher match them by that name.
 * </ul>
 */
public final class Simd {
  private static final VectorShape SHAPE =
      ByteVector.SPECIES_PREFERRED.length() > Layout.MAX_VECTOR_BYTES
          ? VectorShape.S_512_BIT
          : ByteVector.SPECIES_PREFERRED.vectorShape();

  static final VectorSpecies<Byte> BYTES = VectorSpecies.of(byte.class, SHAPE);
  static final VectorSpecies<Short> SHORTS = VectorSpecies.of(short.class, SHAPE);
  static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, SHAPE);
  static final VectorSpecies<Long> LONGS = VectorSpecies.of(long.class, SHAPE);
  static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, SHAPE);

  /** Bytes in a vector. */
  public static final int WIDTH = BYTES.length();

  private Simd() {}
}
