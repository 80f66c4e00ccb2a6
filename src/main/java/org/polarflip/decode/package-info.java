/**
 * The types that a program decodes with. A {@code Scheme} says how a payload becomes a frame, and
 * an {@code Engine} how a polar code is decoded. Together they give a {@code Decoder}, which takes
 * each frame as a {@code Job}.
 */
@NullMarked
package org.polarflip.decode;

import org.jspecify.annotations.NullMarked;
