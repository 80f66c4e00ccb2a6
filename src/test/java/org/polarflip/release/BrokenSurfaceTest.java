package org.polarflip.release;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.proto.v1.FramesProto;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Feeds each release check something broken, to show that it can fail. */
class BrokenSurfaceTest {
  private static final Release FIRST = new Release(Release.ROOT.resolve("1.0.0"));

  @TempDir Path scratch;

  private static String edited(String text, String regex, String replacement) {
    String result = text.replaceAll(regex, replacement);
    assertNotEquals(text, result);
    return result;
  }

  private static void assertBreaks(String about, List<String> breaks) {
    assertTrue(breaks.stream().anyMatch(line -> line.contains(about)), breaks::toString);
  }

  @ParameterizedTest
  @CsvSource({
    "payload_bits, payload_size, payload_bits",
    "number: 4\\b, number: 44, = 4:",
    "TYPE_UINT64, TYPE_SINT64, sequence",
    "LABEL_REPEATED, LABEL_OPTIONAL, flips",
    "oneof_index: 1, '', time_nanos",
    "STATUS_DROPPED, STATUS_SHED, STATUS_DROPPED",
    "FrameBatch, Frames, FrameBatch"
  })
  void aChangedSchema(String regex, String replacement, String about) throws IOException {
    FileDescriptorProto schema = FramesProto.getDescriptor().toProto();
    FileDescriptorProto changed =
        TextFormat.parse(edited(schema.toString(), regex, replacement), FileDescriptorProto.class);
    assertBreaks(
        about,
        Facts.breaks(ProtobufSurface.of(List.of(schema)), ProtobufSurface.of(List.of(changed))));
  }

  @Test
  void aChangedCommand() {
    OptionSpec size = OptionSpec.builder("-L", "--size").type(String.class).build();
    Consumer<CommandSpec> released =
        command -> command.addOption(size.toBuilder().build()).addPositional(files("0..*"));
    assertBreaks(
        "run -L",
        flagBreaks(
            released, command -> command.addOption(size.toBuilder().names("--size").build())));
    assertBreaks(
        "values up to 1",
        flagBreaks(released, command -> command.addOption(size.toBuilder().arity("1..*").build())));
    assertBreaks(
        "requires --size",
        flagBreaks(
            released, command -> command.addOption(size.toBuilder().required(true).build())));
    assertBreaks(
        "any number of arguments",
        flagBreaks(
            released,
            command ->
                command.addPositional(
                    files("0..1").toBuilder().type(String.class).index("0").build())));
    assertBreaks(
        "requires argument 1",
        flagBreaks(released, command -> command.addPositional(files("1..*"))));
    assertBreaks(
        "requires value 1",
        flagBreaks(command -> command.addOption(size.toBuilder().arity("0..1").build()), released));
    assertEquals(
        List.of(),
        flagBreaks(
            released,
            released.andThen(
                command ->
                    command.addOption(OptionSpec.builder("--new").type(String.class).build()))));
    assertBreaks(
        "tool run", Facts.breaks(flags(released), FlagSurface.of("tool", CommandSpec.create())));
  }

  private static PositionalParamSpec files(String arity) {
    return PositionalParamSpec.builder().type(List.class).index("*").arity(arity).build();
  }

  private static List<String> flagBreaks(
      Consumer<CommandSpec> before, Consumer<CommandSpec> after) {
    return Facts.breaks(flags(before), flags(after));
  }

  private static Set<String> flags(Consumer<CommandSpec> declare) {
    CommandSpec command = CommandSpec.create();
    declare.accept(command);
    return FlagSurface.of("tool", CommandSpec.create().addSubcommand("run", command));
  }

  @Test
  void aLostWordOrProfileKey() throws Exception {
    try (CallList calls = new CallList(FIRST, scratch)) {
      // The last one is a flag, but no profile key.
      List<String> outcomes =
          List.copyOf(
              calls.run(
                  List.of(
                      "construct --as=gone",
                      "simulate --figure=gone,nonesuch",
                      "parse demo --gone",
                      "parse demo -h")));
      assertTrue(outcomes.get(0).contains("=> exit 2"), outcomes.get(0));
      assertTrue(outcomes.get(1).contains("=> exit 2"), outcomes.get(1));
      assertTrue(outcomes.get(2).contains("=> refused"), outcomes.get(2));
      assertTrue(outcomes.get(3).contains("=> ok, but from a profile"), outcomes.get(3));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "receive.jsonl, latency_nanos, latency, .latency_nanos",
    "receive.jsonl, '\"id\":1', '\"id\":\"1\"', .id is integer",
    "monitor.jsonl, per_second, rates, .per_second.frames_ok",
    "state.json, latency_ms, delay, .frames[].latency_ms",
    "bench.json, p99_micros, p99, .latency.p99_micros",
    "simulation.json, frame_errors, errors, frame_errors",
    "simulation.csv, fer_low, low, fer_low",
    "metrics.prom, polarflip_gaps, polarflip_jumps, polarflip_gaps_total",
    "metrics.prom, receiver=, source=, polarflip_up has receiver",
    "metrics.prom, no_signal, silent, no_signal",
    "metrics.prom, ' counter', ' gauge', counter",
    "routes.txt, /health 200, /health 404, GET /health",
    "topics.txt, stats, statistics, stats",
    "pdu-keys.txt, snr_db, snr, snr_db"
  })
  void aChangedPrintout(String name, String regex, String replacement, String about)
      throws IOException {
    String text = Files.readString(FIRST.printed().resolve(name));
    assertBreaks(
        about,
        Facts.breaks(
            DocumentSurface.shape(name, text),
            DocumentSurface.shape(name, edited(text, regex, replacement))));
  }

  @Test
  void aNewKeyIsNoBreakButANewFrameIs() throws IOException {
    Set<String> released = DocumentSurface.jsonValues("{\"a\":1}");
    assertEquals(
        List.of(), Facts.breaks(released, DocumentSurface.jsonValues("{\"b\":2,\"a\":1}")));
    assertFalse(Facts.breaks(released, DocumentSurface.jsonValues("{\"a\":1}{\"a\":1}")).isEmpty());
  }

  @Test
  void aRecordingThatGivesOtherResults() throws IOException {
    List<String> breaks =
        spoiled("links.sigmf-meta", "\"T\" : \"20\"", "\"T\" : \"0\"").checkRecording("links");
    assertBreaks(".flips = [", breaks);
    assertBreaks("protobuf frame", breaks);
    assertBreaks("file of payloads", breaks);
  }

  @Test
  void aProfileThatMeansSomethingElse() throws IOException {
    assertBreaks("gives", spoiled("links.toml", "cell-id = 500", "cell-id = 501").checkProfile());
  }

  @Test
  void aSimulationThatLosesCounts() throws IOException {
    assertBreaks(
        "bit_errors",
        spoiled("simulation.json", "\"bit_errors\" : \\d+", "\"bit_errors\" : 300")
            .checkSimulation());
  }

  /** A copy of the stored files, one of them edited. */
  private StoredSamples spoiled(String name, String regex, String replacement) throws IOException {
    Path copy = Files.createDirectory(scratch.resolve("stored"));
    for (Path file : Release.list(FIRST.stored())) {
      Files.copy(file, copy.resolve(file.getFileName()));
    }
    Path file = copy.resolve(name);
    Files.writeString(
        file, edited(Files.readString(file, ISO_8859_1), regex, replacement), ISO_8859_1);
    return new StoredSamples(copy, scratch);
  }
}
