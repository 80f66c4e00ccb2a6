/**
 * The fast engine, and the only user of the Vector API. It decodes in 8-bit fixed point. A
 * <em>lane</em> is one byte of a vector, and holds one frame, one attempt at a frame, or one path
 * of a list.
 *
 * <p>Start with {@link VectorEngine} and {@code VectorDecoder}. Below them, {@code sc} has SC and
 * its flips, {@code list} has list decoding, and {@code kernel} has the inner loops of both. {@link
 * QuickStartEngine} serves commands that cannot wait for the kernels to be compiled.
 */
@NullMarked
package org.polarflip.decode.vector;

import org.jspecify.annotations.NullMarked;
