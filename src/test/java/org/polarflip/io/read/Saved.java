package org.polarflip.io.read;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.polarflip.frame.Framer;
import org.polarflip.testing.Collector;

/** Files as people save them, and what is read from them. */
public final class Saved {
  private Saved() {}

  /** One text in the encodings and layouts that must not change its meaning, by name. */
  public static Map<String, byte[]> variants(String text) {
    Map<String, byte[]> variants = new LinkedHashMap<>();
    variants.put("plain", text.getBytes(UTF_8));
    variants.put("byte-order mark", ("\uFEFF" + text).getBytes(UTF_8));
    variants.put("UTF-16 BE", text.getBytes(UTF_16));
    variants.put("UTF-16 LE", ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_16LE));
    variants.put("UTF-16 unmarked", text.getBytes(UTF_16LE));
    variants.put("CRLF", text.replace("\n", "\r\n").getBytes(UTF_8));
    variants.put("title", ("Ground station export\n\n" + text).getBytes(UTF_8));
    variants.put("comment", ("# run 7\n" + text).getBytes(UTF_8));
    variants.put("blank lines", ("\n" + text.replace("\n", "\n\n")).getBytes(UTF_8));
    variants.put("no last line end", text.strip().getBytes(UTF_8));
    return variants;
  }

  public static Collector read(Path file, int frameLength) throws IOException {
    return read(file, () -> Framer.backToBack(frameLength));
  }

  public static Collector read(Path file, Supplier<Framer> framers) throws IOException {
    return drain(Recordings.open(List.of(file), null, framers));
  }

  static Collector readAtTag(Path file, int frameLength, String key) throws IOException {
    return drain(
        Recordings.open(List.of(file), null, key, () -> Framer.atTag(frameLength, key, 0)));
  }

  static Collector drain(Recordings recordings) throws IOException {
    Collector collector = new Collector();
    try (recordings) {
      for (boolean more = true; more; ) {
        more = recordings.poll(collector);
      }
    }
    return collector;
  }

  static float[] joined(Collector collector) {
    float[] values = new float[collector.frames.stream().mapToInt(frame -> frame.length()).sum()];
    int at = 0;
    for (var frame : collector.frames) {
      System.arraycopy(frame.values(), frame.offset(), values, at, frame.length());
      at += frame.length();
    }
    return values;
  }
}
