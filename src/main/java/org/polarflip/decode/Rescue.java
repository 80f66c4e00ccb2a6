package org.polarflip.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/**
 * What may be tried besides flips, out of the same T.
 *
 * @param level hypotheses for a pulse, impulses, an offset or a moving level
 * @param slip hypotheses for a carrier slip
 * @param list a list pass
 */
@Internal
public record Rescue(boolean level, boolean slip, boolean list) {
  public static final Rescue AUTO = new Rescue(true, true, true);

  /** The paper's algorithm. */
  public static final Rescue OFF = new Rescue(false, false, false);

  private static final List<String> STAGES = List.of("level", "slip", "list");

  /** Reads auto, off, or stages with commas or plus signs between them. */
  public static Rescue parse(String text) {
    String words = text.strip().toLowerCase(Locale.ROOT);
    if (List.of("auto", "on", "true").contains(words)) {
      return AUTO;
    }
    if (List.of("off", "false").contains(words)) {
      return OFF;
    }
    List<String> named = List.of(words.split("\\s*[,+]\\s*", -1));
    if (!STAGES.containsAll(named)) {
      throw new BadInputException(
          "--rescue '%s' is unknown; use auto, off, or some of level,slip,list".formatted(text));
    }
    return new Rescue(named.contains("level"), named.contains("slip"), named.contains("list"));
  }

  public boolean isOn() {
    return level || slip || list;
  }

  public Rescue withoutSlip() {
    return new Rescue(level, false, list);
  }

  /** The text that {@link #parse} reads back. */
  @Override
  public String toString() {
    List<String> named = new ArrayList<>(STAGES);
    named.retainAll(List.of(level ? "level" : "", slip ? "slip" : "", list ? "list" : ""));
    return equals(AUTO) ? "auto" : isOn() ? String.join(",", named) : "off";
  }
}
