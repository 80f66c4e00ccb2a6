package org.polarflip.cli.receive;

import java.io.IOException;
import org.polarflip.cli.config.PoolOptions;
import org.polarflip.cli.process.Failures;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.link.LinkSpec;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.Receiver;
import picocli.CommandLine.Model.CommandSpec;

/** Has the vector kernels compiled, while a receiver decodes real frames on the scalar ones. */
record BackgroundWarmUp(Receiver receiver, LinkSpec link, FrameSink sink, CommandSpec command)
    implements Runnable {
  @Override
  public void run() {
    try {
      receiver.warmUpBesideTraffic(
          link.withVectorEngine(VectorEngine.best()).link(), sink, PoolOptions.LONGEST_WARM_UP);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // Nothing is lost: the kernels are then compiled while they decode real frames.
      Failures.traceIfVerbose(e, command);
    }
  }
}
