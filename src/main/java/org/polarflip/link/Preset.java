package org.polarflip.link;

import static java.util.Map.entry;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;

/**
 * A bundle of settings, which every other source overrides. Senders rely on it, so a released one
 * never changes.
 *
 * <p>{@code robust} has a sync word of 128 bits, since at rate 1/4 one of 64 bits is missed in
 * about one QPSK frame of twelve. Its interleaver spreads a pulse over the code word, and QAM's
 * weak bits too. Its scrambler keeps the symbols changing, which timing recovery needs, and keeps
 * all of QAM's points in use, which the estimate of the gain needs. Its dense CRC of 24 bits lets
 * far fewer wrong payloads through than the default one, and costs about 0.1 dB.
 *
 * @param settings keyed as in a profile
 * @param sizes what it adds at some sizes. A preset that has any knows no positions for others
 */
@Internal
public record Preset(String name, Chain chain, Map<String, Object> settings, List<Size> sizes) {
  /** What stands around the polar code. */
  public enum Chain {
    PLAIN,
    PBCH,
    PDCCH,
    UCI,
    DOWNLINK
  }

  /** One more setting that holds at this N and K, or at any K if that is null. */
  public record Size(int length, @Nullable Integer payloadBits, String key, Object value) {}

  private static final String AUDIO_MODEM_CRC = "32,0x05ec76f1,reflect,swap";

  /** The first is the default. */
  static final List<Preset> ALL =
      List.of(
          new Preset("paper", Chain.PLAIN, Map.of()),
          // The sync word was found by a random search for low sidelobes, from BPSK to 64-QAM.
          new Preset(
              "robust",
              Chain.PLAIN,
              Map.ofEntries(
                  entry("crc", "nr-crc24c"),
                  entry("interleaver", "random:1"),
                  entry("scrambler", "ccsds"),
                  entry("sync-word", "5364CF94C04B7E5273386EFE2F90542B"),
                  entry("padding", "marked"),
                  entry("carrier", "search"))),
          new Preset(
              "gnuradio",
              Chain.PLAIN,
              Map.ofEntries(
                  entry("construction", "bec"),
                  entry("design-snr", 0),
                  entry("bit-order", "reversed"),
                  entry("positive", "one"))),
          new Preset("nr-pbch", Chain.PBCH, Map.of("construction", "5g", "K", 32, "E", 864)),
          new Preset("nr-pdcch", Chain.PDCCH, Map.of("construction", "5g")),
          new Preset("nr-uci", Chain.UCI, Map.of("construction", "5g")),
          new Preset(
              "nr-downlink", Chain.DOWNLINK, Map.of("construction", "5g", "crc", "nr-crc24c")),
          audioModem(
              "rattlegram",
              Map.of("N", 2048, "K", 680, "systematic", true, "crc", AUDIO_MODEM_CRC),
              design(2048, 680, -2.1021),
              design(2048, 1024, 0.1945),
              design(2048, 1360, 2.1549)),
          audioModem(
              "modem73",
              Map.of("N", 8192, "K", 4096, "crc", AUDIO_MODEM_CRC),
              design(2048, 1024, 0.44),
              design(8192, 4096, 0.0925),
              shifts(256, "1,1,2"),
              shifts(512, "1,3,5"),
              shifts(1024, "1,1,3"),
              shifts(2048, "1,3,4"),
              shifts(4096, "1,1,4"),
              shifts(8192, "1,1,9"),
              shifts(16384, "1,5,10"),
              shifts(32768, "1,1,3"),
              shifts(65536, "1,1,14")),
          audioModem(
              "cofdmtv",
              Map.ofEntries(
                  entry("N", 65536),
                  entry("K", 43040),
                  entry("E", 64800),
                  entry("shorten", "last"),
                  entry("systematic", true),
                  entry("crc", "32,0xa833982b,reflect,swap")),
              design(65536, 43040, 1.9768)));

  private Preset(String name, Chain chain, Map<String, Object> settings) {
    this(name, chain, settings, List.of());
  }

  /** These modems share Ahmet Inan's coding library, and so its conventions. */
  private static Preset audioModem(String name, Map<String, Object> own, Size... sizes) {
    Map<String, Object> settings = new HashMap<>(own);
    settings.putAll(Map.of("construction", "bec", "lsb-first", true, "whitening", "xorshift32"));
    return new Preset(name, Chain.PLAIN, Map.copyOf(settings), List.of(sizes));
  }

  /** The SNR at which the erasure-channel construction gives the sender's positions. */
  private static Size design(int length, int payloadBits, double snrDb) {
    return new Size(length, payloadBits, "design-snr", snrDb);
  }

  private static Size shifts(int length, String shifts) {
    return new Size(length, null, "interleaver", "xorshift:" + shifts);
  }

  /** Its settings at this N and K. For a size that is null, the preset's own is taken. */
  Map<String, Object> settingsAt(@Nullable Integer length, @Nullable Integer payloadBits) {
    Object wantedLength = length != null ? length : settings.get("N");
    Object wantedBits = payloadBits != null ? payloadBits : settings.get("K");
    Map<String, Object> all = new HashMap<>(settings);
    for (Size size : sizes) {
      if (Integer.valueOf(size.length).equals(wantedLength)
          && (size.payloadBits == null || size.payloadBits.equals(wantedBits))) {
        all.put(size.key, size.value);
      }
    }
    return all;
  }

  public boolean isNr() {
    return chain != Chain.PLAIN;
  }

  @Override
  public String toString() {
    return name;
  }
}
