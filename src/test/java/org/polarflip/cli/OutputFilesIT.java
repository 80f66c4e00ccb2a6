package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.proto.v1.Frame;
import org.polarflip.testing.CommandRun;

/** No command destroys a file, and one that is refused changes none. */
class OutputFilesIT {
  private static final String CODE = " -N 64 -K 16";
  private static final String META =
      "{\"global\":{\"core:datatype\":\"rf32_le\"},\"captures\":[],\"annotations\":[]}";

  @TempDir Path folder;

  @BeforeEach
  void makeFiles() throws IOException {
    run("transmit --frames 5 --out @in.f32" + CODE).succeeded();
    Files.copy(file("in.f32"), file("rec.sigmf-data"));
    Files.writeString(file("rec.sigmf-meta"), META);
    Files.writeString(file("packed.sigmf-meta"), META);
    Files.writeString(file("packed.sigmf-data.gz"), "data");
    Files.writeString(file("lone.sigmf-meta"), META);
    Files.writeString(file("old"), "last week's results, which are not protobuf");
    Files.writeString(file("old.gz"), "last week");
    Files.writeString(file("bad.txt"), "1 2 3\n4 five 6\n");
    Files.writeString(
        file("set.txt"),
        IntStream.range(32, 64).mapToObj(Integer::toString).collect(Collectors.joining("\n")));
    Files.writeString(file("c.toml"), "T = 10\n[links.x]\ninfo-set = 'set.txt'\n");
    Files.createSymbolicLink(file("soft"), file("in.f32"));
    Files.createSymbolicLink(file("dangling"), file("new"));
    Files.createSymbolicLink(file("here"), folder);
    Files.createLink(file("hard"), file("in.f32"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "replay @in.f32 --write-payloads @soft|named twice",
        "replay @soft --write-protobuf @hard --append|named twice",
        "replay @rec.sigmf-meta --write-payloads @rec.sigmf-data|named twice",
        "replay @rec --write-payloads @here/rec.sigmf-meta|named twice",
        "replay @in.f32 --write-payloads @in.f32.hdr|named twice",
        "replay @in.f32 --config @c.toml --write-payloads @c.toml|--config",
        "replay @in.f32 --config @c.toml --write-payloads @set.txt|a link's --info-set",
        "replay @in.f32 --info-set @set.txt --write-payloads @set.txt|--info-set",
        "replay @in.f32 --write-protobuf @dangling --write-payloads @here/new|named twice",
        "replay @in.f32 --write-protobuf @old --write-payloads @none/x|cannot write",
        "replay @bad.txt --write-protobuf @old|five",
        "replay @in.f32 --write-protobuf @set.txt --append|leave out --append",
        "transmit --data @soft --out @hard|named twice",
        "transmit --config @c.toml --sent @c.toml --out @new|named twice",
        "transmit --sent @old --out @none/x|cannot write",
        "transmit --payloads @bad.txt --sent @old --out @old.gz|hex",
        "simulate --snr 1 --info-set @set.txt --csv @set.txt|named twice",
        "simulate --snr 1 --config @c.toml --csv @here/c.toml|named twice",
        "receive --write-protobuf @old --write-payloads @none/x --record @new|cannot write",
        "receive --write-protobuf @old --record @packed|already holds",
        "receive --record @lone|already holds",
        "receive --record @rec.sigmf-data|already holds",
        "receive --record @new --write-payloads @new.sigmf-data|named twice",
        "receive --record @new --rotate-size 5lb|not a size",
        "receive --record @new --max-total 5|out of range",
        "receive --record @new --rotate-size 1GiB --max-total 1GB|no room",
        "receive --rotate-time 1h|no file to rotate"
      })
  void aRefusedRunChangesNoFile(String command, String cause) throws IOException {
    Map<Path, Integer> before = contents();
    String sockets = command.startsWith("receive") ? " --out tcp://127.0.0.1:*" : "";
    CommandRun refused = run(command + sockets + CODE);
    new CommandRun(refused.exitCode(), "", refused.err().replaceFirst(".*results on tcp.*\\R", ""))
        .refusedWith(cause);
    assertEquals(before, contents());
  }

  @Test
  void keysAreInputsToo() throws IOException {
    Files.createDirectory(file("keys"));
    run("keygen @keys/a").succeeded();
    Map<Path, Integer> before = contents();
    String replay = "replay @in.f32 --curve-key @keys/a.key_secret --curve-allow @keys" + CODE;
    run(replay + " --write-payloads @keys/a.key").refusedWith("--curve-allow");
    run(replay + " --write-payloads @keys/a.key_secret").refusedWith("--curve-key");
    assertEquals(before, contents());
  }

  @Test
  void replayReplacesItsResultsEvenWithNone() throws IOException {
    run("replay @in.f32 --write-payloads @old" + CODE).succeeded();
    assertEquals(10, Files.size(file("old")));
    Files.createFile(file("empty.f32"));
    run("replay @empty.f32 --write-payloads @old" + CODE).succeeded();
    assertEquals(0, Files.size(file("old")));
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 10", "1, 0, 9", "10, 0, 9", "0, 500, 10", "10, 500, 9"})
  void appendGoesOnAfterTheLastWholeRecord(int cut, int zeros, int frames) throws IOException {
    String replay = "replay @in.f32 --append --write-protobuf @r.pb" + CODE;
    run(replay).succeeded();
    byte[] whole = Files.readAllBytes(file("r.pb"));
    byte[] torn =
        Arrays.copyOf(Arrays.copyOf(whole, whole.length - cut), whole.length - cut + zeros);
    Files.write(file("r.pb"), torn);
    run(replay).succeeded();
    try (InputStream in = Files.newInputStream(file("r.pb"))) {
      for (int i = 0; i < frames; i++) {
        assertEquals(
            i < frames - 5 ? i : i - frames + 5, Frame.parseDelimitedFrom(in).getSequence());
      }
      assertEquals(-1, in.read());
    }
    if (cut + zeros > 0) {
      byte[] kept = Files.readAllBytes(file("r.pb.torn"));
      assertArrayEquals(Arrays.copyOfRange(torn, torn.length - kept.length, torn.length), kept);
    }
  }

  private Path file(String name) {
    return folder.resolve(name);
  }

  private CommandRun run(String command) {
    return CommandRun.of(command.replace("@", folder + "/"));
  }

  private Map<Path, Integer> contents() throws IOException {
    Map<Path, Integer> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file, Arrays.hashCode(Files.readAllBytes(file)));
      }
    }
    return contents;
  }
}
