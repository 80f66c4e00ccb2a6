package org.polarflip.receiver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;

/** Gives every frame of a batch its result, link by link, within the time. One for each worker. */
final class BatchDecoder implements Supervisor {
  private static final float[] NO_VALUES = {};

  private final Pool pool;
  private final DecoderCache cache = new DecoderCache();
  private Job[] jobs = {};
  private Job[] group = {};
  private boolean[] finished = {};
  private int preferredBatch = 1;
  private long deadlineNanos;
  private long dueNanos;

  BatchDecoder(Pool pool) {
    this.pool = pool;
  }

  /** Makes a link's decoder before its first frame is waiting for it. */
  void expect(Link link) {
    decoderFor(link);
  }

  /** Frames of one link that are worth decoding together. */
  int preferredBatch() {
    return preferredBatch;
  }

  /** The results of the whole batch, in order. */
  List<FrameResult> decode(Batch batch) {
    int count = batch.arrivals.size();
    long start = pool.clock().getAsLong();
    load(batch.arrivals, start);
    for (int i = 0; i < batch.links.size() && !pool.ending().isAborting(); i++) {
      decodeLink(batch.links.get(i), batch.arrivals);
    }
    long end = pool.clock().getAsLong();
    List<FrameResult> results = new ArrayList<>(batch.shed.size() + count);
    results.addAll(batch.shed);
    for (int i = 0; i < count; i++) {
      Arrival arrival = batch.arrivals.get(i);
      results.add(
          finished[i]
              ? FrameResult.decoded(arrival, jobs[i], start, end)
              : FrameResult.dropped(arrival, end));
      jobs[i].input(NO_VALUES, 0).hints(Map.of());
    }
    return Collections.unmodifiableList(results);
  }

  private void load(List<Arrival> arrivals, long nowNanos) {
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
      jobs[i].input(frame.values(), frame.offset()).hints(frame.metadata()).tag(i);
      finished[i] = false;
    }
    // A batch leaves as one, so the deadline of its oldest frame binds all of it. Input that can
    // wait is read ahead at will, and its time counts only from here.
    boolean live = pool.overload() == Overload.SHED && count > 0;
    deadlineNanos = pool.tuning().deadlineNanos();
    dueNanos = (live ? arrivals.get(0).nanos() : nowNanos) + deadlineNanos;
  }

  private void decodeLink(Link link, List<Arrival> arrivals) {
    int size = 0;
    for (int i = 0; i < arrivals.size(); i++) {
      if (arrivals.get(i).link().equals(link)) {
        group[size++] = jobs[i];
      }
    }
    if (tryDecode(link, group, size)) {
      return;
    }
    pool.tally().add(Counter.WORKER_ERRORS, 1);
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
      pool.notices()
          .once(
              "worker " + e.getClass().getName(),
              "a decoder failed (" + e + ") and was replaced; its frame counts as dropped");
      return false;
    }
  }

  private Decoder decoderFor(Link link) {
    Decoder decoder = cache.decoderFor(link);
    preferredBatch = Math.max(preferredBatch, decoder.preferredBatch());
    return decoder;
  }

  /** Flips stop at the deadline, and earlier when the frames behind need the time more. */
  @Override
  public boolean mayContinue(Job job) {
    boolean live = pool.overload() == Overload.SHED;
    if (pool.ending().isAborting() || (live && pool.backlog().isHalfFull())) {
      return false;
    }
    if (deadlineNanos == 0) {
      return true;
    }
    long now = pool.clock().getAsLong();
    boolean othersAtRisk = live && 2 * pool.backlog().longestWaitNanos(now) > deadlineNanos;
    return now - dueNanos < 0 && !othersAtRisk;
  }

  @Override
  public void finished(Job job) {
    finished[job.tag()] = true;
  }
}
