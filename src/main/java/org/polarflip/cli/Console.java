package org.polarflip.cli;

import java.io.PrintWriter;
import java.util.function.Consumer;
import org.polarflip.Terminal;

/** Standard error: lines that stay, above one status line that is redrawn. Thread-safe. */
final class Console implements Consumer<String> {
  private static final String ERASE_LINE = "\r\u001b[K";

  private final PrintWriter err;
  private boolean showsStatus;

  Console(PrintWriter err) {
    this.err = err;
  }

  @Override
  public synchronized void accept(String line) {
    clearStatus();
    err.println("polarflip: " + Terminal.safe(line));
    err.flush();
  }

  /** Only for a terminal. */
  synchronized void showStatus(String status) {
    err.print(ERASE_LINE + status);
    err.flush();
    showsStatus = true;
  }

  synchronized void clearStatus() {
    if (showsStatus) {
      err.print(ERASE_LINE);
      err.flush();
      showsStatus = false;
    }
  }
}
