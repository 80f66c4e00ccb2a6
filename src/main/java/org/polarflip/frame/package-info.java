/**
 * Cuts a stream of soft values into frames.
 *
 * <p>A source gives each {@link SoftFrame} to a {@link FrameIntake}. For a stream it uses a {@link
 * Framer}, which is the place to start reading. That converts each {@link SampleType} and complex
 * symbols into soft values, keeps them in a {@code StreamWindow}, and leaves the cutting to one of
 * the classes named {@code ...Finder}. {@link Metadata}, {@link Complex}, {@link Unsigned} and
 * {@link Nil} describe a sender's tags.
 */
@NullMarked
package org.polarflip.frame;

import org.jspecify.annotations.NullMarked;
