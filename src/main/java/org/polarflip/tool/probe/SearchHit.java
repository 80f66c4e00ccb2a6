package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.POSITIVE_IS_ONE;
import static org.polarflip.link.DecodingSettings.EITHER_POLARITY;
import static org.polarflip.link.FramingSettings.ALIGN;
import static org.polarflip.link.FramingSettings.COMPLEX;
import static org.polarflip.link.FramingSettings.FORMAT;
import static org.polarflip.link.FramingSettings.QPSK;
import static org.polarflip.link.FramingSettings.SYNC_WORD;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.SampleType;
import org.polarflip.link.FramingSettings.Align;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.Topic;

/**
 * Frames that decoded during the search, with all that is needed to turn that into flags.
 *
 * @param parts the order and signs in which pairs of values were read as QPSK; IQ changes nothing
 * @param rotationVaries whether some frames decoded in another rotation or mirror image
 */
record SearchHit(
    Signal signal,
    CandidateFrames frames,
    ComplexParts parts,
    boolean rotationVaries,
    LinkMatch match) {
  /**
   * The settings to verify, the likeliest first.
   *
   * @param complex whether the input's sample type is a complex one
   */
  List<LinkSpec> proposals(LinkSpec given, boolean complex) {
    LinkSpec spec = match.withCommonestSign().overriddenBy(framing());
    SampleType type = Objects.requireNonNullElse(given.given(FORMAT), signal.type());
    spec = type == SampleType.F32 && !given.has(FORMAT) ? spec : spec.set(FORMAT, type);
    Demodulation demodulation = signal.demodulation();
    if (demodulation != null) {
      // The carrier search or the points themselves settle the sign.
      spec =
          spec.overriddenBy(demodulation.settings())
              .set(POSITIVE_IS_ONE, given.get(POSITIVE_IS_ONE));
      boolean mirrored = parts == ComplexParts.QI || parts == ComplexParts.I_Q;
      spec = mirrored && !spec.has(SYNC_WORD) ? spec.set(COMPLEX, ComplexParts.QI) : spec;
      return List.of(spec, spec.overriddenBy(withBoundarySearch()));
    }
    spec = spec.overriddenBy(given.without(setting -> setting.topic() != Topic.SYMBOLS));
    boolean pairs = complex || given.has(COMPLEX);
    if (signal.part() != null) {
      spec = spec.without(QPSK::equals).set(COMPLEX, signal.part());
    } else if (!spec.has(SYNC_WORD)) {
      spec = pairs || parts != ComplexParts.IQ ? spec.set(COMPLEX, parts) : spec;
    } else {
      // A sync word finds each frame's rotation by itself.
      spec = pairs ? spec.set(COMPLEX, ComplexParts.IQ) : spec;
      boolean rotated = rotationVaries || parts != ComplexParts.IQ;
      spec = given.get(QPSK) || (rotated && !pairs) ? spec.set(QPSK, true) : spec;
    }
    LinkSpec either = spec.set(EITHER_POLARITY, true);
    Stream<LinkSpec> signed =
        match.hasBothSigns() && !spec.has(SYNC_WORD)
            ? Stream.of(either, spec)
            : Stream.of(spec, either);
    // A recording's settings may name a wrong sync word or tag, and only --align search overrides
    // that.
    return Stream.concat(signed, Stream.of(spec.overriddenBy(withBoundarySearch())))
        .distinct()
        .toList();
  }

  /** The settings with which a receiver finds these frames. */
  private LinkSpec framing() {
    if (frames.framing() != null) {
      return frames.framing();
    }
    int length = frames.frames().get(0).length;
    Demodulation demodulation = signal.demodulation();
    int bits = demodulation == null ? 1 : demodulation.points().bitsPerSymbol();
    Optional<String> word =
        SyncWordLearner.learn(signal.stream(), frames.starts(), match.signs(), length, parts, bits);
    if (word.isPresent()) {
      return LinkSpec.DEFAULTS.set(SYNC_WORD, "0x" + word.get());
    }
    boolean onGrid =
        IntStream.range(0, frames.starts().size())
            .allMatch(i -> match.signs().get(i) == 0 || frames.starts().get(i) % length == 0);
    return onGrid ? LinkSpec.DEFAULTS : withBoundarySearch();
  }

  private static LinkSpec withBoundarySearch() {
    return LinkSpec.DEFAULTS.set(ALIGN, Align.SEARCH);
  }
}
