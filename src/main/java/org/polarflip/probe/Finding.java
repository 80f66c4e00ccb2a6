package org.polarflip.probe;

import org.polarflip.frame.SampleType;
import org.polarflip.link.LinkSpec;

/**
 * Settings under which frames pass.
 *
 * @param type the type that the bytes were read as; f32 also stands for what the input declares
 * @param framing the settings that find the frames
 * @param certain false if the passes were all of one or two payloads, which chance could explain
 */
public record Finding(SampleType type, LinkSpec framing, Match match, boolean certain) {}
