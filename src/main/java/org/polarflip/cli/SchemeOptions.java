package org.polarflip.cli;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import picocli.CommandLine.Option;

/** The flags that say how a payload becomes a frame. A field is null unless its flag was given. */
final class SchemeOptions {
  private static final int PAPER_LENGTH = 1024;
  private static final int PAPER_PAYLOAD_BITS = 512;
  private static final double PAPER_DESIGN_SNR_DB = 2.5;

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description =
          "Bundle of code settings, which other flags override: paper, gnuradio, nr-pbch, nr-pdcch"
              + " or nr-uci (default: paper).")
  @Nullable String preset;

  @Option(
      names = "-N",
      paramLabel = "BITS",
      description = "Code length, a power of two from 32 to 32768 (default: 1024).")
  @Nullable Integer length;

  @Option(
      names = "-K",
      paramLabel = "BITS",
      description = "Payload bits, without the CRC (default: 512).")
  @Nullable Integer payloadBits;

  @Option(
      names = "--crc",
      paramLabel = "CRC",
      description =
          "none, crc16, ccitt, crc8, crc32[-le], crc32c[-le], nr-crc6, nr-crc11, nr-crc16,"
              + " nr-crc24a|b|c, or WIDTH,POLY[,START[,XOR]][,reflect][,swap] (default: crc16,"
              + " which is 16,0x8005).")
  @Nullable String crc;

  @Option(
      names = "--construction",
      paramLabel = "ga|bec|5g",
      description =
          "How positions are chosen: Gaussian approximation, GNU Radio's erasure channel, or the 5G"
              + " sequence (default: ga).")
  @Nullable String construction;

  @Option(
      names = "--design-snr",
      paramLabel = "DB",
      description = "Eb/N0 in dB for ga, Es/N0 for bec (default: 2.5; 0 with --preset gnuradio).")
  @Nullable Double designSnrDb;

  @Option(
      names = "--info-set",
      paramLabel = "FILE",
      description = "Positions in u of payload and CRC, from 0, in place of a construction.")
  @Nullable Path infoSet;

  @Option(
      names = "--frozen-set",
      paramLabel = "FILE",
      description = "Frozen positions in u, from 0, in place of a construction.")
  @Nullable Path frozenSet;

  @Option(
      names = "--systematic",
      description = "Payload and CRC stand in the code word itself (default: off).")
  @Nullable Boolean systematic;

  @Option(
      names = "--bit-order",
      paramLabel = "natural|reversed",
      description = "Order in which code bits are sent (default: natural).")
  @Nullable String bitOrder;

  @Option(
      names = "--positive",
      paramLabel = "zero|one",
      description = "The bit that a positive soft value stands for (default: zero).")
  @Nullable String positive;

  @Option(
      names = "--lsb-first",
      description = "Each byte of payload and CRC is sent lowest bit first (default: off).")
  @Nullable Boolean lsbFirst;

  /**
   * The scheme that the flags describe.
   *
   * @throws BadInputException if they are impossible or contradict each other
   */
  Scheme scheme() {
    return Scheme.of(plainCode(designSnrDb()));
  }

  /** The scheme built for this Eb/N0, or {@link #scheme} if the user {@link #fixed} it. */
  Scheme schemeAt(double ebN0Db) {
    if (fixed()) {
      return scheme();
    }
    return Scheme.of(plainCode(ebN0Db));
  }

  /** Whether the positions are the same at every SNR. */
  boolean fixed() {
    return designSnrDb != null
        || infoSet != null
        || frozenSet != null
        || preset() != Preset.PAPER
        || construction() != Construction.GA;
  }

  /** The flags that were given, each as one argument of the form NAME=VALUE. */
  List<String> flags() {
    return FlagValues.given(this);
  }

  Preset preset() {
    String[] names = Arrays.stream(Preset.values()).map(Preset::toString).toArray(String[]::new);
    return Preset.values()[List.of(names).indexOf(FlagValues.oneOf("--preset", preset, names))];
  }

  private Construction construction() {
    if (construction == null) {
      return preset() == Preset.GNURADIO ? Construction.BEC : Construction.GA;
    }
    return switch (FlagValues.oneOf("--construction", construction, "ga", "bec", "5g")) {
      case "ga" -> Construction.GA;
      case "bec" -> Construction.BEC;
      default -> Construction.NR;
    };
  }

  private double designSnrDb() {
    boolean gnuRadios = preset() == Preset.GNURADIO && construction() == Construction.BEC;
    return requireNonNullElse(designSnrDb, gnuRadios ? 0 : PAPER_DESIGN_SNR_DB);
  }

  private PolarCode plainCode(double snrDb) {
    boolean gnuRadio = preset() == Preset.GNURADIO;
    String order = requireNonNullElse(bitOrder, gnuRadio ? "reversed" : "natural");
    String sign = requireNonNullElse(positive, gnuRadio ? "one" : "zero");
    if (construction() == Construction.NR && designSnrDb != null) {
      throw new BadInputException(
          "--construction 5g is the same at every SNR; leave out --design-snr");
    }
    return PolarCode.builder(
            requireNonNullElse(length, PAPER_LENGTH),
            requireNonNullElse(payloadBits, PAPER_PAYLOAD_BITS))
        .crc(crc == null ? Crc.CRC16 : Crc.parse(crc))
        .construction(construction(), snrDb)
        .systematic(Boolean.TRUE.equals(systematic))
        .lsbFirst(Boolean.TRUE.equals(lsbFirst))
        .bitReversed(
            FlagValues.oneOf("--bit-order", order, "natural", "reversed").equals("reversed"))
        .positiveIsOne(FlagValues.oneOf("--positive", sign, "zero", "one").equals("one"))
        .build();
  }
}
