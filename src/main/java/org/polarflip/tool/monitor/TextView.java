package org.polarflip.tool.monitor;

import java.io.PrintWriter;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.polarflip.proto.v1.Latency;
import org.polarflip.util.Terminal;

/** Shows snapshots on standard output. Thread-safe. */
final class TextView {
  private static final int BAR_WIDTH = 30;
  private static final int MAX_LISTED = 8;

  private final Monitor.Style style;
  private final PrintWriter out;
  private int drawnLines;
  private String hint = "";

  TextView(Monitor.Style style, PrintWriter out) {
    this.style = style;
    this.out = out;
  }

  /** Shows that one receiver's snapshot has changed; false if standard output was closed. */
  synchronized boolean show(List<Snapshot> all, int changed) {
    Snapshot sum = Snapshot.sum(all);
    // The sum is printed only after the first receiver that still runs, so once an interval.
    boolean withSum = all.size() > 1 && all.subList(0, changed).stream().noneMatch(Snapshot::live);
    List<Snapshot> news = withSum ? List.of(all.get(changed), sum) : List.of(all.get(changed));
    switch (style) {
      case PANEL -> redraw(panel(sum, all, hint));
      case LINES -> news.forEach(snapshot -> out.println(line(snapshot, all.size() > 1)));
      case JSON -> news.forEach(snapshot -> out.println(Json.text(snapshot.json())));
      case SILENT -> {}
    }
    return !out.checkError();
  }

  synchronized void offerQuitKey() {
    hint = "Press q to end.";
  }

  /** Lets a line of other output stand: the next panel is drawn below it. */
  synchronized void keepScreen() {
    drawnLines = 0;
  }

  private void redraw(List<String> lines) {
    String up = drawnLines == 0 ? "" : "\r\033[" + drawnLines + "A";
    // Lines must not wrap, or the cursor would not find its way back up.
    out.print(up + "\033[?7l" + String.join("\033[K\n", lines) + "\033[K\n\033[J\033[?7h");
    drawnLines = lines.size();
  }

  private static String line(Snapshot snapshot, boolean named) {
    List<String> parts = new ArrayList<>();
    parts.add(
        LocalTime.now(ZoneId.systemDefault()).format(DateTimeFormatter.ofPattern("HH:mm:ss")));
    if (named) {
      parts.add(snapshot.endpoint());
    }
    parts.add(format("%.0f frames/s", snapshot.rate(Total.FRAMES_IN)));
    for (Total status : Total.STATUSES) {
      if (snapshot.rate(status) > 0) {
        parts.add(format("%s %.1f%%", status.meaning(), 100 * snapshot.perFrame(status)));
      }
    }
    if (Double.isFinite(snapshot.perFrame(Total.FRAMES_OK))) {
      parts.add(format("rescued %.1f%%", 100 * snapshot.perFrame(Total.FRAMES_RESCUED)));
      for (Total rescue : Total.RESCUES) {
        if (snapshot.rate(rescue) > 0) {
          parts.add(format("%s %.1f%%", rescue.rescueLabel(), 100 * snapshot.perFrame(rescue)));
        }
      }
      parts.add(format("attempts +%.2f", snapshot.perFrame(Total.EXTRA_ATTEMPTS)));
      parts.add("Eb/N0 " + known("%.1f dB", snapshot.snrDb()));
      if (Double.isFinite(snapshot.carrierOffset())) {
        parts.add(format("offset %+.5f", snapshot.carrierOffset()));
      }
      parts.add(
          "p99 "
              + known("%.2f", snapshot.latencyMillis(Latency::getP99Nanos))
              + (Double.isNaN(snapshot.deadlineMillis())
                  ? ""
                  : format(" of %s", snapshot.deadlineMillis()))
              + " ms");
    }
    parts.add("queue " + snapshot.stats().getQueueDepth());
    parts.add("gaps " + snapshot.total(Total.GAPS));
    if (snapshot.total(Total.FRAMES_SYNC_MISSED) > 0) {
      parts.add("missed sync words " + snapshot.total(Total.FRAMES_SYNC_MISSED));
    }
    parts.add(
        format(
            "total %d ok of %d", snapshot.total(Total.FRAMES_OK), snapshot.total(Total.FRAMES_IN)));
    parts.add(snapshot.diagnosis().text());
    return String.join("  ", parts);
  }

  private static List<String> panel(Snapshot sum, List<Snapshot> all, String hint) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "PolarFlip  "
            + (all.size() > 1
                ? all.size() + " receivers"
                : sum.endpoint() + "  " + Terminal.safe(sum.stats().getEngine(), 60)));
    lines.addAll(List.of(sum.diagnosis().text().split("(?<=\\.) ", 2)));
    while (lines.size() < 4) {
      lines.add("");
    }
    lines.add(format("%-12s %9s %7s %14s", "", "a second", "share", "total"));
    lines.add(
        format(
            "%-12s %9.0f %7s %,14d",
            "frames in", sum.rate(Total.FRAMES_IN), "", sum.total(Total.FRAMES_IN)));
    Total.STATUSES.forEach(status -> lines.add(row(status.meaning(), sum, status)));
    lines.add(row("rescued", sum, Total.FRAMES_RESCUED));
    Total.RESCUES.forEach(rescue -> lines.add(row("  " + rescue.rescueLabel(), sum, rescue)));
    lines.add("");
    lines.addAll(gauges(sum));
    if (all.size() > 1) {
      lines.add("");
      for (Snapshot part : all.subList(0, Math.min(MAX_LISTED, all.size()))) {
        lines.add(
            format(
                "%-28s %8.0f/s  %s",
                part.endpoint(), part.rate(Total.FRAMES_IN), part.diagnosis().key()));
      }
    }
    if (!hint.isEmpty()) {
      lines.add(hint);
    }
    return lines;
  }

  private static List<String> gauges(Snapshot sum) {
    return List.of(
        format(
            "attempts    %s extra a frame, T = %d",
            known("%.2f", sum.perFrame(Total.EXTRA_ATTEMPTS)), sum.stats().getMaxAttempts()),
        "Eb/N0       "
            + known("%.1f dB", sum.snrDb())
            + (Double.isFinite(sum.carrierOffset())
                ? format("; carrier offset %+.5f cycles a symbol", sum.carrierOffset())
                : ""),
        format(
            "latency     median %s, p99 %s, longest %s; deadline %s",
            known("%.2f ms", sum.latencyMillis(Latency::getP50Nanos)),
            known("%.2f ms", sum.latencyMillis(Latency::getP99Nanos)),
            known("%.2f ms", sum.latencyMillis(Latency::getMaxNanos)),
            known("%s ms", sum.deadlineMillis())),
        format("queue       %d of %d", sum.stats().getQueueDepth(), sum.stats().getQueueCapacity()),
        format(
            "input       %d gaps, %d malformed messages, %d skipped frames, %d missed sync words",
            sum.total(Total.GAPS),
            sum.total(Total.MALFORMED_MESSAGES),
            sum.total(Total.FRAMES_SKIPPED),
            sum.total(Total.FRAMES_SYNC_MISSED)));
  }

  private static String row(String name, Snapshot sum, Total total) {
    double share = sum.perFrame(total);
    int bar = Double.isFinite(share) ? (int) Math.round(Math.min(1, share) * BAR_WIDTH) : 0;
    return format(
        "%-12s %9.0f %7s %,14d  %s",
        name, sum.rate(total), known("%.1f%%", 100 * share), sum.total(total), "#".repeat(bar));
  }

  private static String known(String pattern, double value) {
    return Double.isFinite(value) ? format(pattern, value) : "-";
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
