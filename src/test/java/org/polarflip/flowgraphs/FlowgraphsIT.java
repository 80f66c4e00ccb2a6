package org.polarflip.flowgraphs;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.flowgraphs.Companion.ANY_PORT;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

/** The flowgraphs, compiled by grcc and run headless against the real receiver. */
class FlowgraphsIT {
  private static final Pattern PAYLOAD = Pattern.compile("PolarFlip frame (\\d{4}) \\.{43}");
  private static final String SYNC_WORD = "--sync-word=034776C7272895B0";
  private static final int IQ_BYTES_PER_FRAME = (64 + 1024) * 4 * 8;
  private static final int FRAMES = 300;

  @TempDir static Path home;
  private static Companion companion;

  @BeforeAll
  static void compile() throws Exception {
    companion = new Companion(home);
    companion.compileAll();
  }

  @Test
  void everyFlowgraphCompilesToPythonAndHasItsPictureInTheManual() throws Exception {
    String manual =
        Files.readString(Path.of("docs/gnuradio.md"))
            + Files.readString(Path.of("docs/own-link.md"));
    List<String> arguments = new ArrayList<>(List.of("-m", "py_compile"));
    for (String name : Companion.flowgraphs()) {
      arguments.add(home.resolve(name + ".py").toString());
      String picture = "images/" + name + ".png";
      assertTrue(manual.contains(picture) && Files.exists(Path.of("docs", picture)), picture);
    }
    companion.run(Needs.PYTHON, arguments.toArray(String[]::new));
  }

