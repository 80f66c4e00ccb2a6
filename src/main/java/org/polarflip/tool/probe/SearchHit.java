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
 * @param rotationVaries whether some frames passed in another rotation or mirror image
 */
record SearchHit(
    Signal signal,
    CandidateFrames frames,
    ComplexParts parts,
    boolean rotationVaries,
    LinkMatch match) {
  /** The likeliest first. {@code complex} is whether the input's type says so. */
  List<LinkSpec> proposals(LinkSpec given, boolean complex) {
    LinkSpec spec = match.withCommonestSign().overriddenBy(framing());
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
      boolean turned = rotationVaries || parts != ComplexParts.IQ;
      spec = given.get(QPSK) || (turned && !pairs) ? spec.set(QPSK, true) : spec;
    }
    LinkSpec either = spec.set(EITHER_POLARITY, true);
    Stream<LinkSpec> signed =
        match.hasBothSigns() && !spec.has(SYNC_WORD)
            ? Stream.of(either, spec)
            : Stream.of(spec, either);
    // Only a search for the boundary replaces a marker that a recording has among its settings.
    return Stream.concat(signed, Stream.of(spec.overriddenBy(withBoundarySearch())))
        .distinct()
        .toList();
  }

  private LinkSpec framing() {
    if (frames.framing() != null) {
      return frames.framing();
    }
    int length = frames.frames().get(0).length;
    Optional<String> word =
        SyncWordLearner.learn(signal.stream(), frames.starts(), match.signs(), length, parts);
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
