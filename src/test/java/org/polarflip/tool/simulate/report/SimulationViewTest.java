package org.polarflip.tool.simulate.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.run.ResultsFile;

class SimulationViewTest {
  @Test
  void theLiveTableIsErasedBeforeTheFinalOneIsPrinted() {
    List<Row> rows = ResultsFile.read(Path.of("src/test/resources/lab/simulation-v1.json")).rows();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    SimulationView view =
        new SimulationView(new Table(false), new PrintWriter(out), new PrintWriter(err), true);
    view.progress(1, 3, rows, 0.5);
    String live = err.toString();
    assertTrue(live.contains("dscflip:T=5") && live.contains("point 1 of 3"), live);
    view.finished(rows);
    assertEquals(live + "\r\033[" + live.lines().count() + "A\033[J", err.toString());
    assertEquals(4, out.toString().lines().count());
    assertFalse(out.toString().contains("\033"));
  }
}
