package org.polarflip.io.format.pmt;

import org.polarflip.frame.MetadataSize;

/**
 * A value of a type that only PMTs have. To the rest of the program it is a plain List, Map or
 * text, but it goes back to GNU Radio as it came, and {@link Pmt#writeExactly} stores it without
 * loss.
 */
public sealed interface PmtOnly extends MetadataSize.Sized
    permits PmtList, PmtMap, RawSymbol, UniformVector {}
