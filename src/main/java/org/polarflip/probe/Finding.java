package org.polarflip.probe;

import java.util.List;
import org.polarflip.frame.SampleType;

/**
 * Settings under which frames pass.
 *
 * @param type the type that the bytes were read as; f32 also stands for what the input declares
 * @param framing the flags that find the frames
 * @param certain false if the passes were all of one or two payloads, which chance could explain
 */
public record Finding(SampleType type, List<String> framing, Match match, boolean certain) {}
