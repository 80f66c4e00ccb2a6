package org.polarflip.cli.config;

import org.jspecify.annotations.Nullable;
import org.polarflip.receiver.Receiver;
import picocli.CommandLine.Option;

/** The flag for the number of a receiver's decoding threads. */
@Heading("Workers and deadline")
public final class WorkersOption {
  @Option(
      names = "--workers",
      paramLabel = "THREADS",
      description = "Decoding threads. Default: one for each core, up to 8.")
  @Nullable Integer count;

  public Receiver.Builder applyTo(Receiver.Builder builder) {
    return count == null ? builder : builder.workers(count);
  }
}
