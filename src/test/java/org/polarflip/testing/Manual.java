package org.polarflip.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The pages of the manual, and the examples on them. */
public final class Manual {
  /** A fenced block: the word after its opening fence, and its lines. */
  public record Block(String language, String text) {
    /** Its lines, with those that end in a backslash joined to the next. */
    public List<String> lines() {
      return text.replace("\\\n", " ").lines().toList();
    }
  }

  private static final Pattern BLOCK = Pattern.compile("(?s)```(\\w+)\n(.*?)```");

  private Manual() {}

  public static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md"), Path.of("CONTRIBUTING.md")),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  public static List<Block> blocks(Path page) throws IOException {
    return BLOCK
        .matcher(Files.readString(page))
        .results()
        .map(block -> new Block(block.group(1), block.group(2)))
        .toList();
  }

  /** The first Python block of a page that holds some text. */
  public static String example(String page, String text) throws IOException {
    return blocks(Path.of(page)).stream()
        .filter(block -> block.language().equals("python") && block.text().contains(text))
        .findFirst()
        .orElseThrow()
        .text();
  }

  /** The lines of a page's blocks in one language. */
  public static List<String> lines(Path page, String language) throws IOException {
    return blocks(page).stream()
        .filter(block -> block.language().equals(language))
        .flatMap(block -> block.lines().stream())
        .toList();
  }
}
