package org.polarflip.flowgraphs;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.testing.Manual.example;

import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

/** The Python module, from the checkout. {@link PipInstallIT} installs it. */
class PythonModuleIT {
  @TempDir Path folder;

  @BeforeAll
  static void needs() {
    List.of("numpy", "zmq", "google/protobuf").forEach(Needs::pythonModule);
  }

  @Test
  void theModulesOwnTestsPass() throws Exception {
    succeeds(Child.start(Needs.PYTHON, "src/test/python/module_test.py"));
  }

  @Test
  void onWindowsSubscribeWorksAndTheRestSaysWhatToDo() throws Exception {
    succeeds(Child.start(Needs.PYTHON, "src/test/python/as_on_windows.py"));
  }

  @Test
  void aLineOnStandardInputIsSentBeforeTheNextComes() throws Exception {
    Path soft = folder.resolve("soft.i8");
    try (Child transmit = Child.polarflip("transmit", "--lines=-", "--out=" + soft);
        OutputStream input = transmit.process().getOutputStream()) {
      input.write("hello\n".getBytes(StandardCharsets.US_ASCII));
      input.flush();
      await().atMost(Child.PATIENCE).until(() -> soft.toFile().length() == 1024);
    }
  }

  @Test
  void arraysOfBitsKeepTheirShapeAndSettingsAreKeywords() throws Exception {
    succeeds(Child.start(Needs.PYTHON, "src/test/python/arrays_test.py"));
  }

  @Test
  void theManualPlotsAnErrorRateCurveInUnderTwentyLines() throws Exception {
    Needs.pythonModule("matplotlib");
    String program = example("docs/python.md", "savefig");
    assertTrue(program.lines().count() < 20, program);
    String printRates = "print(*plt.gca().lines[0].get_ydata())";
    double[] rates =
        Stream.of(run(program + printRates).strip().split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertTrue(rates[0] > 0.3 && rates[rates.length - 1] < 0.03, Arrays.toString(rates));
    for (int i = 1; i < rates.length; i++) {
      assertTrue(rates[i] < rates[i - 1], Arrays.toString(rates));
    }
    assertNotNull(ImageIO.read(folder.resolve("curve.png").toFile()));
  }

  @Test
  void theManualReadsARecordedMibInUnderFiveLines() throws Exception {
    Files.copy(Needs.shared("recordings/pbch-n78-cell500.f32"), folder.resolve("pbch.f32"));
    String program = example("docs/python.md", "nr-pbch");
    assertTrue(program.lines().count() < 5, program);
    assertEquals("978 15 True", run(program).strip());
  }

  private String run(String program) throws Exception {
    ProcessBuilder builder = new ProcessBuilder(Needs.PYTHON, "-c", program);
    builder.environment().put("PYTHONPATH", Path.of("src/main/python").toAbsolutePath().toString());
    builder
        .environment()
        .put("PATH", Path.of("bin").toAbsolutePath() + ":" + System.getenv("PATH"));
    builder.environment().put("MPLBACKEND", "agg");
    return succeeds(new Child(builder.directory(folder.toFile())));
  }

  static String succeeds(Child child) throws Exception {
    try (child) {
      assertEquals(0, child.awaitExit(), () -> child.out() + child.err());
      return child.out();
    }
  }
}
