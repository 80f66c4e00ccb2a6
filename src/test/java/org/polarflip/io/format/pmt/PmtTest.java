package org.polarflip.io.format.pmt;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.frame.Complex;
import org.polarflip.frame.MetadataSize;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.Unsigned;
import org.polarflip.testing.TestData;

class PmtTest {
  private static final HexFormat HEX = HexFormat.of();

  /** What each row of GNU Radio's samples says it is. */
  private static final String ROWS =
      """
      true|false|NIL|'packet_len'|''|'µs'|'%s'
      0|1|-1|2147483647|-2147483648|2147483648|-2147483649
      9223372036854775807|-9223372036854775808|0u|5u|18446744073709551615u
      1.5|-0.0|0.1|Infinity|NaN|0.10000000149011612|1.5,-2.0j
      [1 2]|[NIL]|[1 2 3]|NIL|{a:1}|{a:1 b:2.5}|{in:{a:1}}|{k:NIL}|{7:'x'}|{a:1 b:2.5}
      []|[1700000000u 0.25]|[]|[1 'two' 3.0]|[1.0 -2.0]
      x0001ff|[-128 -1 127]|[1 65534]|[1 -2]|[1 4294967294]|[1 -2]|[1u 18446744073709551614u]
      [1 -2]|[1.0 -2.5]|[1.0 -2.5]|[1.0,2.0j -3.0,-4.0j]|[1.0,2.0j -3.0,-4.0j]|x|[]
      [NIL x010203]|[{a:1 b:2.5} x010203]|[{a:1 b:2.5} [1.0 -2.5]]"""
          .formatted("x".repeat(300));

