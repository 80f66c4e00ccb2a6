package org.polarflip.tool.transmit;

import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.polarflip.BadInputException;
import org.polarflip.code.PayloadSize;

/**
 * Payloads from a socket, one in each message, with no end. One that does not fit is logged and
 * skipped, since stopping would lose those that wait behind it.
 */
public final class PayloadMessages implements Payloads {
  private final Supplier<byte[]> source;
  private final Closeable resource;
  private final PayloadSize size;
  private final Consumer<String> log;
  private long count;
  private long refused;

  public PayloadMessages(
      Supplier<byte[]> source, Closeable resource, PayloadSize size, Consumer<String> log) {
    this.source = source;
    this.resource = resource;
    this.size = size;
    this.log = log;
  }

  @Override
  public byte[] next() {
    while (true) {
      try {
        count++;
        return size.payloadOf(source.get(), "it");
      } catch (BadInputException e) {
        refused++;
        log.accept("error: message " + count + " was not sent: " + e.getMessage());
      }
    }
  }

  @Override
  public boolean mayWait() {
    return true;
  }

  @Override
  public long refused() {
    return refused;
  }

  @Override
  public void close() throws IOException {
    resource.close();
  }
}
