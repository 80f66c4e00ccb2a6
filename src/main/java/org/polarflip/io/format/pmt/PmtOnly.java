package org.polarflip.io.format.pmt;

import org.polarflip.frame.MetadataSize;

/**
 * A value whose type only a PMT can tell. To all else it is a plain List, Map or text, but it goes
 * back to GNU Radio as it came, and {@link Pmt#writeExactly} stores it without loss.
 */
public sealed interface PmtOnly extends MetadataSize.Sized
    permits PmtList, PmtMap, RawSymbol, UniformVector {}
