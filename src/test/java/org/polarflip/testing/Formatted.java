package org.polarflip.testing;

import java.io.IOException;
import java.util.List;
import org.polarflip.OutputBytes;
import org.polarflip.file.ResultStream;
import org.polarflip.receiver.FrameResult;

/** Results in one of the output formats. */
public final class Formatted {
  private Formatted() {}

  public static byte[] bytes(ResultStream.Format format, List<FrameResult> results)
      throws IOException {
    OutputBytes out = new OutputBytes();
    format.write(results, out);
    return out.toByteArray();
  }
}
