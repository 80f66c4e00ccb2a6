package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.testing.Child;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Needs;
import org.polarflip.testing.TestData;

/** The receiver as a process, with libzmq subscribers. */
class ReceiveIT {
  private static final String ANY_PORT = "tcp://127.0.0.1:*";
  private static final String CAPTURE = TestData.capture("file-raw.f32").toString();
  private static final String CAPTURE_CODE = "--preset gnuradio -N 256 -K 128";

  @TempDir static Path classes;

  @BeforeAll
  static void generateClasses() throws Exception {
    Needs.pythonModule("zmq");
    Needs.pythonModule("google/protobuf");
    try (Child protoc =
        Child.start(
            "bash",
            "-c",
            "protoc -Iproto --python_out=\"$0\" proto/polarflip/v1/*.proto",
            classes.toString())) {
      assertEquals(0, protoc.awaitExit(), protoc.err());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"TERM", "INT"})
  void aSignalUnderLoadEndsWithEveryFrameCountedAndPublished(String signal) throws Exception {
    // A long code and a short deadline in the smallest heap, flooded with hopeless frames.
    String code = signal.equals("TERM") ? "" : " -N 32768 -K 16384";
    try (Child receiver =
            inSmallHeap(
                "receive --in-bind --sender pub --align fixed -T 400 --deadline 5ms --warm-up off --stats-interval 50ms --in "
                    + ANY_PORT
                    + " --out "
                    + ANY_PORT
                    + code);
        Child listener = listen(receiver);
        Child sender = transmit(receiver, "--snr 0.5" + code)) {
      listener.awaitOut("stats in \\d{3,} ended \\d{3,}");
      assertTrue(sender.process().isAlive());
      receiver.signal(signal);
      assertEquals(0, receiver.awaitExit(), receiver.err());
      Matcher totals = listener.awaitOut("final in (\\d+) ended (\\d+) got (\\d+) missed (\\d+)");
      assertEquals(totals.group(1), totals.group(2));
      assertEquals(
          Long.parseLong(totals.group(1)),
          Long.parseLong(totals.group(3)) + Long.parseLong(totals.group(4)));
      assertTrue(receiver.err().contains(totals.group(1) + " frames: "), receiver.err());
    }
  }

  @Test
  void aFullDiskEndsWithFinalStatisticsASummaryAndTheCause() throws Exception {
    Needs.require(Files.exists(Path.of("/dev/full")), "/dev/full");
    String code = " -N 64 -K 16";
    try (Child receiver =
            inSmallHeap(
                "receive --in-bind --sender pub --align fixed --warm-up off --stats-interval 50ms"
                    + " --write-protobuf /dev/full --in %1$s --out %1$s".formatted(ANY_PORT)
                    + code);
        Child listener = listen(receiver)) {
      listener.awaitOut("stats in 0");
      try (Child sender = transmit(receiver, "--rate 100" + code)) {
        assertEquals(1, receiver.awaitExit(), () -> receiver.err() + sender.err());
      }
      String frames = listener.awaitOut("final in (\\d+) ended \\1 got \\1 missed 0").group(1);
      receiver.awaitErr("(?s) " + frames + " frames: .*/dev/full");
    }
  }

  @Test
  void aSubscriberThatStopsReadingHoldsNobodyUpAndSeesWhatItMissed() throws Exception {
    String code = " -N 512 -K 400 ";
    try (Child receiver =
            inSmallHeap(
                "receive --in-bind --sender pub --overload wait --stats-interval 50ms --in "
                    + ANY_PORT
                    + " --out "
                    + ANY_PORT
                    + code,
                "");
        Child stalled = listen(receiver, "stall");
        Child healthy = listen(receiver);
        Child sender = transmit(receiver, "--out-form llr --rate 60000" + code)) {
      // More results than the publisher's queue and the kernel's buffers hold.
      healthy.awaitOut("got ([2-9]\\d{5}|\\d{7,}) ");
      stalled.process().getOutputStream().close();
      stalled.awaitOut("missed [1-9]");
      assertTrue(sender.process().isAlive());
    }
  }

