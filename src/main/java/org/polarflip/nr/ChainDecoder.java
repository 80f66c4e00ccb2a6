package org.polarflip.nr;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;

/**
 * Decodes frames in rounds. In each, every unfinished frame puts one code block into a batch for
 * the engine: its only one, its next segment, or itself under another scrambling. A frame's blocks
 * share its budget T.
 */
public final class ChainDecoder extends DecoderWrapper {
  private final Inner inner;
  private final int frameLength;
  private final int attempts;
  private final LaneMaker maker;
  private final BlockTools tools;
  private final @Nullable FrameState[] lanes;
  private final Job[] batch;

  /** Makes the lanes of one decoder. */
  interface LaneMaker {
    FrameState make(BlockTools tools);
  }

  ChainDecoder(NrScheme scheme, Decoder inner, DecoderSettings settings, LaneMaker maker) {
    this.frameLength = scheme.frameLength();
    this.attempts = settings.attempts();
    this.maker = maker;
    tools = new BlockTools(scheme.block(), settings.guard());
    lanes = new FrameState[inner.preferredBatch()];
    batch = new Job[lanes.length];
    this.inner = wrap(inner, block -> lane(block.tag()).frame(), this::takeResult);
  }

  @Override
  public int preferredBatch() {
    return lanes.length;
  }

  @Override
  protected void decodeFrames(Job[] jobs, int count) {
    for (int first = 0; first < count; first += lanes.length) {
      int used = Math.min(lanes.length, count - first);
      for (int i = 0; i < used; i++) {
        start(lane(i), jobs[first + i]);
      }
      for (int blocks = loadRound(used); blocks > 0; blocks = loadRound(used)) {
        inner.decode(batch, blocks);
      }
    }
  }

  /** Lanes are made when first needed: most plans of a busy receiver see few frames at once. */
  private FrameState lane(int index) {
    FrameState lane = lanes[index];
    if (lane == null) {
      lane = maker.make(tools);
      lane.block().tag(index);
      lanes[index] = lane;
    }
    return lane;
  }

  private void start(FrameState lane, Job job) {
    job.begin(frameLength);
    try {
      lane.start(
          job,
          job.request().listPaths() > 0
              ? job.request().listCandidates()
              : Math.min(attempts, job.request().attemptLimit()));
    } catch (BadInputException e) {
      // One frame's metadata must not cost the others in its batch.
      job.result().setDetails(Map.of("error", String.valueOf(e.getMessage())));
      lane.finish(Status.DROPPED);
      supervisor().finished(job);
    }
  }

  private int loadRound(int used) {
    int blocks = 0;
    for (int i = 0; i < used; i++) {
      FrameState lane = lane(i);
      if (lane.busy()) {
        lane.load();
        batch[blocks++] = lane.block();
      }
    }
    return blocks;
  }

  private void takeResult(Job block) {
    FrameState lane = lane(block.tag());
    Job frame = lane.frame();
    lane.blockFinished();
    if (!lane.busy()) {
      supervisor().finished(frame);
    }
  }
}
