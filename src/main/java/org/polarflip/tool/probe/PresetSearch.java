package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.POSITIVE_IS_ONE;
import static org.polarflip.link.CodeSettings.PRESET;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.link.LinkSpec;

/** Tries links that a standard or a modem defines, each in both signs and with its own decoder. */
final class PresetSearch implements Searcher {
  /**
   * With fewer bits of CRC a neighbouring payload size can pass often too, so all sizes are
   * compared.
   */
  private static final int CONCLUSIVE_CHECK_BITS = 16;

  private final List<LinkSpec> links;
  private final SearchLog searchLog;
  private final Map<Integer, Decoder> decoders = new HashMap<>();

  /** For valid links of one preset and frame length, the likeliest first. */
  PresetSearch(List<LinkSpec> links, SearchLog searchLog) {
    this.links = links;
    this.searchLog = searchLog;
  }

  @Override
  public int frameLength() {
    return example().scheme().frameLength();
  }

  @Override
  public LinkSpec example() {
    return links.get(0);
  }

  @Override
  public List<Scheme> sweepSchemes() {
    return Stream.of(false, true).map(one -> example().set(POSITIVE_IS_ONE, one).scheme()).toList();
  }

  @Override
  public Result search(CandidateFrames candidate, boolean rareDesigns) {
    if (rareDesigns) {
      return new Result(null, 0, null);
    }
    LinkMatch best = null;
    for (int i = 0; i < links.size(); i++) {
      LinkMatch match = decode(i, candidate.frames());
      best = match != null && (best == null || match.score() > best.score()) ? match : best;
      if (best != null && best.isConclusive() && best.checkBits() >= CONCLUSIVE_CHECK_BITS) {
        return new Result(best, 0, null);
      }
    }
    searchLog.note("presets, in both signs", description());
    return new Result(best, 0, null);
  }

  private String description() {
    var sizes = links.stream().mapToInt(link -> link.scheme().payloadBits()).summaryStatistics();
    return "%s with K = %s in %d values"
        .formatted(
            example().get(PRESET),
            sizes.getMin() + (sizes.getMax() > sizes.getMin() ? " to " + sizes.getMax() : ""),
            frameLength());
  }

  private @Nullable LinkMatch decode(int index, List<float[]> frames) {
    LinkSpec link = links.get(index);
    DecoderSettings plainSc = DecoderSettings.defaults().withAttempts(0).withRescue("off");
    Decoder decoder =
        decoders.computeIfAbsent(
            index, unused -> link.scheme().plan(ReferenceEngine.minSum(), plainSc).get());
    int ownSign = link.get(POSITIVE_IS_ONE) ? -1 : 1;
    searchLog.countSettings(2);
    List<Integer> signs = new ArrayList<>();
    CrcEvidence evidence = new CrcEvidence();
    for (float[] frame : frames) {
      Job job = decoder.decode(frame);
      int sign = ownSign;
      if (job.status() != Status.OK) {
        job = decoder.decode(Samples.negated(frame));
        sign = -ownSign;
      }
      signs.add(job.status() == Status.OK ? sign : 0);
      evidence.add(job.payload());
    }
    double checkBits = link.scheme().checkBits(Map.of());
    boolean certain =
        evidence.isBeyondChance(checkBits, 2 * frames.size(), searchLog.settingsTried());
    // The guard has judged the fit already.
    return certain || evidence.isRepetitive()
        ? new LinkMatch(link, checkBits, signs, evidence.count(), 0, certain)
        : null;
  }
}
