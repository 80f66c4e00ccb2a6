/**
 * The description of a link: its code, its decoder and how its frames are found.
 *
 * <ul>
 *   <li>Start with {@link LinkSpec}, which holds the values and has the rule by which sources
 *       combine.
 *   <li>Each {@link Setting} is declared once, in the class of its {@link Topic}: {@link
 *       CodeSettings}, {@link ChainSettings}, {@link NrSettings}, {@link DecodingSettings} or
 *       {@link FramingSettings}. That class also builds what its settings describe. A new setting
 *       goes there.
 *   <li>Values come from flags, a {@link Preset}, a {@link Profile} or a recording ({@link
 *       RecordedSpec}). Each arrives as a {@link RawValue}, and its {@link ValueForm} gives it a
 *       type.
 *   <li>{@link Links} chooses the link for each frame of a receiver.
 * </ul>
 */
@NullMarked
package org.polarflip.link;

import org.jspecify.annotations.NullMarked;
