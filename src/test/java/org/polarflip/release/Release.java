package org.polarflip.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The folder that holds what one release offered and wrote. */
record Release(Path folder) {
  static final Path ROOT = Path.of("src/test/resources/release").toAbsolutePath();

  static List<Release> all() throws IOException {
    return list(ROOT).stream().filter(Files::isDirectory).map(Release::new).toList();
  }

  static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  List<String> lines(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name));
  }

  Set<String> facts(String name) throws IOException {
    return new TreeSet<>(lines(name));
  }

  /** The release's top-level types, as far as today's build still has them. */
  List<Class<?>> types() throws IOException {
    List<Class<?>> types = new ArrayList<>();
    for (String name : lines("java.txt")) {
      if (name.matches("[\\w.]+") && exists(name)) {
        types.add(load(name));
      }
    }
    return types;
  }

  static Class<?> load(String name) {
    try {
      return Class.forName(name, false, Release.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException(name, e);
    }
  }

  private static boolean exists(String name) {
    return Release.class.getResource("/" + name.replace('.', '/') + ".class") != null;
  }

  /** The files that users keep. */
  Path stored() {
    return folder.resolve("stored");
  }

  /** What the commands printed and served. */
  Path printed() {
    return folder.resolve("printed");
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }
}
