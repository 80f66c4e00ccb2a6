package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.CRC;
import static org.polarflip.link.CodeSettings.FRAME_LENGTH;
import static org.polarflip.link.CodeSettings.PAYLOAD_BITS;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polarflip.code.Crc;
import org.polarflip.link.LinkSpec;
import org.polarflip.nr.BareDecoder;
import org.polarflip.nr.Downlink;

/** The sizes and CRCs that a probe tries for {@code nr-downlink}, which fixes none of them. */
final class DownlinkSizes {
  private static final int SHORTEST_FRAME = 32;
  private static final int LONGEST_FRAME = 8192;

  private static final int TESTED_FRAMES = 6;

  /** The downlink's largest N. A longer frame repeats itself after so many values. */
  private static final int REPEATS_AFTER = 512;

  /** Up to this length a frame repeats too few values to be told by them. */
  private static final int LONGEST_WITHOUT_EVIDENCE = 576;

  /** Of the longer lengths, so many are tried: those under which the repetition shows best. */
  private static final int LONG_FRAMES_TRIED = 2;

  private static final List<Crc> STANDARD_CRCS =
      Crc.names().stream().filter(name -> name.startsWith("nr-")).map(Crc::parse).toList();

  private DownlinkSizes() {}

  /**
   * The link whose frames fill a stream exactly, with most of the first ones passing their CRC. A
   * few would not do: under repetition, a wrong E decodes wherever it meets a true frame's start.
   */
  static Optional<LinkSpec> filling(float[] stream, LinkSpec link, SearchLog searchLog) {
    for (int length : lengthsThatFill(stream)) {
      searchLog.note("presets, in both signs", "nr-downlink in frames that fill the input exactly");
      for (LinkSpec variant : variants(link.set(FRAME_LENGTH, length))) {
        searchLog.countSettings(2);
        if (SearchPlan.isValid(variant) && mostFramesPass(stream, (Downlink) variant.scheme())) {
          return Optional.of(variant);
        }
      }
    }
    return Optional.empty();
  }

  private static List<Integer> lengthsThatFill(float[] stream) {
    List<Integer> divisors =
        IntStream.rangeClosed(
                SHORTEST_FRAME, Math.min(LONGEST_FRAME, stream.length / TESTED_FRAMES))
            .filter(length -> stream.length % length == 0)
            .boxed()
            .toList();
    Map<Integer, Double> repetition = new TreeMap<>();
    divisors.stream()
        .filter(length -> length > LONGEST_WITHOUT_EVIDENCE)
        .forEach(length -> repetition.put(length, repetition(stream, length)));
    return Stream.concat(
            repetition.keySet().stream()
                .sorted(Comparator.comparing(repetition::get).reversed())
                .limit(LONG_FRAMES_TRIED),
            divisors.stream().filter(length -> length <= LONGEST_WITHOUT_EVIDENCE))
        .toList();
  }

  /**
   * How well the signs agree that would be copies in frames of this length, in standard deviations.
   */
  private static double repetition(float[] stream, int length) {
    long agreement = 0;
    long pairs = 0;
    for (int start = 0; start < stream.length; start += length) {
      for (int i = start + REPEATS_AFTER; i < start + length; i++) {
        agreement += (stream[i] > 0) == (stream[i - REPEATS_AFTER] > 0) ? 1 : -1;
        pairs++;
      }
    }
    return (double) agreement / Math.sqrt((double) pairs);
  }

  private static boolean mostFramesPass(float[] stream, Downlink scheme) {
    BareDecoder decoder = scheme.newBareDecoder();
    int length = scheme.frameLength();
    int failed = 0;
    for (int i = 0; i < TESTED_FRAMES && 2 * failed < TESTED_FRAMES; i++) {
      float[] frame = Arrays.copyOfRange(stream, i * length, (i + 1) * length);
      failed += decoder.passes(frame) || decoder.passes(Samples.negated(frame)) ? 0 : 1;
    }
    return 2 * failed < TESTED_FRAMES;
  }

  /** The given K with each of the standard's CRCs, and then every K with the link's own CRC. */
  static List<LinkSpec> variants(LinkSpec link) {
    Stream<LinkSpec> asGiven = link.has(PAYLOAD_BITS) ? Stream.of(link) : Stream.empty();
    Stream<LinkSpec> otherCrcs =
        link.has(PAYLOAD_BITS) && !link.has(CRC)
            ? STANDARD_CRCS.stream()
                .filter(crc -> !crc.equals(link.get(CRC)))
                .map(crc -> link.set(CRC, crc))
            : Stream.empty();
    Stream<LinkSpec> otherSizes =
        IntStream.rangeClosed(1, Downlink.MAX_BLOCK_BITS - link.get(CRC).width())
            .mapToObj(bits -> link.set(PAYLOAD_BITS, bits));
    return Stream.of(asGiven, otherCrcs, otherSizes).flatMap(links -> links).distinct().toList();
  }
}
