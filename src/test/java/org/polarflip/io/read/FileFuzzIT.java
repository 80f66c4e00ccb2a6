package org.polarflip.io.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.code_intelligence.jazzer.Jazzer;
import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.io.read.array.NpyRecording;
import org.polarflip.testing.Child;
import org.polarflip.testing.TestData;
import org.tukaani.xz.XZInputStream;
import us.hebi.matlab.mat.format.Mat5;

/** A short seeded run of {@link FileFuzzer}; {@code -Dpolarflip.fuzzRuns=N} makes it longer. */
class FileFuzzIT {
  private static final int RUNS = Integer.getInteger("polarflip.fuzzRuns", 2000);

  private static List<String> seeds() throws IOException {
    String npy = "{'descr': '<f2', 'fortran_order': False, 'shape': (32, 2), }\n";
    String meta = Files.readString(TestData.capture("meta-inline.dat"), ISO_8859_1);
    String own = Files.readString(Path.of("src/test/resources/samples/recording-v1.sigmf-meta"));
    return List.of(
        (char) FileFuzzer.RECORDING + meta.substring(0, 400),
        (char) FileFuzzer.RECORDING
            + NpyRecording.MAGIC
            + "\1\0"
            + (char) npy.length()
            + "\0"
            + npy
            + "ab".repeat(64),
        (char) FileFuzzer.RECORDING + "t;llr\n0;1,5\n1;-2,5e1\n",
        (char) FileFuzzer.RECORDING + "x = [0.5, -1, nan,\n 2, 3, inf]\n",
        (char) FileFuzzer.RECORDING + small("small.mat"),
        (char) FileFuzzer.RECORDING + small("small-packed.mat"),
        (char) FileFuzzer.RECORDING + small("small.npz"),
        (char) FileFuzzer.RECORDING
            + Files.readString(Path.of("src/test/resources/inputs/octave/int8.txt")),
        (char) FileFuzzer.RECORDING + "x = [9 + j*(-13), (1,-2)\n-1.5e1-2j]\n",
        (char) FileFuzzer.RECORDING + "Run\n\"\"\nI,Q,note\n-,-,\n1,2,\"a,b\"\n3,4,c\n",
        (char) FileFuzzer.RECORDING + "11\nf2\n0x0c\ne7\n".repeat(3),
        (char) FileFuzzer.RECORDING + "0010\n1101\n0111\n1000\n".repeat(3),
        (char) FileFuzzer.POSITIONS + small("small.mat"),
        (char) FileFuzzer.POSITIONS + small("small.npz"),
        (char) FileFuzzer.POSITIONS + "{\"N\": 32, \"frozen\": [0, 1, 2], \"a\": {\"b\": [true]}}",
        (char) FileFuzzer.POSITIONS + "uint32_t frozen[1] = { 0x17177fu, /* x */ };",
        (char) FileFuzzer.POSITIONS + "0,31,2,29\n1,30,3,27\n",
        (char) (FileFuzzer.POSITIONS + 4) + "0.5\n".repeat(28) + ".4 .3 .2 .1",
        (char) FileFuzzer.SIGMF + own,
        (char) FileFuzzer.POSITIONS + "# best\n27, 29, 30, 31\n",
        (char) FileFuzzer.PAYLOADS + "payload\n0xbee8\r\n12 80\n");
  }

  private static String small(String name) throws IOException {
    return Files.readString(Path.of("src/test/resources/inputs/containers", name), ISO_8859_1);
  }

  @Test
  void noFileDoesWorseThanToBeRefused(@TempDir Path folder) throws Exception {
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    for (String seed : seeds()) {
      Files.writeString(corpus.resolve("seed" + seed.hashCode()), seed, ISO_8859_1);
    }
    Files.write(folder.resolve("fuzzed.sigmf-data"), new byte[600]);
    // Jazzer reads every class on its path at the start.
    Set<String> classPath = new LinkedHashSet<>();
    for (Class<?> type :
        List.of(
            FileFuzzer.class,
            Recordings.class,
            JsonNode.class,
            JsonParser.class,
            JsonProperty.class,
            BZip2CompressorInputStream.class,
            IOUtils.class,
            XZInputStream.class,
            Mat5.class,
            Jazzer.class,
            FuzzedDataProvider.class)) {
      classPath.add(
          new File(type.getProtectionDomain().getCodeSource().getLocation().toURI()).getPath());
    }
    ProcessBuilder command =
        new ProcessBuilder(
            ProcessHandle.current().info().command().orElseThrow(),
            "-Xmx256m",
            "-XX:TieredStopAtLevel=1",
            "--class-path=" + String.join(File.pathSeparator, classPath),
            Jazzer.class.getName(),
            "--target_class=" + FileFuzzer.class.getName(),
            "--instrumentation_includes=org.polarflip.io.read.**:org.polarflip.link.positions.**:org.polarflip.util.**:org.polarflip.io.format.Metadata*",
            "--custom_hook_includes=org.polarflip.io.format.pmt.**",
            "-seed=1",
            "-runs=" + RUNS,
            "corpus");
    try (Child jazzer = new Child(command.directory(folder.toFile()))) {
      assertEquals(0, jazzer.awaitExit(), jazzer::err);
      assertTrue(jazzer.err().contains("Done " + RUNS + " runs"), jazzer::err);
    }
  }
}
