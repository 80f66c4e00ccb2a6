/**
 * Numbers as text, as people and their programs save them. The text passes through these in turn:
 *
 * <ol>
 *   <li>{@link TextLines} cuts it into lines, and drops comments and program text.
 *   <li>{@link Tokenizer} cuts a line into cells.
 *   <li>{@link NumberText} skips the header, and reads the cells as numbers. Position files share
 *       the steps up to here.
 *   <li>{@link TextRecording} chooses the columns and the order of the soft values.
 * </ol>
 *
 * <p>Each of the other classes handles one way of writing numbers or tables.
 */
@Internal
@NullMarked
package org.polarflip.io.read.text;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
