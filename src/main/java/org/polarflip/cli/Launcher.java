package org.polarflip.cli;

/**
 * Where the launcher script and {@code java -jar} enter: sets the flag parser up for a quick start,
 * then runs {@link Main}.
 */
public final class Launcher {
  private Launcher() {}

  public static void main(String[] args) {
    prepare();
    Main.main(args);
  }

  static void prepare() {
    // The parser would look for these by reflection, and no flag has such a type.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.setProperty("picocli.disable.closures", "true");
  }
}
