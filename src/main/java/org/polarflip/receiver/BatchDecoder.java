package org.polarflip.receiver;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;
import org.polarflip.receiver.stats.Symptoms;

/**
 * Decodes one worker's batches, link by link, and gives every frame its result. As the decoders'
 * {@link Supervisor} it stops their extra attempts when time is short.
 */
final class BatchDecoder implements Supervisor {
  private static final float[] NO_VALUES = {};

  private final DecoderCache cache;
  private final BatchDeadline batchDeadline;
  private final Counters counters;
  private final WarningLog warnings;
  private final Symptoms symptoms = new Symptoms();
  private Job[] jobs = {};
  private Job[] group = {};
  private boolean[] finished = {};
  private int preferredBatch = 1;

  BatchDecoder(
      DecoderCache cache, BatchDeadline batchDeadline, Counters counters, WarningLog warnings) {
    this.cache = cache;
    this.batchDeadline = batchDeadline;
    this.counters = counters;
    this.warnings = warnings;
  }

  /** Makes a link's decoder before its first frame is waiting for it. */
  void expect(Link link) {
    decoderFor(link);
  }

  /** How many frames of one link are worth decoding together. */
  int preferredBatch() {
    return preferredBatch;
  }

  /** Decodes the batch's frames, and appends their results to it in order. */
  void decode(WorkerBatch batch) {
    int count = batch.frames.size();
    long start = batchDeadline.nowNanos();
    batchDeadline.begin(batch.frames, start);
    load(batch.frames);
    for (int i = 0; i < batch.links.size() && batchDeadline.allowsDecoding(); i++) {
      decodeLink(batch.links.get(i), batch.frames);
    }
    long end = batchDeadline.nowNanos();
    for (int i = 0; i < count; i++) {
      QueuedFrame queued = batch.frames.get(i);
      if (finished[i]) {
        batch.results.append(FrameResult.decoded(queued, jobs[i], start, end, symptoms));
        counters.sample(queued.frame(), jobs[i].status(), end);
      } else {
        batch.results.append(FrameResult.dropped(queued, end));
      }
      GuardFinding finding = jobs[i].result().finding();
      if (finished[i] && finding != GuardFinding.NONE) {
        warnings.logOnce(finding.name(), finding.message());
      }
      jobs[i].input(NO_VALUES, 0).request().metadata(Map.of());
    }
  }

  private void load(List<QueuedFrame> frames) {
    int count = frames.size();
    if (jobs.length < count) {
      int old = jobs.length;
      jobs = Arrays.copyOf(jobs, Math.max(count, 2 * old));
      for (int i = old; i < jobs.length; i++) {
        jobs[i] = new Job();
      }
      group = new Job[jobs.length];
      finished = new boolean[jobs.length];
    }
    for (int i = 0; i < count; i++) {
      var frame = frames.get(i).frame();
      if (frame.holdsSymbols()) {
        jobs[i].inputSymbols(frame.values(), frame.offset(), frame.length() / 2);
      } else {
        jobs[i].input(frame.values(), frame.offset());
      }
      jobs[i].tag(i).request().metadata(frame.metadata());
      finished[i] = false;
    }
  }

  private void decodeLink(Link link, List<QueuedFrame> frames) {
    int size = 0;
    for (int i = 0; i < frames.size(); i++) {
      if (frames.get(i).link().equals(link)) {
        group[size++] = jobs[i];
      }
    }
    if (tryDecode(link, group, size)) {
      return;
    }
    counters.add(Counter.WORKER_ERRORS, 1);
    // Try the frames again one at a time, so that only the frame that caused the fault is lost.
    for (int i = 0; size > 1 && i < size; i++) {
      if (!finished[group[i].tag()]) {
        tryDecode(link, new Job[] {group[i]}, 1);
      }
    }
  }

  private boolean tryDecode(Link link, Job[] some, int count) {
    try {
      decoderFor(link).decode(some, count, this);
      for (int i = 0; i < count; i++) {
        finished(some[i]);
      }
      return true;
    } catch (RuntimeException | Error e) {
      cache.discard(link);
      warnings.logFault(
          "worker",
          "a decoder failed (" + e + ") and was replaced; its frame counts as dropped",
          e);
      return false;
    }
  }

  private Decoder decoderFor(Link link) {
    Decoder decoder = cache.decoderFor(link);
    preferredBatch = Math.max(preferredBatch, decoder.preferredBatch());
    return decoder;
  }

  @Override
  public boolean mayContinue(Job job) {
    return batchDeadline.allowsFlips();
  }

  @Override
  public boolean maySearchDeeper(Job job) {
    return batchDeadline.allowsDeepSearch();
  }

  @Override
  public long nanosLeft() {
    return batchDeadline.nanosLeft();
  }

  @Override
  public void finished(Job job) {
    finished[job.tag()] = true;
  }
}
