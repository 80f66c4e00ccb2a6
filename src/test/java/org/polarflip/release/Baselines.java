package org.polarflip.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.polarflip.cli.Main;

/** Writes a new release's folder from the jar on the class path; see CONTRIBUTING.md. */
final class Baselines {
  private Baselines() {}

  public static void main(String[] args) throws Exception {
    String version = Main.class.getPackage().getImplementationVersion();
    if (version == null) {
      throw new IllegalStateException(
          "put the release's polarflip-cli.jar first on the class path");
    }
    Release release = new Release(Release.ROOT.resolve(version));
    if (Files.exists(release.folder())) {
      throw new IllegalStateException(version + " is kept already; raise the version in pom.xml");
    }
    Path scratch = Files.createTempDirectory(Path.of("target"), "release").toAbsolutePath();
    Files.createDirectories(release.stored());
    Files.createDirectories(release.printed());
    List<Class<?>> types = topLevelTypes();
    write(release, "java.txt", JavaSurface.of(types));
    write(release, "protobuf.txt", ProtobufSurface.of(ProtobufSurface.schemas(types)));
    write(release, "flags.txt", FlagSurface.of("polarflip", Main.commandLine().getCommandSpec()));
    for (Map.Entry<String, String> text : Printouts.capture(scratch).entrySet()) {
      Files.writeString(release.printed().resolve(text.getKey()), text.getValue());
    }
    write(release, PythonSurface.FACTS, PythonSurface.facts());
    write(
        release,
        PythonSurface.CALLS,
        PythonSurface.outcomes(Release.ROOT.resolve(PythonSurface.CALLS)));
    store(release.stored(), scratch);
    try (CallList calls = new CallList(release, scratch)) {
      Set<String> outcomes = calls.run(callLines());
      write(release, "calls.txt", outcomes);
      for (String outcome : outcomes) {
        if (!outcome.contains(CallList.ARROW + "ok") || outcome.contains("from a profile")) {
          throw new IllegalStateException("mend this line, and delete the new folder: " + outcome);
        }
      }
    }
  }

  private static void store(Path stored, Path scratch) throws Exception {
    new SampleRecorder(stored, scratch).recordAll();
    Files.writeString(
        stored.resolve("simulation.csv"),
        Invocation.output(StoredSamples.SIMULATE, stored.resolve("simulation.json")));
    Invocation.output("keygen", stored.resolve("server"));
    Invocation.output("keygen", stored.resolve("client"));
    Files.writeString(stored.resolve("positions.txt"), Invocation.output("construct -N 128 -K 32"));
    Files.writeString(
        stored.resolve("map.txt"),
        Invocation.output("construct -N 128 -K 32 -E 160 --interleaver random:5 --map"));
    Files.writeString(stored.resolve("frozen-values.txt"), "0 1 1 0 ".repeat(20) + "\n");
    Files.writeString(stored.resolve("points.txt"), "1 0\n0 1\n0 -1\n-1 0\n");
    Files.writeString(stored.resolve("line.txt"), "abc\n");
    Files.writeString(
        stored.resolve("frozen.txt"),
        Invocation.output("construct -N 128 -K 32 --frozen --as list"));
  }

  private static List<Class<?>> topLevelTypes() throws Exception {
    Path path = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (JarFile jar = new JarFile(path.toFile())) {
      return jar.stream()
          .map(JarEntry::getName)
          .filter(name -> name.matches("org/polarflip/[\\w/]+\\.class"))
          .<Class<?>>map(name -> Release.load(name.replace(".class", "").replace('/', '.')))
          .toList();
    }
  }

  /** One line for each of the commands that a line of the list names. */
  private static List<String> callLines() throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line : Files.readAllLines(Release.ROOT.resolve("calls.txt"))) {
      if (!line.isBlank() && !line.startsWith("#")) {
        String commands = line.replaceFirst("^parse ", "").split(" ", 2)[0];
        List.of(commands.split(",")).forEach(one -> lines.add(line.replace(commands, one)));
      }
    }
    return lines;
  }

  private static void write(Release release, String name, Collection<String> facts)
      throws IOException {
    Files.write(release.folder().resolve(name), facts);
  }
}
