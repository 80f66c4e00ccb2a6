package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.cli.process.Failures;
import org.polarflip.cli.receive.ReceiveCommand;
import org.polarflip.testing.CommandRun;
import picocli.CommandLine;

class FailuresTest {
  @ParameterizedTest
  @CsvSource({"receive, false", "receive --verbose, true", "--verbose receive, true"})
  void aSurvivedFaultShowsItsTraceOnlyUnderVerbose(String words, boolean shown) {
    StringWriter err = new StringWriter();
    CommandLine line = Main.commandLine().setErr(new PrintWriter(err));
    ReceiveCommand receive =
        (ReceiveCommand) line.parseArgs(words.split(" ")).subcommand().commandSpec().userObject();
    Failures.traceIfVerbose(new IllegalStateException(), receive.pool.command);

    assertEquals(shown, err.toString().contains("\tat org.polarflip"), err::toString);
  }

  @Test
  void controlRefusesANegativeNumberItself() {
    CommandRun.of("control tcp://127.0.0.1:* -T -1").refusedWith("T = -1 is out of range");
  }
}
