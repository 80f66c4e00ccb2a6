package org.polarflip.tool.simulate.study;

import java.util.List;
import java.util.Map;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.report.Chart;

/** A question to the simulator: the runs that it needs, and what it makes of their counts. */
public interface Study {
  List<Run> runs();

  /** What the rows show, as lines of text. */
  List<String> conclusions(List<Row> rows);

  /** Its charts by name; the same names whatever the rows. */
  Map<String, Chart> charts(List<Row> rows);
}
