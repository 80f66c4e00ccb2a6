/**
 * The inner loops of the fast engine. Each class named {@code Simd...} has a scalar kernel that
 * defines its results, and that serves where there are no vectors.
 *
 * <p>Start with {@link Step}, one operation of an SC pass, and {@link Layout}, the memory that it
 * works on. Then read {@code ScalarSteps} beside {@code SimdSteps}. {@link ScalarKernels} is the
 * way in to all kernels, and {@link Simd} has the rules for writing a vector one.
 */
@Internal
@NullMarked
package org.polarflip.decode.vector.kernel;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
