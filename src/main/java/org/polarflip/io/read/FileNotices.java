package org.polarflip.io.read;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.polarflip.frame.FrameIntake;

/**
 * Passes on each kind of notice for the first few files that have it, and only counts the other
 * files. The receiver logs each kind once and remembers only so many kinds, so a kind for every
 * file would crowd out other notices.
 */
final class FileNotices {
  private static final int FILES_NAMED = 5;

  private record Seen(int files, String lastText) {}

  private final Map<String, Seen> byKind = new LinkedHashMap<>();
  private final Set<String> kindsOfThisFile = new HashSet<>();

  void nextFile() {
    kindsOfThisFile.clear();
  }

  /** Wraps the receiver's intake, for reading the present file into. */
  FrameIntake before(FrameIntake intake) {
    return new ForwardingIntake(intake) {
      @Override
      public void notice(String kind, String text) {
        if (kindsOfThisFile.add(kind)) {
          int files = byKind.getOrDefault(kind, new Seen(0, "")).files() + 1;
          byKind.put(kind, new Seen(files, text));
          if (files <= FILES_NAMED) {
            intake.notice(files == 1 ? kind : kind + " " + files, text);
          }
        }
      }
    };
  }

  /** Reports the files that were only counted. */
  void finish(FrameIntake intake) {
    byKind.forEach(
        (kind, seen) -> {
          int others = seen.files() - FILES_NAMED - 1;
          if (others >= 0) {
            intake.notice(
                kind + " more",
                seen.lastText() + (others > 0 ? " (likewise in " + others + " more files)" : ""));
          }
        });
    byKind.clear();
  }
}