  private static String show(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(PmtTest::show).collect(Collectors.joining(" ", "[", "]"));
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + ":" + show(entry.getValue()))
          .collect(Collectors.joining(" ", "{", "}"));
    } else if (value instanceof Complex complex) {
      return complex.real() + "," + complex.imag() + "j";
    } else if (value instanceof byte[] bytes) {
      return "x" + HEX.formatHex(bytes);
    }
    return value instanceof String
        ? "'" + value + "'"
        : value + (value instanceof Unsigned ? "u" : "");
  }

  private static Object read(String hex) throws MalformedException {
    return Pmt.read(ByteBuffer.wrap(HEX.parseHex(hex)));
  }

  @Test
  void everySampleIsReadAndWrittenBackAndNoShortenedOneIsRead() throws MalformedException {
    List<String[]> rows = TestData.rows(TestData.capture("pmt-samples.tsv"));
    String[] expected = ROWS.split("[|\n]");
    assertEquals(rows.size(), expected.length);
    for (int i = 0; i < expected.length; i++) {
      byte[] bytes = HEX.parseHex(rows.get(i)[1]);
      ByteBuffer buffer = ByteBuffer.wrap(bytes);
      Object value = Pmt.read(buffer);
      assertEquals(expected[i], show(value), rows.get(i)[0]);
      assertFalse(buffer.hasRemaining());
      // GNU Radio cannot read its own empty tuple.
      assertEquals(
          rows.get(i)[0].equals("tuple ()") ? "0800000000" : rows.get(i)[1],
          HEX.formatHex(Pmt.write(value)),
          rows.get(i)[0]);
      for (int length = 0; length < bytes.length; length++) {
        ByteBuffer cut = ByteBuffer.wrap(Arrays.copyOf(bytes, length));
        assertThrows(MalformedException.class, () -> Pmt.read(cut));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "07 0702000161 070200016206 07 0702000161 070200016306 06, [['a' ['b']] ['a' ['c']]]",
    "09 07 0300000007 00 09 07 02000137 01 06, [[7 true] ['7' false]]"
  })
  void pairsWhoseKeysReadAlikeLoseNoItem(String spaced, String shown) throws MalformedException {
    String hex = spaced.replace(" ", "");
    assertEquals(shown, show(read(hex)));
    assertEquals(hex, HEX.formatHex(Pmt.write(read(hex))));
  }

  @Test
  void aDictionaryCellWithoutAPairIsWrittenAsAListCell() throws MalformedException {
    assertEquals("07030000000106", HEX.formatHex(Pmt.write(read("09030000000106"))));
  }

  @Test
  void aTypedVectorIsChargedItsBytesAndNoMore() throws MalformedException {
    long bytes = MetadataSize.of(Pmt.readWhole(Pmt.write(new float[1000])));
    assertTrue(bytes >= 4000 && bytes < 4200, bytes + " bytes");
  }

  @ParameterizedTest
  @CsvSource({"'', {}", "070200046c6c7273, {name:'llrs'}"})
  void aVectorWithoutADictionaryIsAFrameToo(String before, String metadata)
      throws MalformedException {
    byte[] message = HEX.parseHex(before + "0a080000000201003f800000c0200000");
    assertTrue(Pdu.resembles(message, message.length));
    assertFalse(Pdu.resembles(Arrays.copyOf(message, message.length + 4), message.length + 4));
    assertArrayEquals(new float[] {1, -2.5f}, Pdu.read(message, null).frame().values());
    assertEquals(metadata, show(Pdu.read(message, null).frame().metadata()));
  }

  @Test
  void anotherWholePmtIsNotTakenForSamples() {
    byte[] message = HEX.parseHex("0800000002043ff000000000000004c000000000000000");
    assertTrue(Pdu.resembles(message, message.length));
    assertThrows(MalformedException.class, () -> Pdu.read(message, null));
  }

  @ParameterizedTest
  @CsvSource({
    "0a08 00000001 0100 4000000000000000 01, [2.0]",
    "0a08 00000002 0100 4000000000000000 0000000000000000 02000173, [2.0 0.0]",
    "0a08 00000002 0100 3fb99999a0000000 c004000000000000 01, [0.10000000149011612 -2.5]",
    "0a0a 00000001 0100 4000000000000000 bff0000000000000 01, '[2.0,-1.0j]'",
    "0a08 00000001 0100 40000000 01, [2.0]",
    "0a08 00000001 0100 40000000 00, [2.0]"
  })
  void aTagsFloatsMayBeWideAsGnuRadio38WritesThem(String valueAndSource, String shown)
      throws MalformedException {
    String header = "f05f01 0000000000000000 0100000000000000 0000000000000000 0200016b";
    byte[] message =
        HEX.parseHex((header + valueAndSource + "0000803f".repeat(4)).replace(" ", ""));
    TagHeader read = TagHeader.read(message);
    assertEquals(shown, show(read.tags().get(0).value()));
    assertEquals(message.length - 16, read.bytes());
  }

  @Test
  void pdusAreWrittenAsGnuRadioWritesThem() {
    List<String[]> rows = TestData.rows(TestData.capture("pmt-samples.tsv"));
    Map<String, Object> metadata = new LinkedHashMap<>();
    metadata.put("a", 1);
    metadata.put("b", 2.5);
    assertEquals(rows.get(55)[1], HEX.formatHex(Pmt.pdu(Map.of(), new byte[] {1, 2, 3})));
    assertEquals(rows.get(56)[1], HEX.formatHex(Pmt.pdu(metadata, new byte[] {1, 2, 3})));
    assertEquals(rows.get(57)[1], HEX.formatHex(Pmt.pdu(metadata, new float[] {1, -2.5f})));
  }

  @Test
  void longTextIsCutBetweenCharactersToWhatGnuRadioReads() throws MalformedException {
    assertEquals("€".repeat(341), Pmt.read(ByteBuffer.wrap(Pmt.write("€".repeat(400)))));
  }

  @Test
  void aLongDictionaryIsNotDeepNesting() throws MalformedException {
    StringBuilder hex = new StringBuilder();
    for (int i = 0; i < 50_000; i++) {
      hex.append("090703").append(HEX.toHexDigits(i)).append("00");
    }
    assertEquals(50_000, Pmt.readDictionary(HEX.parseHex(hex + "06")).size());
  }

  @ParameterizedTest
  @CsvSource({
    "08ffffffff, 1, cut off",
    "0a09ffffffff0100, 1, cut off",
    "0a007fffffff0100, 1, cut off",
    "0c00000001, 100000, deep",
    "07, 100000, deep",
    "0700, 300000, more than 262144",
    "0e, 1, no PMT type",
    "0a0c000000000100, 1, subtype"
  })
  void whatIsPastALimitIsRefusedWithTheCause(String hex, int repeats, String cause) {
    String reason =
        assertThrows(MalformedException.class, () -> read(hex.repeat(repeats))).reason();
    assertTrue(reason.contains(cause), reason);
  }

  @Test
  void aPduOfGnuRadio38HasPairsForCellsAndDoublesForFloats() throws MalformedException {
    String taps = "0707" + "02000174" + "0a08000000010100" + "4000000000000000";
    String data = "0a08000000020100" + "3ff0000000000000" + "c004000000000000";
    Pdu pdu = Pdu.read(HEX.parseHex("07" + taps + "0707020001610300000001" + "06" + data), null);
    assertArrayEquals(new float[] {1, -2.5f}, pdu.frame().values());
    assertEquals("{a:1 t:[2.0]}", show(pdu.frame().metadata()));
    assertTrue(pdu.form().contains("3.8"));
  }

  @Test
  void aPdusBytesAreOffsetBinaryUnlessTheFormatSaysOtherwise() throws MalformedException {
    byte[] message = Pmt.pdu(Map.of(), new byte[] {1, -2});
    assertArrayEquals(new float[] {-127, 126}, Pdu.read(message, null).frame().values());
    assertArrayEquals(new float[] {1, -2}, Pdu.read(message, SampleType.I8).frame().values());
  }

  @ParameterizedTest
  @CsvSource({
    "07060a070000000101003f80000040000000, s64vector",
    "07060a087fffffff01003f800000, claims 2147483647",
    "07060800000001043ff0000000000000, uniform vector",
    "0703000000010a00000000000100, dictionary"
  })
  void aPduThatHoldsNoSoftBitsIsRefused(String hex, String cause) {
    String reason =
        assertThrows(MalformedException.class, () -> Pdu.read(HEX.parseHex(hex), null)).reason();
    assertTrue(reason.contains(cause), reason);
  }

  @Test
  void aTagHeaderIsReadUpToItsItems() throws MalformedException {
    String header = "f05f01" + "0a00000000000000" + "0100000000000000";
    String tag = "0b00000000000000" + "0200016b" + "0300000005" + "01";
    assertEquals(
        new TagHeader(10, List.of(new TagHeader.Tag(1, "k", 5L)), 37),
        TagHeader.read(HEX.parseHex(header + tag + "0000803f000080bf")));
  }

  @ParameterizedTest
  @CsvSource({
    "f05f01 0000000000000000 ffffffffffffffff, limit",
    "f05f01 0000000000000000 0000010000000000, cut off",
    "f05f01 ffffffffffffffff 0000000000000000, offset",
    "f05f01 0500000000000000 0100000000000000 0400000000000000 060606, outside",
    "f05f02 0000000000000000 0000000000000000, version 2"
  })
  void aBadTagHeaderIsRefused(String hex, String cause) {
    byte[] message = HEX.parseHex(hex.replace(" ", ""));
    String reason = assertThrows(MalformedException.class, () -> TagHeader.read(message)).reason();
    assertTrue(reason.contains(cause), reason);
  }
}
