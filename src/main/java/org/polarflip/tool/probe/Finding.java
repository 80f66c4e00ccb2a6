package org.polarflip.tool.probe;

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

/**
 * Frames that pass in the search, and from that the settings to propose.
 *
 * @param parts how the values were taken as QPSK; IQ leaves them as they are
 * @param turns whether some frames passed in another rotation or mirror image
 */
record Finding(Signal signal, Cut cut, ComplexParts parts, boolean turns, Match match) {
  /** The likeliest first. {@code complex} is whether the input's type says so. */
  List<LinkSpec> proposals(LinkSpec given, boolean complex) {
    LinkSpec spec = match.signed().overriddenBy(framing());
    SampleType type = Objects.requireNonNullElse(given.given(FORMAT), signal.type());
    spec = type == SampleType.F32 && !given.has(FORMAT) ? spec : spec.set(FORMAT, type);
    boolean pairs = complex || given.has(COMPLEX);
    if (signal.part() != null) {
      spec = spec.without(QPSK::equals).set(COMPLEX, signal.part());
    } else if (!spec.has(SYNC_WORD)) {
      spec = pairs || parts != ComplexParts.IQ ? spec.set(COMPLEX, parts) : spec;
    } else {
      // A sync word finds each frame's rotation by itself.
      spec = pairs ? spec.set(COMPLEX, ComplexParts.IQ) : spec;
      boolean turned = turns || parts != ComplexParts.IQ;
      spec = given.get(QPSK) || (turned && !pairs) ? spec.set(QPSK, true) : spec;
    }
    LinkSpec either = spec.set(EITHER_POLARITY, true);
    Stream<LinkSpec> signed =
        match.hasBothSigns() && !spec.has(SYNC_WORD)
            ? Stream.of(either, spec)
            : Stream.of(spec, either);
    // Only a search for the boundary replaces a marker that a recording has among its settings.
    return Stream.concat(signed, Stream.of(spec.overriddenBy(searching()))).distinct().toList();
  }

  private LinkSpec framing() {
    if (cut.framing() != null) {
      return cut.framing();
    }
    int length = cut.frames().get(0).length;
    Optional<String> word =
        SyncWordLearner.learn(signal.stream(), cut.starts(), match.signs(), length, parts);
    if (word.isPresent()) {
      return LinkSpec.DEFAULTS.set(SYNC_WORD, "0x" + word.get());
    }
    boolean onGrid =
        IntStream.range(0, cut.starts().size())
            .allMatch(i -> match.signs().get(i) == 0 || cut.starts().get(i) % length == 0);
    return onGrid ? LinkSpec.DEFAULTS : searching();
  }

  private static LinkSpec searching() {
    return LinkSpec.DEFAULTS.set(ALIGN, Align.SEARCH);
  }
}
