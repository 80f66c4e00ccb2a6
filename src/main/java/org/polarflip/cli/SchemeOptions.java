package org.polarflip.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.file.PositionFile;
import org.polarflip.nr.NrScheme;
import picocli.CommandLine.Mixin;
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
      description =
          "Payload bits, without the CRC (default: 512; with a position file, what it holds).")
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

  @Mixin final NrOptions nr = new NrOptions();

  /**
   * The scheme that the flags describe.
   *
   * @throws BadInputException if they are impossible or contradict each other
   */
  Scheme scheme() {
    nr.refuseThoseNotOf(preset());
    return preset().isNr() ? nrScheme() : Scheme.of(plainCode(designSnrDb()));
  }

  /** The scheme built for this Eb/N0, or {@link #scheme} if the user {@link #fixed} it. */
  Scheme schemeAt(double ebN0Db) {
    if (fixed()) {
      return scheme();
    }
    nr.refuseThoseNotOf(preset());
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

  /** Whether a flag says where the positions come from. */
  boolean choosesPositions() {
    return construction != null || designSnrDb != null || infoSet != null || frozenSet != null;
  }

  Preset preset() {
    return Preset.named(preset);
  }

  Construction construction() {
    if (construction == null && preset().isNr()) {
      return Construction.NR;
    }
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

  private boolean bitReversed() {
    String order =
        requireNonNullElse(bitOrder, preset() == Preset.GNURADIO ? "reversed" : "natural");
    return FlagValues.oneOf("--bit-order", order, "natural", "reversed").equals("reversed");
  }

  private boolean positiveIsOne() {
    String sign = requireNonNullElse(positive, preset() == Preset.GNURADIO ? "one" : "zero");
    return FlagValues.oneOf("--positive", sign, "zero", "one").equals("one");
  }

  private PolarCode plainCode(double snrDb) {
    if (construction() == Construction.NR && designSnrDb != null) {
      throw new BadInputException(
          "--construction 5g is the same at every SNR; leave out --design-snr");
    }
    Crc check = crc == null ? Crc.CRC16 : Crc.parse(crc);
    int codeLength = requireNonNullElse(length, PAPER_LENGTH);
    PolarCode.Builder code =
        infoSet == null && frozenSet == null
            ? PolarCode.builder(codeLength, requireNonNullElse(payloadBits, PAPER_PAYLOAD_BITS))
                .construction(construction(), snrDb)
            : fromPositionFile(codeLength, check.width());
    return code.crc(check)
        .systematic(Boolean.TRUE.equals(systematic))
        .lsbFirst(Boolean.TRUE.equals(lsbFirst))
        .bitReversed(bitReversed())
        .positiveIsOne(positiveIsOne())
        .build();
  }

  private PolarCode.Builder fromPositionFile(int codeLength, int crcBits) {
    if (infoSet != null && frozenSet != null) {
      throw new BadInputException("--info-set and --frozen-set both give the positions; use one");
    }
    PolarCode.checkSizes(codeLength, requireNonNullElse(payloadBits, 1), crcBits);
    int count = payloadBits == null ? PositionFile.ANY_COUNT : payloadBits + crcBits;
    int[] positions =
        infoSet != null
            ? PositionFile.info(infoSet, codeLength, count)
            : PositionFile.frozen(requireNonNull(frozenSet), codeLength, count);
    if (positions.length <= crcBits) {
      throw new BadInputException(
          "%d information positions leave no payload beside a CRC of %d bits; correct --crc or -N"
              .formatted(positions.length, crcBits));
    }
    return PolarCode.builder(
            codeLength, requireNonNullElse(payloadBits, positions.length - crcBits))
        .infoPositions(positions);
  }

  /** The standard fixes all but the sign, so other code flags may only repeat what it says. */
  private NrScheme nrScheme() {
    NrScheme scheme = nr.scheme(preset(), payloadBits, positiveIsOne());
    PolarCode code = scheme.code();
    if (length != null && length != code.length()) {
      throw new BadInputException(
          "-N %d contradicts --preset %s, whose sizes give N = %d; -E sets the soft bits in a frame"
              .formatted(length, preset(), code.length()));
    }
    refuseInNr("--crc", crc != null && Crc.parse(crc).polynomial() != code.crc().polynomial());
    refuseInNr("--construction", construction() != Construction.NR);
    refuseInNr("--design-snr", designSnrDb != null);
    refuseInNr("--info-set", infoSet != null);
    refuseInNr("--frozen-set", frozenSet != null);
    refuseInNr("--systematic", Boolean.TRUE.equals(systematic));
    refuseInNr("--lsb-first", Boolean.TRUE.equals(lsbFirst));
    refuseInNr("--bit-order", bitReversed());
    return scheme;
  }

  private void refuseInNr(String flag, boolean contradicts) {
    if (contradicts) {
      throw new BadInputException(
          "%s contradicts --preset %s, where the standard fixes it; leave it out"
              .formatted(flag, preset()));
    }
  }
}
