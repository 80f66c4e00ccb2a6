package org.polarflip.receiver;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.polarflip.Internal;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;
import org.polarflip.receiver.stats.Counters;
import org.polarflip.receiver.stats.Symptoms;

/** Gives every frame of a batch its result, link by link, within the time. One for each worker. */
@Internal
public final class BatchDecoder implements Supervisor {
  private static final float[] NO_VALUES = {};

  private final DecoderCache cache;
  private final BatchDeadline pacing;
  private final Counters tally;
  private final WarningLog notices;
  private final Symptoms symptoms = new Symptoms();
  private Job[] jobs = {};
  private Job[] group = {};
  private boolean[] finished = {};
  private int preferredBatch = 1;

  BatchDecoder(DecoderCache cache, BatchDeadline pacing, Counters tally, WarningLog notices) {
    this.cache = cache;
    this.pacing = pacing;
    this.tally = tally;
    this.notices = notices;
  }

  /** Makes a link's decoder before its first frame is waiting for it. */
  void expect(Link link) {
    decoderFor(link);
  }

  /** Frames of one link that are worth decoding together. */
  int preferredBatch() {
    return preferredBatch;
  }

  /** Adds the results of its arrivals to the batch's, in order. */
  void decode(WorkerBatch batch) {
    int count = batch.arrivals.size();
    long start = pacing.nowNanos();
    pacing.begin(batch.arrivals, start);
    load(batch.arrivals);
    for (int i = 0; i < batch.links.size() && pacing.allowsDecoding(); i++) {
      decodeLink(batch.links.get(i), batch.arrivals);
    }
    long end = pacing.nowNanos();
    for (int i = 0; i < count; i++) {
      QueuedFrame arrival = batch.arrivals.get(i);
      if (finished[i]) {
        batch.results.append(FrameResult.decoded(arrival, jobs[i], start, end, symptoms));
        tally.sample(arrival.frame(), jobs[i].status(), end);
      } else {
        batch.results.append(FrameResult.dropped(arrival, end));
      }
      GuardFinding finding = jobs[i].result().finding();
      if (finished[i] && finding != GuardFinding.NONE) {
        notices.once(finding.name(), finding.message());
      }
      jobs[i].input(NO_VALUES, 0).request().metadata(Map.of());
    }
  }

  private void load(List<QueuedFrame> arrivals) {
    int count = arrivals.size();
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
      var frame = arrivals.get(i).frame();
      jobs[i].input(frame.values(), frame.offset()).tag(i).request().metadata(frame.metadata());
      finished[i] = false;
    }
  }

  private void decodeLink(Link link, List<QueuedFrame> arrivals) {
    int size = 0;
    for (int i = 0; i < arrivals.size(); i++) {
      if (arrivals.get(i).link().equals(link)) {
        group[size++] = jobs[i];
      }
    }
    if (tryDecode(link, group, size)) {
      return;
    }
    tally.add(Counter.WORKER_ERRORS, 1);
    // One at a time, so that only the frame that caused the fault is lost.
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
      notices.fault(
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
    return pacing.allowsFlips();
  }

  @Override
  public boolean maySearchDeeper(Job job) {
    return pacing.allowsDeepSearch();
  }

  @Override
  public long nanosLeft() {
    return pacing.nanosLeft();
  }

  @Override
  public void finished(Job job) {
    finished[job.tag()] = true;
  }
}
