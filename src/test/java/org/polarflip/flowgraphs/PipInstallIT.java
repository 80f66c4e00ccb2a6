package org.polarflip.flowgraphs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.flowgraphs.PythonModuleIT.succeeds;
import static org.polarflip.testing.Manual.example;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.testing.Child;
import org.polarflip.testing.Manual;
import org.polarflip.testing.Needs;
import org.polarflip.testing.Project;

/** Installing with pip, in a new virtual environment outside the checkout. */
class PipInstallIT {
  private static final String INSTALL = "python -m pip install --quiet --no-index --no-compile ";

  @TempDir Path folder;

  /**
   * The repository holds the working tree, committed or not. Debian's NumPy, pyzmq and protobuf
   * stand in for those that pip would fetch.
   */
  @BeforeEach
  void makeRepositoryAndEnvironment() throws Exception {
    List.of("pip", "numpy", "zmq", "google/protobuf").forEach(Needs::pythonModule);
    Needs.require(Files.exists(Path.of(".git")), "a git checkout");
    String script =
        """
        "$0" -m venv --system-site-packages --without-pip 'my env'
        git init --quiet --bare repository
        git() { command git --git-dir="$OLDPWD/repository" --work-tree=. "$@"; }
        cd "$1"; git add -- . ':!src/test' ':!docs'
        git -c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet -m test
        """;
    succeeds(asUser("bash", "-ec", script, Needs.PYTHON, Path.of("").toAbsolutePath().toString()));
  }

  @Test
  void aGitAddressGivesTheWholeProductWhichThenNeedsNoMaven() throws Exception {
    String manual =
        String.join("\n", Manual.lines(Path.of("docs/install.md"), "sh"))
            .replace("~/polarflip-env", "'my env'")
            .replace("pip install .", INSTALL + "git+file://$PWD/repository");
    try (Child pip = asUser("bash", "-ec", manual)) {
      // It builds the jar, which on a busy machine outlasts the usual patience.
      assertTrue(pip.process().waitFor(15, TimeUnit.MINUTES), pip::err);
      assertEquals(0, pip.awaitExit(), pip::err);
    }
    String script =
        """
        rm -rf repository
        for tool in 'my env'/bin/{mvn,protoc}; do
          printf '#!/bin/sh\\ntouch "%s/tool was run"\\nexit 1\\n' "$PWD" >"$tool"
          chmod +x "$tool"
        done
        grep -q jeromq 'my env'/lib/*/site-packages/polarflip-*.dist-info/THIRD-PARTY-NOTICES.txt
        """;
    succeeds(asUser("bash", "-ec", script));

    String readme = example("README.md", "import polarflip") + "print(polarflip.__version__)";
    assertEquals(
        List.of("b'hello'", Project.VERSION),
        succeeds(asUser("python", "-c", readme)).lines().toList());
    // A small code and plain SC keep its warm-up short.
    String smallDemo = "polarflip demo -N=64 -K=16 --decoder=sc --rate=100 --duration=500ms";
    try (Child demo = asUser(smallDemo.split(" "))) {
      assertEquals(0, demo.awaitExit(), demo::err);
      assertTrue(
          Pattern.compile("[1-9]\\d* ok").matcher(demo.out() + demo.err()).find(), demo::err);
    }
    followsALiveReceiver(example("docs/python-reference.md", "subscribe"));
    succeeds(asUser("polarflip", "install-block", "--dir=blocks"));
    assertTrue(
        Files.readString(folder.resolve("blocks/polarflip_transmitter.block.yml"))
            .contains("site-packages/polarflip/home/flowgraphs/blocks"));
    assertFalse(Files.exists(folder.resolve("tool was run")));
  }

  @Test
  void aMissingMavenOrJdkIsNamedInOneLine() throws Exception {
    String script =
        """
        git clone --quiet repository checkout; mkdir tools
        for tool in bash readlink find mkdir; do ln -s "$(command -v $tool)" tools; done
        PATH="$PWD/my env/bin:$PWD/tools"
        JAVA_HOME=$0 %1$s ./checkout || JAVA_HOME= %1$s ./checkout
        """
            .formatted(INSTALL);
    try (Child pip = asUser("bash", "-ec", script, System.getProperty("java.home"))) {
      assertEquals(1, pip.awaitExit(), pip::err);
      pip.awaitErr(
          "(?s)1 lines of output.\\s+polarflip: there is no mvn on PATH.*"
              + "1 lines of output.\\s+polarflip: there is no java on PATH");
    }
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
}
