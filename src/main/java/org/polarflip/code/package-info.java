/**
 * What a polar code is: its positions, its CRC and its encoder. Start with {@code PolarCode}.
 * {@code PositionMap} says which code bits a frame sends.
 */
@NullMarked
package org.polarflip.code;

import org.jspecify.annotations.NullMarked;
