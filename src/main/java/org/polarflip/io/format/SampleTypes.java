package org.polarflip.io.format;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.util.FileNames;

/** Raw samples: the types that names stand for, and frames as bytes. */
public final class SampleTypes {
  private static final Pattern ENDING = Pattern.compile("(?s).*\\.(\\w+)");

  /** Programs disagree on whether the number in c32 and c64 counts one part or both. */
  private static final Pattern COMPLEX_OF_ANY_TYPE = Pattern.compile("iq|(c[fisu]?|[fs]c)\\d+");

  private SampleTypes() {}

  /** The type with a name such as {@code f32}, if there is one. */
  public static Optional<SampleType> of(String name, boolean bigEndian) {
    String label = name + (bigEndian && !name.endsWith("8") ? "be" : "");
    return Arrays.stream(SampleType.values()).filter(t -> t.label().equals(label)).findFirst();
  }

  /** The type that a file's ending stands for, such as {@code .i8}, or SatDump's {@code .soft}. */
  public static Optional<SampleType> ofFileName(String name) {
    String ending = ending(name);
    if (ending.equals("cfile")
        || ending.equals("complex")
        || FileNames.uncompressed(name).endsWith("_fc.raw")) {
      return Optional.of(SampleType.CF32);
    }
    return SampleType.named(ending.equals("soft") ? "i8" : ending.replaceFirst("^s(?=\\d)", "i"));
  }

  /** The values of frames as raw samples of a type, with nothing between the frames. */
  public static byte[] toBytes(List<SoftFrame> frames, SampleType type) {
    byte[] bytes = new byte[type.bytes() * frames.stream().mapToInt(SoftFrame::length).sum()];
    int at = 0;
    for (SoftFrame frame : frames) {
      type.write(frame.values(), frame.offset(), frame.length(), bytes, at);
      at += type.bytes() * frame.length();
    }
    return bytes;
  }

  /** Whether the name says complex, but not of which type. */
  public static boolean namesUnknownComplex(String name) {
    return ofFileName(name).isEmpty() && COMPLEX_OF_ANY_TYPE.matcher(ending(name)).matches();
  }

  private static String ending(String name) {
    Matcher parts = ENDING.matcher(FileNames.uncompressed(name.toLowerCase(Locale.ROOT)));
    return parts.matches() ? parts.group(1) : "";
  }
}
