package org.polarflip.cli.process;

import java.io.PrintWriter;
import java.util.function.Consumer;
import org.polarflip.util.Terminal;

/** Standard error: lines that stay, above one status line that is redrawn. Thread-safe. */
public final class Console implements Consumer<String> {
  private static final String ERASE_LINE = "\r\u001b[K";

  private final PrintWriter err;
  private boolean showsStatus;

  public Console(PrintWriter err) {
    this.err = err;
  }

  @Override
  public synchronized void accept(String line) {
    clearStatus();
    err.println("polarflip: " + Terminal.safe(line));
    err.flush();
  }

  /** Only for a terminal. */
  public synchronized void showStatus(String status) {
    err.print(ERASE_LINE + status);
    err.flush();
    showsStatus = true;
  }

  public synchronized void clearStatus() {
    if (showsStatus) {
      err.print(ERASE_LINE);
      err.flush();
      showsStatus = false;
    }
  }
}
