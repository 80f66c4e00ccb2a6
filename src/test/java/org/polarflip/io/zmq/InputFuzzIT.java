package org.polarflip.io.zmq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.code_intelligence.jazzer.Jazzer;
import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import com.google.protobuf.CodedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.LlrBatchWriter;
import org.polarflip.proto.v1.LlrBatch;
import org.polarflip.testing.Child;
import org.polarflip.testing.TestData;

/** A short seeded run of {@link InputFuzzer}; {@code -Dpolarflip.fuzzRuns=N} makes it longer. */
class InputFuzzIT {
  private static final int RUNS = Integer.getInteger("polarflip.fuzzRuns", 10_000);

  @TempDir Path folder;

  private static byte[] input(int settings, int kind, byte[]... messages) {
    ByteArrayOutputStream input = new ByteArrayOutputStream();
    input.write(settings);
    for (byte[] message : messages) {
      input.write(kind);
      input.write(message.length);
      input.writeBytes(message);
    }
    return input.toByteArray();
  }

  private static byte[] tagged(int offset) {
    String index = "%02x00000000000000".formatted(offset);
    String tag = index + "0200016b" + "0300000005" + "01";
    return HexFormat.of().parseHex("f05f01" + index + "0100000000000000" + tag + "00".repeat(32));
  }

  private static List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (String[] row : TestData.rows(TestData.capture("pmt-samples.tsv"))) {
      seeds.add(input(0, InputFuzzer.PLAIN, HexFormat.of().parseHex(row[1])));
    }
    for (int settings = 0; settings < 8; settings++) {
      seeds.add(input(settings, InputFuzzer.PLAIN, tagged(8), tagged(16), tagged(17), tagged(0)));
    }
    SoftFrame frame = new SoftFrame(new float[InputFuzzer.LENGTH]).id(1).link("a");
    frame.metadata(Map.of("rx_time", List.of(1L, 0.5)));
    seeds.add(input(0, InputFuzzer.LLR, LlrBatchWriter.write(List.of(frame, frame))));
    return seeds;
  }

  /** Jazzer reads every class on its path at the start, so it gets only what the target needs. */
  private static String classPath() throws URISyntaxException {
    Set<String> places = new LinkedHashSet<>();
    for (Class<?> needed :
        List.of(
            InputFuzzer.class,
            MessageReader.class,
            LlrBatch.class,
            CodedInputStream.class,
            Jazzer.class,
            FuzzedDataProvider.class)) {
      places.add(
          Path.of(needed.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    return String.join(File.pathSeparator, places);
  }

  @Test
  void noMessageThrowsOrStopsTheNextFrame() throws Exception {
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    List<byte[]> seeds = seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed" + i), seeds.get(i));
    }
    try (Child jazzer =
        Child.start(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            classPath(),
            Jazzer.class.getName(),
            "--target_class=" + InputFuzzer.class.getName(),
            "--instrumentation_includes=org.polarflip.io.zmq.**:org.polarflip.io.format.*:org.polarflip.io.format.pmt.**:org.polarflip.frame.**",
            "--custom_hook_includes=org.polarflip.io.format.pmt.**",
            "--reproducer_path=" + folder,
            "-artifact_prefix=" + folder + "/",
            "-seed=1",
            "-max_len=1024",
            "-runs=" + RUNS,
            corpus.toString())) {
      assertEquals(0, jazzer.awaitExit(), jazzer::err);
      assertTrue(jazzer.err().contains("Done " + RUNS + " runs"), jazzer::err);
    }
  }
}
