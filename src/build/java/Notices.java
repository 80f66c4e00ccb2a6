import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Writes the licence notices of the libraries that the runnable jar bundles. The build runs it with
 * their class path, the folder of further jars that hold licence texts, and the file to write.
 */
final class Notices {
  private static final Pattern OWN_NOTICE = Pattern.compile("(.*[/-])?(LICENSE|NOTICE)(\\.txt)?");

  /** A text in a file of some jar: the first match of a regular expression. */
  private record Excerpt(String jar, String file, String regex) {}

  /**
   * A library, or a family whose jars' names begin alike.
   *
   * @param more the notices that its jar does not carry as files of their own
   */
  private record Library(String prefix, String licence, String source, Excerpt... more) {}

  private static final Excerpt APACHE = new Excerpt("commons-io", "META-INF/LICENSE.txt", ".+");
  private static final String BSD_HEADER = "//.*?SUCH DAMAGE\\.";

  private static final List<Library> LIBRARIES =
      List.of(
          new Library(
              "jeromq",
              "MPL-2.0",
              "https://github.com/zeromq/jeromq",
              new Excerpt("rhino", "META-INF/LICENSE.txt", "Mozilla Public License Version.+")),
          new Library(
              "jnacl",
              "BSD-2-Clause",
              "https://github.com/neilalexander/jnacl",
              new Excerpt("jnacl-sources", "com/neilalexander/jnacl/NaCl.java", BSD_HEADER)),
          new Library(
              "protobuf-java",
              "BSD-3-Clause",
              "https://github.com/protocolbuffers/protobuf",
              new Excerpt("protobuf-java", "google/protobuf/any.proto", BSD_HEADER)),
          new Library(
              "jfreechart",
              "LGPL-2.1-or-later",
              "https://github.com/jfree/jfreechart",
              new Excerpt("jfreechart-sources", "org/jfree/chart/JFreeChart.java", ".*?USA\\."),
              new Excerpt("license-maven-plugin", "META-INF/licenses/lgpl_v2_1/license.txt", ".+")),
          new Library("jspecify", "Apache-2.0", "https://github.com/jspecify/jspecify", APACHE),
          new Library("picocli", "Apache-2.0", "https://github.com/remkop/picocli", APACHE),
          new Library("mfl-", "Apache-2.0", "https://github.com/HebiRobotics/MFL", APACHE),
          new Library(
              "HdrHistogram", "BSD-2-Clause", "https://github.com/HdrHistogram/HdrHistogram"),
          new Library("jackson-", "Apache-2.0", "https://github.com/FasterXML/jackson"),
          new Library("commons-", "Apache-2.0", "https://commons.apache.org"),
          new Library("prometheus-", "Apache-2.0", "https://github.com/prometheus/client_java"),
          new Library("uplot", "MIT", "https://github.com/leeoniya/uPlot"),
          new Library(
              "xz",
              "0BSD, which asks for no notice",
              "https://github.com/tukaani-project/xz-java"));

  private Notices() {}

  public static void main(String[] args) throws IOException {
    List<File> bundled = new ArrayList<>();
    for (String entry : args[0].split(File.pathSeparator)) {
      if (entry.endsWith(".jar")) {
        bundled.add(new File(entry));
      }
    }
    List<File> allJars = new ArrayList<>(List.of(new File(args[1]).listFiles()));
    allJars.addAll(bundled);

    StringBuilder out =
        new StringBuilder("PolarFlip's jar bundles these libraries, unchanged.\n\n");
    Map<String, List<String>> ownersOfText = new LinkedHashMap<>();
    for (File jar : bundled) {
      String name = jar.getName().replaceFirst("-(\\d.*)\\.jar$", " $1");
      Library library = library(name);
      out.append(
          "%s\n  Licence: %s\n  Source: %s\n".formatted(name, library.licence, library.source));
      List<String> texts = ownNotices(jar);
      for (Excerpt excerpt : library.more) {
        texts.add(read(excerpt, allJars));
      }
      texts.forEach(text -> ownersOfText.computeIfAbsent(text, t -> new ArrayList<>()).add(name));
    }
    String rule = "=".repeat(80);
    ownersOfText.forEach(
        (text, owners) ->
            out.append("\n%s\n%s\n%1$s\n\n%s\n".formatted(rule, String.join("\n", owners), text)));
    Files.writeString(Path.of(args[2]), out);
  }

  private static Library library(String name) {
    return LIBRARIES.stream()
        .filter(library -> name.startsWith(library.prefix))
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException("add the licence of " + name + " to Notices.java"));
  }

  private static List<String> ownNotices(File jar) throws IOException {
    List<String> texts = new ArrayList<>();
    try (ZipFile zip = new ZipFile(jar)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (OWN_NOTICE.matcher(entry.getName()).matches()) {
          texts.add(text(zip, entry));
        }
      }
    }
    return texts;
  }

  private static String read(Excerpt excerpt, List<File> jars) throws IOException {
    for (File jar : jars) {
      if (jar.getName().startsWith(excerpt.jar)) {
        try (ZipFile zip = new ZipFile(jar)) {
          ZipEntry entry = zip.getEntry(excerpt.file);
          String whole = entry == null ? "" : text(zip, entry);
          Matcher match = Pattern.compile(excerpt.regex, Pattern.DOTALL).matcher(whole);
          if (match.find()) {
            return match.group();
          }
        }
      }
    }
    throw new IllegalStateException("no jar holds " + excerpt + "; correct Notices.java");
  }

  private static String text(ZipFile zip, ZipEntry entry) throws IOException {
    byte[] bytes = zip.getInputStream(entry).readAllBytes();
    return new String(bytes, StandardCharsets.UTF_8).replace("\r", "").stripTrailing();
  }
}
