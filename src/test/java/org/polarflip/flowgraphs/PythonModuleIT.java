package org.polarflip.flowgraphs;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;
import org.polarflip.testing.Project;

/** The Python module, from the checkout and from its wheel. */
class PythonModuleIT {
  private static final Path JAR = Path.of("target/polarflip-cli.jar").toAbsolutePath();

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
  void theWheelRunsTheManualsExamplesWithNoMavenAndNoProtoc() throws Exception {
    install();
    List<String> examples =
        Pattern.compile("(?s)```python\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/python.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    assertEquals(3, examples.get(0).lines().count());
    assertEquals("b'hello'\n", succeeds(asUser("python", "-c", examples.get(0))));

    // A small code and plain SC keep its warm-up short.
    String smallDemo = "polarflip demo -N=64 -K=16 --decoder=sc --rate=100 --duration=500ms";
    try (Child demo = asUser(smallDemo.split(" "))) {
      assertEquals(0, demo.awaitExit(), demo::err);
      assertTrue(
          Pattern.compile("[1-9]\\d* ok").matcher(demo.out() + demo.err()).find(), demo::err);
    }
    followsALiveReceiver(examples.get(examples.size() - 1));
    succeeds(asUser("polarflip", "install-block", "--dir=blocks"));
    assertTrue(
        Files.readString(folder.resolve("blocks/polarflip_transmitter.block.yml"))
            .contains("site-packages/polarflip/home/flowgraphs/blocks"));
    assertFalse(Files.exists(folder.resolve("tool was run")));
  }

  private void install() throws Exception {
    List.of("pip", "setuptools", "wheel").forEach(Needs::pythonModule);
    Needs.require(Files.exists(JAR), "the packaged jar");
    String wheel =
        succeeds(Child.start("src/main/python/build-wheel", folder.toString(), JAR.toString()));
    assertTrue(
        wheel.strip().endsWith("/polarflip-" + Project.VERSION + "-py3-none-any.whl"), wheel);
    // Debian's NumPy, pyzmq and protobuf stand in for those that pip would fetch.
    String script =
        """
        "$0" -m venv --system-site-packages --without-pip 'my env'
        python -m pip install --quiet --no-index --no-compile polarflip-*.whl
        for tool in 'my env'/bin/{mvn,protoc}; do
          printf '#!/bin/sh\\ntouch "%s/tool was run"\\nexit 1\\n' "$PWD" >"$tool"
          chmod +x "$tool"
        done
        """;
    succeeds(asUser("bash", "-ec", script, Needs.PYTHON));
  }

  private void followsALiveReceiver(String example) throws Exception {
    String any = Companion.ANY_PORT;
    String payload = "--payload=" + "ca".repeat(64);
    try (Child sender = asUser("polarflip", "transmit", payload, "--rate=20", "--out", any);
        Child receiver =
            asUser(
                "polarflip",
                "receive",
                "--in=" + sender.awaitErr("soft bits on (\\S+)\\n").group(1),
                "--out=" + any,
                "--overload=wait");
        Child follower =
            asUser(
                "python",
                "-uc",
                example.replace(
                    "tcp://127.0.0.1:5556", receiver.awaitErr("results on (\\S+)\\n").group(1)))) {
      follower.awaitOut("\\d+ ok (ca){64}\\n");
      receiver.signal("TERM");
      assertEquals(0, follower.awaitExit(), follower::err);
    }
  }

  /** In the virtual environment, and outside the checkout. */
  private Child asUser(String... command) {
    ProcessBuilder builder = new ProcessBuilder("env");
    builder.command().addAll(List.of(command));
    builder.environment().keySet().removeAll(List.of("POLARFLIP_CLASSPATH", "PYTHONPATH"));
    builder.environment().put("POLARFLIP_CACHE", "off");
    builder.environment().put("PATH", folder.resolve("my env/bin") + ":" + System.getenv("PATH"));
    return new Child(builder.directory(folder.toFile()));
  }

  private static String succeeds(Child child) throws Exception {
    try (child) {
      assertEquals(0, child.awaitExit(), () -> child.out() + child.err());
      return child.out();
    }
  }
}
