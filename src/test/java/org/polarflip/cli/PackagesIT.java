package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;
import org.polarflip.testing.Project;

/** What {@code mvn package} makes, used outside the checkout. */
class PackagesIT {
  private static final Path ARCHIVE =
      Path.of("target/polarflip-" + Project.VERSION + ".tar.gz").toAbsolutePath();

  @TempDir Path folder;

  @Test
  void theArchiveRunsFromAPathWithASpace() throws Exception {
    Needs.require(Files.exists(ARCHIVE), "the archive, which -Dquick leaves out");
    String script =
        """
        export POLARFLIP_CACHE=/dev/null/unwritable
        mkdir 'my tools'; tar xf "$0" -C 'my tools'; cd 'my tools'/polarflip-*
        ls proto/polarflip/v1/frames.proto flowgraphs/awgn_link.grc docs/install.md >/dev/null
        ln -s "$PWD/bin/polarflip" ../../polarflip
        grep -q -- --sync-word completion/polarflip.bash; bash -n completion/polarflip.bash
        cd ../..
        ./polarflip transmit -N 64 -K 16 --payload cafe --frames 1 --out 'a b.f32'
        ./polarflip replay 'a b.f32' -N 64 -K 16
        ./polarflip --version
        """;
    try (Child shell = outsideCheckout("bash", "-ec", script, ARCHIVE.toString())) {
      assertEquals(0, shell.awaitExit(), shell.err());
      assertEquals(
          List.of("0 ok cafe", "polarflip " + Project.VERSION), shell.out().lines().toList());
    }
  }

  @Test
  void settingsAndPayloadsMayComeFromTheShellsPipes() throws Exception {
    String script =
        """
        link() { printf 'N = 64\\nK = 16\\n'; }
        points() { printf '1 0\\n0 1\\n0 -1\\n-1 0\\n'; }
        "$0" transmit --config <(link) --constellation <(points) --lines <(echo hi) |
          "$0" replay - --config <(link) --constellation <(points)
        """;
    try (Child shell = Child.start("bash", "-ec", script, "bin/polarflip")) {
      assertEquals(0, shell.awaitExit(), shell.err());
      assertEquals("0 ok 6869", shell.out().strip());
    }
  }

  @Test
  void theJarAndTheArchiveCarryTheNoticesOfWhatIsBundled() throws Exception {
    Needs.require(Files.exists(ARCHIVE), "the archive, which -Dquick leaves out");
    String notices;
    try (ZipFile jar = new ZipFile("target/polarflip-cli.jar")) {
      byte[] bytes =
          jar.getInputStream(jar.getEntry("META-INF/THIRD-PARTY-NOTICES.txt")).readAllBytes();
      notices = new String(bytes, StandardCharsets.UTF_8);
    }
    for (String ownerAndText :
        List.of(
            "jeromq [\\d.]+\n=+\\s+Mozilla Public License Version 2.0",
            "jfreechart [\\d.]+\n=+\\s+GNU LESSER GENERAL PUBLIC LICENSE",
            "jnacl [\\d.]+\n=+[\\s/]+Copyright \\(c\\) 2011, Neil Alexander",
            "protobuf-java [\\d.]+\n=+[^=]+Copyright 2008 Google",
            "picocli [\\d.]+\n[^=]*=+\\s+Apache License")) {
      assertTrue(Pattern.compile(ownerAndText).matcher(notices).find(), ownerAndText);
    }
    String name = "polarflip-" + Project.VERSION + "/THIRD-PARTY-NOTICES.txt";
    try (Child tar = Child.start("tar", "xOf", ARCHIVE.toString(), name)) {
      assertEquals(0, tar.awaitExit(), tar.err());
      assertEquals(notices, tar.out());
    }
  }

  @Test
  void theImagesJavaRunsTheReceiverAndItsHealthCheck() throws Exception {
    Needs.require(
        Files.exists(Path.of(System.getProperty("java.home"), "jmods")), "a JDK with jmods");
    Path image = folder.resolve("image");
    try (Child stage =
        Child.start(
            "env",
            "JAVA_HOME=" + System.getProperty("java.home"),
            "docker/stage",
            image.toString())) {
      assertEquals(0, stage.awaitExit(), stage.err());
    }
    try (Child modules = Child.start(image.resolve("java/bin/java").toString(), "--list-modules")) {
      assertEquals(0, modules.awaitExit(), modules.err());
      modules.awaitOut(
          "jdk\\.net@"); // Without it JeroMQ skips the keep-alive times, and says nothing.
      assertFalse(modules.out().contains("jdk.compiler"), modules.out());
    }
    String java = "JAVA_HOME=" + image.resolve("java");
    String launcher = image.resolve("bin/polarflip").toString();
    String any = "tcp://127.0.0.1:*";
    try (Child receiver =
        outsideCheckout(
            "env",
            java,
            Child.JAVA_OPTS + "=",
            launcher,
            "receive",
            "--in-bind",
            "--in",
            any,
            "--out",
            any,
            "--warm-up",
            "off")) {
      String results = receiver.awaitErr("results on (\\S+)").group(1);
      receiver.awaitErr("-bit vectors");
      try (Child health =
              outsideCheckout("env", java, launcher, "health", results, "--timeout", "2min");
          Child page =
              outsideCheckout("env", java, launcher, "monitor", results, "--web", "0", "--quiet")) {
        assertEquals(0, health.awaitExit(), health.err());
        page.awaitErr("http://127.0.0.1:\\d+");
      }
    }
    aDamagedClassArchiveCostsOnlyTime(java, launcher);
  }

  /** Making an archive takes seconds, so this uses the image's. */
  private void aDamagedClassArchiveCostsOnlyTime(String java, String launcher) throws Exception {
    String script =
        """
        cd "$POLARFLIP_CACHE"/classes-*; ls
        mkdir making # as if another process were at work
        POLARFLIP_JAVA_OPTS=-Xlog:class+load "$0" --version | grep -c 'cli.Main source: shared'
        chmod u+w archive; touch -r archive time
        dd if=/dev/zero of=archive bs=4096 seek=10 count=2000 conv=notrunc 2>/dev/null
        touch -r time archive; "$0" --version
        truncate -s 100000 archive; touch -r time archive; "$0" --version
        """;
    try (Child shell = outsideCheckout("env", java, "bash", "-ec", script, launcher)) {
      assertEquals(0, shell.awaitExit(), shell.err());
      assertEquals("", shell.err());
      assertEquals(
          List.of(
              "archive",
              "stamp",
              "1",
              "polarflip " + Project.VERSION,
              "polarflip " + Project.VERSION),
          shell.out().lines().toList());
    }
  }

  @Test
  void theManualsProgramEmbedsTheReceiver() throws Exception {
    String manual = Files.readString(Path.of("docs/library.md"));
    int start = manual.indexOf("```java\nimport") + 8;
    String program = manual.substring(start, manual.indexOf("\n```\n", start));
    assertTrue(program.lines().count() < 30);
    Files.writeString(folder.resolve("Embed.java"), program);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    try (Child run =
        outsideCheckout(java, "-cp", System.getProperty("java.class.path"), "Embed.java")) {
      assertEquals(0, run.awaitExit(), run.err());
      assertEquals("ok 68656c6c6f", run.out().strip());
    }
  }

  private Child outsideCheckout(String... command) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().remove("POLARFLIP_CLASSPATH");
    builder.environment().put("POLARFLIP_CACHE", folder.resolve("image/cache").toString());
    return new Child(builder);
  }
}
