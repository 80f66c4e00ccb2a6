package org.polarflip.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Opens a release's files with today's build. Each check returns what breaks. */
record StoredSamples(Path stored, Path scratch) {
  static final String META = ".sigmf-meta";
  static final String DATA = ".sigmf-data";

  /** The name of the recording that was cut into parts. */
  static final String ROTATED = "pass";

  /** It names every setting whose default may improve. The saved file's name follows. */
  static final String SIMULATE =
      "simulate -N 64 -K 24 --snr 2,3 --decoder sc,dscflip,scl -T 5 -L 2 --frames 300"
          + " --tuning paper --engine reference --workers 1 --csv - --resume";

  /** Replays a recording with no settings, and writes its results under the given stem. */
  static void replay(Path recording, Path stem) throws IOException {
    String lines =
        Invocation.output(
            "replay --jsonl",
            recording,
            "--write-protobuf=" + stem + ".pb",
            "--write-payloads=" + stem + ".payloads");
    Files.writeString(Path.of(stem + ".jsonl"), lines);
  }

  List<String> recordings() throws IOException {
    return Release.list(stored).stream()
        .map(file -> file.getFileName().toString())
        .filter(name -> name.endsWith(META))
        .map(name -> name.replace(META, ""))
        .toList();
  }

  List<String> checkRecording(String name) throws IOException {
    replay(stored.resolve(name + META), scratch.resolve(name));
    List<String> breaks =
        new ArrayList<>(Facts.breaks(results(stored, name), results(scratch, name)));
    if (!Arrays.equals(bytes(stored, name + ".payloads"), bytes(scratch, name + ".payloads"))) {
      breaks.add("the file of payloads differs");
    }
    return breaks;
  }

  private static Set<String> results(Path folder, String name) throws IOException {
    Set<String> facts =
        DocumentSurface.jsonValues(Files.readString(folder.resolve(name + ".jsonl")));
    DocumentSurface.protobufValues(bytes(folder, name + ".pb"))
        .forEach(fact -> facts.add("protobuf " + fact));
    return facts;
  }

  private static byte[] bytes(Path folder, String name) throws IOException {
    return Files.readAllBytes(folder.resolve(name));
  }

  /**
   * Decodes the recording of the profile's links with its own settings taken out. A profile gets
   * today's decoder, so only the frames that needed no second attempt are compared.
   */
  List<String> checkProfile() throws IOException {
    JsonNode meta = DocumentSurface.JSON.readTree(bytes(stored, "links" + META));
    ((ObjectNode) meta.path("global")).remove("polarflip:settings");
    Path bare = Files.writeString(scratch.resolve("bare" + META), meta.toString());
    Files.copy(stored.resolve("links" + DATA), scratch.resolve("bare" + DATA));
    String today = Invocation.output("replay --jsonl --config", stored.resolve("links.toml"), bare);
    return Facts.breaks(
        easyFrames(Files.readString(stored.resolve("links.jsonl"))), easyFrames(today));
  }

  private static Set<String> easyFrames(String lines) throws IOException {
    Set<String> facts = new TreeSet<>();
    for (JsonNode frame : DocumentSurface.objects(lines)) {
      if (frame.path("status").asText().equals("ok") && frame.path("extra_attempts").asInt() == 0) {
        facts.add("frame " + frame.path("sequence") + " gives " + frame.path("payload"));
      }
    }
    return facts;
  }

  /** A later run takes the listed parts as its own: it numbers on, and its cap deletes them. */
  List<String> checkRotatedParts() throws Exception {
    List<Path> parts = new ArrayList<>();
    for (Path file : Release.list(stored)) {
      String name = file.getFileName().toString();
      if (name.matches("\\.?" + ROTATED + "\\..*(sigmf-\\w+|parts)")) {
        Files.copy(file, scratch.resolve(name));
      }
      if (name.startsWith(ROTATED) && name.endsWith(DATA)) {
        parts.add(scratch.resolve(name));
      }
    }
    try (Reception reception =
        new Reception(
            "-N 128 -K 48 --align fixed --in-form stream --rotate-size 4kB --max-total 4kB --record",
            scratch.resolve(ROTATED))) {
      reception.send(new byte[128 * Float.BYTES]);
      reception.finishAfter(1);
    }
    List<String> breaks = new ArrayList<>();
    parts.stream().filter(Files::exists).forEach(part -> breaks.add(part + " is outside the cap"));
    Path next = scratch.resolve("%s.%06d%s".formatted(ROTATED, parts.size() + 1, DATA));
    if (!Files.exists(next)) {
      breaks.add("the numbers do not go on with " + next);
    }
    return breaks;
  }

  /** The table holds the saved speeds, so a run that counted anew would differ. */
  List<String> checkSimulation() throws IOException {
    Set<String> released =
        DocumentSurface.csvValues(Files.readString(stored.resolve("simulation.csv")));
    Path copy = Files.copy(stored.resolve("simulation.json"), scratch.resolve("resumed.json"));
    List<String> breaks = new ArrayList<>();
    for (String command : List.of("simulate --csv - --merge", SIMULATE)) {
      breaks.addAll(
          Facts.breaks(released, DocumentSurface.csvValues(Invocation.output(command, copy))));
    }
    return breaks;
  }
}
