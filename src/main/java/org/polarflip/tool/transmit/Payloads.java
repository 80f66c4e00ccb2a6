package org.polarflip.tool.transmit;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.PayloadSize;
import org.polarflip.io.read.PayloadFile;

/** Payloads, one after the other. */
public interface Payloads extends Closeable {
  /** Null at the end. */
  byte @Nullable [] next() throws IOException;

  /** Whether the next one may be long in coming, as from a pipe. */
  default boolean mayWait() {
    return false;
  }

  /** How many were passed over, because they did not fit. */
  default long refused() {
    return 0;
  }

  @Override
  default void close() throws IOException {}

  /** Those of a file. */
  static Payloads of(
      Path path, PayloadFile.Arrangement arrangement, PayloadSize size, Consumer<String> log) {
    PayloadFile file = PayloadFile.open(path, arrangement, size, log);
    return new Payloads() {
      @Override
      public byte @Nullable [] next() throws IOException {
        return file.next();
      }

      @Override
      public boolean mayWait() {
        return !Files.isRegularFile(path);
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }
}
