package org.polarflip.io.read;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.polarflip.frame.FrameIntake;

/**
 * Tells each kind of notice for the first few files that have it, and counts the other files. A
 * receiver logs a kind once and knows only so many, so a kind for each file would crowd others out.
 */
final class FileNotices {
  private static final int FILES_NAMED = 5;

  private record Told(int files, String lastText) {}

  private final Map<String, Told> byKind = new LinkedHashMap<>();
  private final Set<String> kindsOfThisFile = new HashSet<>();

  void nextFile() {
    kindsOfThisFile.clear();
  }

  /** The intake to read the present file into. */
  FrameIntake before(FrameIntake intake) {
    return new ForwardingIntake(intake) {
      @Override
      public void notice(String kind, String text) {
        if (kindsOfThisFile.add(kind)) {
          int files = byKind.getOrDefault(kind, new Told(0, "")).files() + 1;
          byKind.put(kind, new Told(files, text));
          if (files <= FILES_NAMED) {
            intake.notice(files == 1 ? kind : kind + " " + files, text);
          }
        }
      }
    };
  }

  /** Tells of the files that were only counted. */
  void finish(FrameIntake intake) {
    byKind.forEach(
        (kind, told) -> {
          int others = told.files() - FILES_NAMED - 1;
          if (others >= 0) {
            intake.notice(
                kind + " more",
                told.lastText() + (others > 0 ? " (likewise in " + others + " more files)" : ""));
          }
        });
    byKind.clear();
  }
}
