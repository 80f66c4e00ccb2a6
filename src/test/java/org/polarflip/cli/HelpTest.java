package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.polarflip.testing.CommandRun;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class HelpTest {
  private static final int LARGEST_GROUP = 16;
  private static final Pattern FLAG_LINE = Pattern.compile("(?m)^ {2,6}-");

  @Test
  void everyFlagStandsOnceAndNoGroupIsLong() {
    for (CommandLine command : Main.commandLine().getSubcommands().values()) {
      String help = command.getUsageMessage();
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
  void theEverydayFlagsComeFirst() {
    String help = CommandRun.of("receive --help").succeeded().out();
    List<Integer> places =
        List.of("Everyday flags", " --in=", " --preset=", "The code", " --lsb-first", "The decoder")
            .stream()
            .map(help::indexOf)
            .toList();
    assertEquals(places.stream().filter(place -> place >= 0).sorted().toList(), places);
  }
}
