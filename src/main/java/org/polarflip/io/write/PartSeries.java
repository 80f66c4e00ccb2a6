package org.polarflip.io.write;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.polarflip.util.FileErrors;

/**
 * The numbered parts of one output: {@code STEM.000001.ENDING} and so on. Under {@code
 * --max-total}, a hidden list beside them names the parts that we wrote, so that a later run
 * deletes no stranger's file that merely has such a name.
 */
public final class PartSeries {
  private static final String TIME_MARK = "{time}";
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);
  private static final String LIST_HEADER = "polarflip parts, version 1";

  private final Path folder;
  private final String stem;
  private final List<String> endings;
  private final DiskBudget budget;
  private final Pattern numbered;
  private final Path list;
  private long lastNumber;
  private long openBytes;

  /** A part has one file for each ending. */
  public PartSeries(Path stem, List<String> endings, DiskBudget budget) {
    this.folder = stem.resolveSibling("");
    this.stem = String.valueOf(stem.getFileName());
    this.endings = endings;
    this.budget = budget;
    String anyTime =
        Arrays.stream(this.stem.split(Pattern.quote(TIME_MARK), -1))
            .map(Pattern::quote)
            .collect(Collectors.joining("\\d{8}T\\d{6}Z"));
    numbered = Pattern.compile(anyTime + "\\.(\\d{6,18})");
    list = folder.resolve("." + this.stem + endings.get(0) + ".parts");
  }

  /** The name with the present time for {@code {time}}. */
  public static String stamped(String name) {
    return name.replace(TIME_MARK, TIME.format(Instant.now()));
  }

  /** Makes sure that parts can be made, and leaves no trace. */
  public void check() {
    budget.addOutput();
    try {
      Files.delete(Files.createTempFile(folder.toAbsolutePath(), ".polarflip", ".tmp"));
      listed();
    } catch (IOException e) {
      throw FileErrors.cannotWrite(folder.resolve(stem + endings.get(0)), e);
    }
  }

  /** Looks at what earlier runs left. Call it once, before the first part. */
  public void begin() throws IOException {
    List<String> listed = listed();
    listed.forEach(part -> noteNumber(part + endings.get(0)));
    try (Stream<Path> files = Files.list(folder.toAbsolutePath())) {
      files.forEach(file -> noteNumber(String.valueOf(file.getFileName())));
    }
    if (budget.isCapped()) {
      List<String> lines = new ArrayList<>(List.of(LIST_HEADER));
      for (String part : listed) {
        if (numbered.matcher(part).matches() && budget.adopt(files(part))) {
          lines.add(part);
        }
      }
      new ReplacedFile(list)
          .write((String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  private List<String> listed() throws IOException {
    List<String> lines = Files.exists(list) ? Files.readAllLines(list) : List.of();
    if (!lines.isEmpty() && !lines.get(0).equals(LIST_HEADER)) {
      throw new IOException(list + " is no list of parts that this PolarFlip reads");
    }
    return lines.stream().skip(1).distinct().toList();
  }

  /**
   * Makes later parts count on from this file's number, even if the file has been compressed since.
   */
  private void noteNumber(String name) {
    Matcher number = numbered.matcher(name);
    if (number.lookingAt() && endings.stream().anyMatch(e -> name.startsWith(e, number.end()))) {
      lastNumber = Math.max(lastNumber, Long.parseLong(number.group(1)));
    }
  }

  /** A name, without its ending, that no file has. */
  public String nextName() {
    String name;
    do {
      name = String.format(Locale.ROOT, "%s.%06d", stamped(stem), ++lastNumber);
    } while (files(name).stream().anyMatch(Files::exists));
    return name;
  }

  public List<Path> files(String part) {
    return endings.stream().map(ending -> folder.resolve(part + ending)).toList();
  }

  /** Adds a part to the hidden list, so that later runs may delete it. */
  public void own(String part) throws IOException {
    if (budget.isCapped()) {
      Files.write(
          list, Files.exists(list) ? List.of(part) : List.of(LIST_HEADER, part), CREATE, APPEND);
    }
  }

  /** The open part grows. */
  public void grow(long bytes) {
    openBytes += bytes;
    budget.grow(bytes);
  }

  /** The open part is finished, and the cap may delete these files of it. */
  public void finish(List<Path> deletable) {
    budget.finish(deletable, openBytes);
    openBytes = 0;
  }
}
