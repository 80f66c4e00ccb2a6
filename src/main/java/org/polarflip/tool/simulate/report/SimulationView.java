package org.polarflip.tool.simulate.report;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.polarflip.tool.simulate.Row;
import org.polarflip.util.Terminal;

/** The table of finished points, and below it the point in progress. */
public final class SimulationView {
  private static final long PLAIN_INTERVAL_NANOS = Duration.ofSeconds(15).toNanos();
  private static final int MAX_LIVE_ROWS = 18;
  private static final int BAR_WIDTH = 24;

  private final Table table;
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean redraws;
  private int liveLines;
  private long lastPlainNanos = System.nanoTime();

  public SimulationView(Table table, PrintWriter out, PrintWriter err, boolean redraws) {
    this.table = table;
    this.out = out;
    this.err = err;
    this.redraws = redraws;
  }

  public void progress(int point, int points, List<Row> rows, double share) {
    String status =
        "point %d of %d, %s: %d%%"
            .formatted(point, points, table.name(rows.get(0).conditions()), (int) (100 * share));
    if (redraws) {
      List<String> lines =
          new ArrayList<>(table.preview(rows.subList(0, Math.min(MAX_LIVE_ROWS, rows.size()))));
      int filled = (int) (share * BAR_WIDTH);
      lines.add("[" + "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled) + "] " + status);
      // Lines must not wrap, or the cursor would not find its way back up.
      err.print(erasure() + "\033[?7l" + String.join("\n", lines) + "\033[?7h\n");
      err.flush();
      liveLines = lines.size();
    } else if (System.nanoTime() - lastPlainNanos >= PLAIN_INTERVAL_NANOS) {
      lastPlainNanos = System.nanoTime();
      log(status);
    }
  }

  public void finished(List<Row> rows) {
    print(table.append(rows));
  }

  public void print(List<String> lines) {
    err.print(erasure());
    err.flush();
    lines.forEach(out::println);
    out.flush();
  }

  public void log(String message) {
    err.println(erasure() + "polarflip: " + Terminal.safe(message));
    err.flush();
  }

  private String erasure() {
    String codes = liveLines == 0 ? "" : "\r\033[" + liveLines + "A\033[J";
    liveLines = 0;
    return codes;
  }
}
