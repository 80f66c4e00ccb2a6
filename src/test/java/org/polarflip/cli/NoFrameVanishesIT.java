package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

/** The receiver as a process that is stalled, stopped and hung up on. */
class NoFrameVanishesIT {
  @Test
  void everyNumberedFrameOfALibzmqSenderComesOutOnce() throws Exception {
    Needs.pythonModule("zmq");
    Needs.pythonModule("numpy");
    try (Child run =
        Child.start(
            "env", Child.JAVA_OPTS + "=-Xmx256m", Needs.PYTHON, "src/test/python/fault_run.py")) {
      assertEquals(0, run.awaitExit(), () -> run.out() + run.err());
      assertTrue(run.out().contains("200000 came out once, 0 missing, 0 twice"), run::out);
    }
  }

  @Test
  void aHangupEndsWithTheFinalStatistics() throws Exception {
    try (Child receiver = receiver("DEFAULT")) {
      receiver.awaitErr("ready");
      receiver.signal("HUP");
      assertEquals(0, receiver.awaitExit(), receiver::err);
      assertTrue(receiver.err().contains("0 frames: "), receiver::err);
    }
  }

  @Test
  void underNohupAHangupStaysIgnored() throws Exception {
    Needs.require(Files.exists(Path.of("/proc/self/status")), "Linux's /proc");
    try (Child receiver = receiver("IGNORE")) {
      receiver.awaitErr("ready");
      String status = Files.readString(Path.of("/proc/" + receiver.process().pid() + "/status"));
      // SIGHUP is the lowest bit of the mask.
      assertTrue(status.matches("(?s).*SigIgn:\\s*\\w*[13579bdf]\\n.*"), status);
    }
  }

  private static Child receiver(String hangup) {
    List<String> command =
        new ArrayList<>(List.of("perl", "-e", "$SIG{HUP} = '" + hangup + "'; exec @ARGV"));
    String flags = "-N 64 -K 8 --overload wait --in-bind --in 0 --out 0";
    command.addAll(List.of(("bin/polarflip receive " + flags).split(" ")));
    return new Child(new ProcessBuilder(command));
  }
}