  @Test
  void theControlSocketChangesTheBudgetOrNothing() throws Exception {
    try (Child receiver =
            inSmallHeap(
                "receive --in-bind --warm-up off --deadline off --stats-interval 50ms --in "
                    + ANY_PORT
                    + " --out "
                    + ANY_PORT
                    + " --control "
                    + ANY_PORT);
        Child listener = listen(receiver)) {
      String control = "control --timeout 2min " + receiver.awaitErr("control on (\\S+)").group(1);
      assertEquals(
          "T = 400, order limit 2, deadline 7ms",
          CommandRun.of(control + " -T 400 --max-order 2 --deadline 7ms").out().strip());
      listener.awaitOut("T 400");
      CommandRun refused = CommandRun.of(control + " -T 999999 --deadline off");
      assertEquals(2, refused.exitCode());
      assertTrue(refused.err().contains("T = 999999 is out of range"), refused.err());
      assertEquals(
          "T = 400, any order, deadline 7ms",
          CommandRun.of(control + " --max-order 0").out().strip());
    }
  }

  @Test
  void replayPublishesEveryFrameToItsFirstSubscriber() throws Exception {
    try (Child replay =
            inSmallHeap("replay " + CAPTURE + " " + CAPTURE_CODE + " --out " + ANY_PORT);
        Child listener = listen(replay)) {
      listener.awaitOut("final in 24 ended 24 got 24 missed 0");
      assertEquals(0, replay.awaitExit());
    }
  }

  @Test
  void replaySendsARecordingToARunningReceiver() throws Exception {
    try (Child replay =
            inSmallHeap("replay " + CAPTURE + " " + CAPTURE_CODE + " --send " + ANY_PORT);
        Child receiver =
            inSmallHeap(
                "receive --print --stop-on-eof --warm-up off --deadline off "
                    + CAPTURE_CODE
                    + " --out "
                    + ANY_PORT
                    + " --in "
                    + replay.awaitErr("soft bits on (\\S+)").group(1))) {
      receiver.awaitOut("(?m)^23 ");
      receiver.process().getOutputStream().close();
      assertEquals(0, receiver.awaitExit());
      assertEquals(
          TestData.lines(TestData.capture("file-raw.payloads.hex")),
          receiver.out().lines().map(line -> line.split(" ")[2]).toList());
      assertEquals(0, replay.awaitExit());
    }
  }

  /**
   * The frames decode, so the receiver has no advice to print, however long the pipe stays open.
   */
  @Test
  void anEndlessReplayIntoHeadEndsQuietly() throws Exception {
    String pipe =
        "while cat \"$0\"; do :; done 2>/dev/null | bin/polarflip replay - "
            + CAPTURE_CODE
            + " | head -n 2; exit ${PIPESTATUS[1]}";
    try (Child shell = Child.start("bash", "-c", pipe, CAPTURE)) {
      assertEquals(0, shell.awaitExit());
      assertEquals(
          TestData.lines(TestData.capture("file-raw.payloads.hex")).subList(0, 2),
          shell.out().lines().map(line -> line.split(" ")[2]).toList());
      assertEquals("", shell.err());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--out", "--in-bind --out tcp://127.0.0.1:* --in"})
  void aPortInUseIsOneLineBeforeAnythingStarts(String flag) throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String in = flag.equals("--out") ? "--in-bind --in " + ANY_PORT + " " : "";
      CommandRun run =
          CommandRun.of("receive " + in + flag + " tcp://127.0.0.1:" + taken.getLocalPort());
      assertEquals(2, run.exitCode());
      assertEquals(1, run.err().lines().count(), run.err());
      assertTrue(run.err().contains(":" + taken.getLocalPort()), run.err());
    }
  }

  private static Child inSmallHeap(String arguments) {
    return inSmallHeap(arguments, Child.SHORT_RUN);
  }

  private static Child inSmallHeap(String arguments, String javaFlags) {
    // A shell that runs tests in the background leaves SIGINT ignored; Perl restores it.
    List<String> command =
        new ArrayList<>(
            List.of("perl", "-e", "$SIG{INT} = 'DEFAULT'; exec @ARGV", "bin/polarflip"));
    command.addAll(List.of(arguments.strip().split(" +")));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put(Child.JAVA_OPTS, "-Xmx128m " + javaFlags);
    return new Child(builder);
  }

  private static Child transmit(Child receiver, String flags) {
    return inSmallHeap(
        "transmit --out-connect --out "
            + receiver.awaitErr("input on (\\S+)").group(1)
            + " "
            + flags);
  }

  private static Child listen(Child publisher, String... mode) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Needs.PYTHON,
                "src/test/python/result_listener.py",
                classes.toString(),
                publisher.awaitErr("results on (\\S+)").group(1)));
    command.addAll(List.of(mode));
    Child listener = new Child(new ProcessBuilder(command));
    listener.awaitOut("listening");
    return listener;
  }
}