  @Test
  void subscriberPrintsWhatGnuRadioEncodedSomeOfItRescuedByFlips() throws Exception {
    Needs.pythonModule("zmq");
    Needs.pythonModule("google/protobuf");
    try (Child link = companion.flowgraph("awgn_link", "--address", ANY_PORT);
        Child receiver = Companion.receiver(link, "--preset=gnuradio");
        Child subscriber =
            companion.start(
                Needs.PYTHON,
                "flowgraphs/subscriber.py",
                receiver.awaitErr("results on (\\S+)\\n").group(1))) {
      subscriber.awaitOut("(?s)flips=[1-9].*flips=[1-9].*flips=0.*\\n");
      int previous = -1;
      for (String line : wholeLines(subscriber)) {
        int number = number(line.replaceFirst("^\\d+ flips=\\d+ b'(.*)'$", "$1"));
        assertTrue(number > previous, line);
        previous = number;
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0", "180"})
  void bpskLinkLosesAtMostOnePercentLiveAndFromItsRecording(int phase) throws Exception {
    Path iq = home.resolve("link.cf32");
    List<JsonNode> live;
    try (Child link =
            companion.flowgraph(
                "bpsk_link",
                "--address",
                ANY_PORT,
                "--phase=" + phase,
                "--iq-file=" + iq,
                "--frame-rate=200");
        Child receiver = Companion.receiver(link, "--preset=gnuradio", SYNC_WORD, "--jsonl")) {
      awaitOutput(receiver, out -> out.lines().filter(FlowgraphsIT::isOk).count() > FRAMES);
      live = payloadFrames(receiver);
    }
    assertNearlyAllArrive(live, phase == 180);
    assertNearlyAllArrive(demodulateAndReplay(iq), phase == 180);
  }

  private static List<JsonNode> demodulateAndReplay(Path iq) throws Exception {
    Path llrs = home.resolve("link.f32");
    Files.write(iq, Arrays.copyOf(Files.readAllBytes(iq), FRAMES * IQ_BYTES_PER_FRAME));
    try (Child demodulator =
        companion.flowgraph("iq_to_llr", "--iq-file=" + iq, "--llr-file=" + llrs)) {
      assertEquals(0, demodulator.awaitExit(), demodulator::err);
    }
    try (Child replay =
        Child.polarflip("replay", llrs.toString(), "--preset=gnuradio", SYNC_WORD, "--jsonl")) {
      assertEquals(0, replay.awaitExit(), replay::err);
      return payloadFrames(replay);
    }
  }

  private static void assertNearlyAllArrive(List<JsonNode> frames, boolean inverted) {
    assertTrue(frames.size() >= FRAMES - 5, frames.size() + " frames");
    List<Integer> numbers = new ArrayList<>();
    for (JsonNode frame : frames) {
      byte[] payload = HexFormat.of().parseHex(frame.get("payload").asText());
      numbers.add(number(new String(payload, US_ASCII)));
      assertEquals(inverted, frame.path("inverted").asBoolean(), frame::toString);
    }
    assertEquals(numbers.stream().distinct().sorted().toList(), numbers);
    int sent = numbers.get(numbers.size() - 1) - numbers.get(0) + 1;
    assertTrue(numbers.size() >= 0.99 * sent, numbers.size() + " of " + sent);
  }

  @Test
  void blockDecodesInALoopAndItsChildrenEndWithAFlowgraphThatIsKilled() throws Exception {
    try (Child loop = companion.flowgraph("block_loop", "--frame-rate=100")) {
      // Message Debug prints a hex dump; the first frame of all must be in it.
      loop.awaitOut("50 6f 6c 61 72 46 6c 69 70 20 66 72 61 6d 65 20\\s+0010: 30 30 30 30 20");
      loop.awaitOut("extra_attempts \\. [1-9]");
      loop.awaitErr("(?m)^receiver: ");
      List<ProcessHandle> children = loop.process().children().toList();
      assertEquals(2, children.size());
      loop.signal("KILL");
      // A process that has ended has no command, even while nobody has reaped it.
      await()
          .atMost(Child.PATIENCE)
          .until(() -> children.stream().allMatch(child -> child.info().command().isEmpty()));
    }
  }

  @Test
  void aFileArrivesByteForByteThroughPulsesAndTheFlowgraphEnds() throws Exception {
    byte[] bytes = new byte[50_000];
    new Random(1).nextBytes(bytes);
    Path sent = Files.write(home.resolve("sent.bin"), bytes);
    Path received = home.resolve("received.bin");
    try (Child link =
        companion.start(
            Needs.PYTHON,
            home.resolve("qpsk_file.py").toString(),
            "--in-file=" + sent,
            "--out-file=" + received)) {
      assertEquals(0, link.awaitExit(), link::err);
      assertArrayEquals(bytes, Files.readAllBytes(received), link::err);
      link.awaitErr("794 frames: 794 ok");
    }
  }

  @Test
  void chatGivesEachMessageWholeWithoutWaitingForTheNext() throws Exception {
    List<String> messages =
        IntStream.range(0, 100)
            .mapToObj(i -> (i + " the quick brown fox").repeat(4).substring(0, 1 + i * 62 / 99))
            .toList();
    try (Child chat = companion.flowgraph("chat")) {
      try (PrintStream keyboard =
          new PrintStream(chat.process().getOutputStream(), true, US_ASCII)) {
        for (int i = 0; i < messages.size(); i++) {
          keyboard.println(messages.get(i));
          int sent = i + 1;
          if (sent <= 20 || sent == messages.size()) {
            awaitOutput(chat, out -> out.lines().count() >= sent);
          }
        }
      }
      assertEquals(0, chat.awaitExit(), chat::err);
      assertEquals(messages.stream().map(text -> "received: " + text).toList(), wholeLines(chat));
    }
  }

  @Test
  void newBlocksStartRobustWhileSavedOnesKeepTheirDefaults() throws Exception {
    String saved = "preset='gnuradio' complex='%s' %s";
    assertEquals(
        List.of(
            "polarflip_receiver hidden " + saved.formatted("", "symbols=False"),
            "polarflip_receiver_v2 offered preset='robust' complex='real' symbols=True",
            "polarflip_transmitter hidden " + saved.formatted("real", "lead_in=0 tail=0"),
            "polarflip_transmitter_v2 offered preset='robust' complex='real' lead_in=-1 tail=-1"),
        companion.run(Needs.PYTHON, "src/test/python/companion_defaults.py").lines().toList());
  }

  @ParameterizedTest
  @CsvSource({
    "n78-cell500-7.68Msps.cf32, 7.68e6, 30e3, 0, 978",
    "ue_dl_nr_pci500_rb52_si_coreset0_idx6_s15.36e6.dat, 15.36e6, 15e3, -450e3, 784"
  })
  void recordedCellGivesItsIdAndFrameNumber(
      String file, String rate, String spacing, String offset, int sfn) throws Exception {
    try (Child cell =
            companion.flowgraph(
                "nr_mib",
                "--address",
                ANY_PORT,
                "--iq-file=" + Needs.shared("recordings/iq/" + file),
                "--samp-rate=" + rate,
                "--spacing=" + spacing,
                "--ssb-offset=" + offset,
                "--speed=0.01");
        Child receiver = Companion.receiver(cell, "--preset=nr-pbch", "--jsonl")) {
      JsonNode frame = new ObjectMapper().readTree(receiver.awaitOut(".+\\n").group());
      assertEquals(500, frame.at("/details/cell_id").asInt(), frame::toString);
      assertEquals(sfn, frame.at("/details/sfn").asInt(), frame::toString);
    }
  }

  private static void awaitOutput(Child child, Predicate<String> enough) {
    await()
        .atMost(Child.PATIENCE)
        .until(() -> !child.process().isAlive() || enough.test(child.out()));
    assertTrue(child.process().isAlive(), child::err);
  }

  private static int number(String payload) {
    Matcher sent = PAYLOAD.matcher(payload);
    assertTrue(sent.matches(), () -> "never sent: " + payload);
    return Integer.parseInt(sent.group(1));
  }

  private static boolean isOk(String line) {
    return line.contains("\"status\":\"ok\"");
  }

  private static List<String> wholeLines(Child child) {
    String out = child.out();
    assertFalse(out.isEmpty(), child::err);
    return out.substring(0, out.lastIndexOf('\n') + 1).lines().toList();
  }

  private static List<JsonNode> payloadFrames(Child child) throws IOException {
    ObjectMapper json = new ObjectMapper();
    List<JsonNode> frames = new ArrayList<>();
    for (String line : wholeLines(child)) {
      if (isOk(line)) {
        frames.add(json.readTree(line));
      }
    }
    return frames;
  }
}
