package org.polarflip.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32;
import org.polarflip.cli.Main;
import picocli.CommandLine.ParameterException;

/**
 * Runs command lines and says what came of each. A line that brings a flag for the first time is
 * also run as a profile. The head of {@code release/calls.txt} describes the lines.
 */
final class CallList implements AutoCloseable {
  static final String ARROW = " => ";

  private static final String PARSE_ONLY = "parse ";
  private static final String UNKNOWN_WORD = "nonesuch";

  private final Release release;
  private final Path scratch;
  private final StandInReceiver receiver;
  private final Set<String> profiled = new HashSet<>();
  private String signal = "";
  private int files;

  CallList(Release release, Path scratch) throws IOException {
    this.release = release;
    this.scratch = scratch;
    receiver = new StandInReceiver(release.stored().resolve("server.key_secret"));
  }

  /** The facts {@code LINE => OUTCOME}, in the order of the lines. */
  Set<String> run(List<String> lines) throws IOException {
    Set<String> facts = new LinkedHashSet<>();
    for (String line : lines) {
      boolean parseOnly = line.startsWith(PARSE_ONLY);
      List<String> words = Invocation.words(line.substring(parseOnly ? PARSE_ONLY.length() : 0));
      String outcome = outcome(fill(words), parseOnly);
      List<String> keys =
          words.stream().skip(1).map(word -> words.get(0) + " " + key(word)).toList();
      if (!line.contains("--config") && profiled.addAll(keys)) {
        String second = outcome(asProfile(fill(words)), parseOnly);
        outcome += second.equals(outcome) ? "" : ", but from a profile: " + second;
      }
      facts.add(line + ARROW + outcome);
    }
    return facts;
  }

  private List<String> fill(List<String> words) {
    List<String> filled = new ArrayList<>();
    for (String word : words) {
      String fresh = scratch.resolve("file" + files++).toString();
      String whole =
          word.replace("{new}", fresh)
              .replace("{signal}", signal)
              .replace("{receiver}", receiver.address())
              .replace("{stored}", release.stored().toString())
              .replace("{resources}", Release.ROOT.getParent().toString());
      if (words.get(0).equals("transmit") && word.startsWith("--out={new}")) {
        signal = whole.substring("--out=".length());
      }
      filled.add(whole);
    }
    return filled;
  }

  private List<String> asProfile(List<String> words) throws IOException {
    Path file = scratch.resolve("profile" + files++ + ".toml");
    Files.writeString(file, "[" + words.get(0) + "]\n" + toml(words.subList(1, words.size())));
    return List.of(words.get(0), "--config", file.toString());
  }

  /** Turns words of the forms {@code --flag}, {@code --flag=value} and {@code input} into keys. */
  static String toml(List<String> words) {
    StringBuilder text = new StringBuilder();
    for (String word : words) {
      boolean flag = word.startsWith("-");
      String value = flag ? word.substring(word.indexOf('=') + 1) : word;
      boolean bare = value.matches("-?(0|[1-9]\\d*)(\\.\\d+)?|\\[.*]");
      String written = flag && !word.contains("=") ? "true" : bare ? value : "'" + value + "'";
      text.append(key(word)).append(" = ").append(written).append('\n');
    }
    return text.toString();
  }

  private static String key(String word) {
    return word.startsWith("-") ? word.replaceAll("^-+|=.*", "") : "input";
  }

  private String outcome(List<String> words, boolean parseOnly) throws IOException {
    if (parseOnly) {
      try {
        String[] arguments = words.toArray(String[]::new);
        Main.commandLineFor(arguments).parseArgs(arguments);
        return "ok";
      } catch (ParameterException e) {
        return "refused: " + e.getMessage();
      }
    }
    try (Invocation run = new Invocation(words)) {
      int exitCode = run.finish();
      if (exitCode == 0) {
        return ("ok " + result(words.get(0), run.out())).strip();
      }
      return exitCode == 2 && run.err().contains(UNKNOWN_WORD)
          ? "ok up to " + UNKNOWN_WORD
          : "exit " + exitCode + ": " + run.err().strip();
    }
  }

  /** The part of a command's work that no better decoder changes. */
  private String result(String command, String out) throws IOException {
    return switch (command) {
      case "construct" -> checksum(out.getBytes(UTF_8));
      case "transmit" -> checksum(Files.readAllBytes(Path.of(signal)));
      case "replay" -> payloads(out);
      default -> "";
    };
  }

  private static String payloads(String out) throws IOException {
    String payloads =
        DocumentSurface.objects(out).stream()
            .map(frame -> frame.path("payload").asText())
            .collect(joining(" "));
    return payloads.length() > 60 ? checksum(payloads.getBytes(UTF_8)) : payloads;
  }

  private static String checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return "%d bytes with CRC %08x".formatted(bytes.length, crc.getValue());
  }

  @Override
  public void close() throws InterruptedException {
    receiver.close();
  }
}
