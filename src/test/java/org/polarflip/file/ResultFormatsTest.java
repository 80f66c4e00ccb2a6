package org.polarflip.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.receiver.FrameResult;
import org.polarflip.testing.VariedResults;

/** The formats, written from results that are used again, against the twins on kept ones. */
class ResultFormatsTest {
  private static byte[] written(ResultStream.Format format) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    VariedResults.giveTo(new ResultStream(out, "test", format));
    return out.toByteArray();
  }

  private static void assertSameLines(byte[] expected, byte[] actual) {
    List<String> wanted = new String(expected, UTF_8).lines().toList();
    List<String> got = new String(actual, UTF_8).lines().toList();
    for (int i = 0; i < VariedResults.COUNT; i++) {
      assertEquals(wanted.get(i), got.get(i));
    }
    assertArrayEquals(expected, actual);
  }

  @Test
  void everyFormatGivesItsTwinsBytes() throws IOException {
    List<FrameResult> kept = VariedResults.list();
    assertSameLines(PlainFormats.jsonLines(kept, true), written(ResultFormats.jsonLines(true)));
    assertSameLines(PlainFormats.jsonLines(kept, false), written(ResultFormats.jsonLines(false)));
    assertSameLines(PlainFormats.text(kept), written(ResultFormats::text));
    assertArrayEquals(PlainFormats.payloads(kept), written(ResultFormats::payloads));
  }
}
