package org.polarflip.tool.simulate.report;

import java.util.ArrayList;
import java.util.List;
import org.polarflip.tool.simulate.Conditions;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.NumberStyle;
import org.polarflip.tool.simulate.Row;

/** Rows as aligned text, with a heading wherever the code or channel changes. */
public final class Table {
  private static final String COLUMNS = "%6s  %-27s %10s %7s %8s %-19s %8s %6s %7s %11s %9s";

  private final boolean byEsN0;
  private String family = "";

  public Table(boolean byEsN0) {
    this.byEsN0 = byEsN0;
  }

  /** The next lines of the table. The alpha study's rows have a table of their own. */
  public List<String> append(List<Row> rows) {
    List<String> lines = new ArrayList<>();
    for (Row row : rows) {
      if (row.decoder().kind() == DecoderSpec.Kind.RANK || row.counts().frames == 0) {
        continue;
      }
      if (!row.conditions().family().equals(family)) {
        if (!family.isEmpty()) {
          lines.add("");
        }
        family = row.conditions().family();
        lines.add(family);
        lines.add(
            COLUMNS.formatted(
                snrName(),
                "decoder",
                "frames",
                "errors",
                "rate",
                " 95% interval",
                "BER",
                "undet.",
                "extra",
                "if SC fails",
                "frames/s"));
      }
      lines.add(line(row));
    }
    return lines;
  }

  /** What {@link #append} would give for counts that are not final. */
  public List<String> preview(List<Row> rows) {
    Table copy = new Table(byEsN0);
    copy.family = family;
    return copy.append(rows);
  }

  /** The point, in the user's kind of SNR. */
  public String name(Conditions conditions) {
    return conditions.code() + " at " + snrName() + " " + snr(conditions) + " dB";
  }

  private String snrName() {
    return byEsN0 ? "Es/N0" : "Eb/N0";
  }

  private String snr(Conditions conditions) {
    return NumberStyle.format("%.2f", byEsN0 ? conditions.esN0Db() : conditions.ebN0Db());
  }

  private String line(Row row) {
    ErrorCounts counts = row.counts();
    boolean flips = row.decoder().kind().takes("T");
    return COLUMNS.formatted(
        snr(row.conditions()),
        row.decoder(),
        counts.frames,
        counts.frameErrors,
        NumberStyle.rate(counts.errorRate()),
        " "
            + NumberStyle.rate(counts.errorRateLow())
            + ".."
            + NumberStyle.rate(counts.errorRateHigh()),
        NumberStyle.rate(row.bitErrorRate()),
        counts.undetectedErrors,
        flips ? NumberStyle.format("%.4f", counts.meanAttempts()) : "-",
        counts.retriedFrames > 0 && flips
            ? NumberStyle.format("%.2f", counts.meanAttemptsAfterFailure())
            : "-",
        counts.nanos > 0 ? Math.round(counts.framesPerSecond()) : "-");
  }
}
