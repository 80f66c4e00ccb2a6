package org.polarflip.io.format;

import java.io.IOException;
import java.util.List;
import org.polarflip.receiver.FrameResult;

/** Turns a batch of results into bytes. Several workers may call it at the same time. */
@FunctionalInterface
public interface ResultFormat {
  byte[] bytes(List<FrameResult> results) throws IOException;
}
