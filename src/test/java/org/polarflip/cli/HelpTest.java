package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.polarflip.testing.CommandRun;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class HelpTest {
  private static final int SCREEN_LINES = 32;
  private static final int LARGEST_GROUP = 16;
  private static final Pattern FLAG_LINE = Pattern.compile("(?m)^ {2,6}-");

  @Test
  void everyFlagStandsOnceAndNoGroupIsLong() {
    for (CommandLine command : Main.commandLine().getSubcommands().values()) {
      String help = CommandRun.of(command.getCommandName() + " --help-all").succeeded().out();
      for (OptionSpec option : command.getCommandSpec().options()) {
        Pattern line =
            Pattern.compile("(?m)^ {2,6}(\\S+, )?" + option.longestName() + "(?![\\w-])");
        assertEquals(1, line.matcher(help).results().count(), option + " in\n" + help);
      }
      for (String group : help.split("\n\n")) {
        assertTrue(FLAG_LINE.matcher(group).results().count() <= LARGEST_GROUP, group);
      }
    }
  }

  @Test
  void theShortHelpFitsAScreenAndItsExamplesParse() {
    for (CommandLine command : Main.commandLine().getSubcommands().values()) {
      // Only the Python module starts serve.
      if (!command.getCommandName().equals("serve")) {
        String help = CommandRun.of(command.getCommandName() + " --help").succeeded().out();
        assertTrue(help.lines().count() <= SCREEN_LINES && help.contains("--help-all"), help);
        List<String> examples =
            help.lines().filter(line -> line.startsWith("  polarflip ")).toList();
        assertFalse(examples.isEmpty(), help);
        for (String example : examples) {
          String[] words = example.replaceAll("^  polarflip | >.*", "").split(" ");
          assertEquals(
              command.getCommandName(),
              Main.commandLineFor(words).parseArgs(words).subcommand().commandSpec().name());
        }
      }
    }
  }

  @Test
  void theEverydayFlagsComeFirst() {
    String help = CommandRun.of("receive --help-all").succeeded().out();
    List<Integer> places =
        List.of("Everyday flags", " --in=", " --preset=", "The code", " --lsb-first", "The decoder")
            .stream()
            .map(help::indexOf)
            .toList();
    assertEquals(places.stream().filter(place -> place >= 0).sorted().toList(), places);
  }
}
