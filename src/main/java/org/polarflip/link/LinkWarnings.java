package org.polarflip.link;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.polarflip.Internal;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.nr.Downlink;
import org.polarflip.nr.Pdcch;
import org.polarflip.nr.Uci;

/** Warnings about settings that are allowed, but probably do not do what the user expects. */
@Internal
public final class LinkWarnings {
  /** With a CRC this long, a wrong rotation of QPSK passes in under 1 frame of 10,000. */
  private static final int BITS_FOR_ROTATIONS = 15;

  private LinkWarnings() {}

  /** One line for each warning, about any of the description's links. */
  public static List<String> of(LinkSpec spec) {
    List<String> lines = ofOne(spec);
    spec.namedLinks()
        .forEach(
            (name, own) ->
                Links.about(name, () -> ofOne(spec.forNamedLink(own)))
                    .forEach(line -> lines.add(Links.title(name) + ": " + line)));
    return lines;
  }

  private static List<String> ofOne(LinkSpec spec) {
    List<String> lines = new ArrayList<>();
    double bits = spec.scheme().checkBits(Map.of());
    int attempts = DecodingSettings.settings(spec, bits).attempts();
    if (bits == 0) {
      lines.add("with --crc none nothing checks a payload, so wrong ones come out as ok");
    } else if (spec.has(DecodingSettings.ATTEMPTS) && attempts + 1 > Math.pow(2, bits - 1)) {
      lines.add(
          "T = %d is much for %d check bits: many frames that cannot be decoded will pass by chance; -T %d suits them"
              .formatted(attempts, (int) bits, DecoderSettings.safeAttempts(bits)));
    }
    boolean searches = spec.get(SymbolSettings.SEARCHES_CARRIER);
    if (searches && spec.find(FramingSettings.SYNC_WORD) == null && bits < BITS_FOR_ROTATIONS) {
      lines.add(
          "with no sync word only %d check bits tell the carrier's rotations apart, so expect wrong payloads; add --sync-word, or use a longer CRC"
              .formatted((int) bits));
    }
    addEvenPolynomial(spec.scheme().code().crc(), lines);
    addPuncturing(spec, lines);
    addNr(spec, bits, lines);
    return lines;
  }

  private static void addNr(LinkSpec spec, double checkBits, List<String> lines) {
    if (spec.scheme() instanceof Downlink downlink && downlink.readsRnti()) {
      lines.add(
          "with an unknown RNTI only %d bits check a frame, so expect some false results; give --rnti if you know it"
              .formatted((int) checkBits));
    }
    if (spec.scheme() instanceof Pdcch pdcch && !pdcch.fillsControlElements()) {
      lines.add(
          "no PDCCH has E = %d on air; the aggregation levels give 108, 216, 432, 864 or 1728"
              .formatted(pdcch.sentBits()));
    }
    if (spec.scheme() instanceof Uci
        && spec.has(NrSettings.SCRAMBLING_ID)
        && !spec.has(NrSettings.SCRAMBLING_RNTI)) {
      lines.add(
          "PUCCH is scrambled with the sender's RNTI too, which is taken as 0; give --scrambling-rnti, unless each frame brings its scrambling_rnti");
    }
  }

  /** No standard's generator is even, but senders do use one that was copied from a table. */
  private static void addEvenPolynomial(Crc crc, List<String> lines) {
    if (crc.width() == 0 || (crc.polynomial() & 1) == 1) {
      return;
    }
    List<Crc> meant = crc.inOtherNotations();
    String advice =
        meant.isEmpty()
            ? "check it against the sender's"
            : "it may be in Koopman's notation (give --crc %s) or the reversed one (give --crc %s, often with reflect)"
                .formatted(meant.get(0), meant.get(1));
    lines.add(
        "CRC polynomial 0x%x is even, which is unusual, and is used as written; if frames fail, %s"
            .formatted(crc.polynomial(), advice));
  }

  private static void addPuncturing(LinkSpec spec, List<String> lines) {
    PolarCode code = spec.scheme().code();
    int erased = code.erasedPositions().length;
    if (erased > 0) {
      lines.add(
          "the code bits that are not sent erase %d of the information positions, which the decoder must guess; check the positions, or use --construction ga, which avoids them"
              .formatted(erased));
    }
    String puncture = spec.get(ChainSettings.PUNCTURE);
    if (SentBits.isPattern(puncture) && code.length() % puncture.length() != 0) {
      lines.add(
          "a pattern of %d bits does not divide N = %d; it starts anew with each frame here, but runs on in GNU Radio"
              .formatted(puncture.length(), code.length()));
    }
  }
}
