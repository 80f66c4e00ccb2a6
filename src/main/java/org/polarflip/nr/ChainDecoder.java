package org.polarflip.nr;

import java.util.Map;
import java.util.function.Function;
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
  private final Function<BlockTools, FrameState> newState;
  private final BlockTools tools;
  private final @Nullable FrameState[] states;
  private final Job[] batch;

  ChainDecoder(
      NrScheme scheme,
      Decoder inner,
      DecoderSettings settings,
      Function<BlockTools, FrameState> newState) {
    this.frameLength = scheme.frameLength();
    this.attempts = settings.attempts();
    this.newState = newState;
    tools = new BlockTools(scheme.block(), settings.guard());
    states = new FrameState[inner.preferredBatch()];
    batch = new Job[states.length];
    this.inner = wrap(inner, block -> state(block.tag()).frame(), this::takeResult);
  }

  @Override
  public int preferredBatch() {
    return states.length;
  }

  @Override
  protected void decodeFrames(Job[] jobs, int count) {
    for (int first = 0; first < count; first += states.length) {
      int used = Math.min(states.length, count - first);
      for (int i = 0; i < used; i++) {
        start(state(i), jobs[first + i]);
      }
      for (int blocks = loadRound(used); blocks > 0; blocks = loadRound(used)) {
        inner.decode(batch, blocks);
      }
    }
  }

  /** A state is made when it is first needed, since most decoders see few frames at once. */
  private FrameState state(int index) {
    FrameState state = states[index];
    if (state == null) {
      state = newState.apply(tools);
      state.block().tag(index);
      states[index] = state;
    }
    return state;
  }

  private void start(FrameState state, Job job) {
    job.begin(frameLength);
    try {
      state.start(
          job,
          job.request().listPaths() > 0
              ? job.request().listCandidates()
              : Math.min(attempts, job.request().attemptLimit()));
    } catch (BadInputException e) {
      // One frame's metadata must not cost the others in its batch.
      job.result().setDetails(Map.of("error", String.valueOf(e.getMessage())));
      state.finish(Status.DROPPED);
      supervisor().finished(job);
    }
  }

  private int loadRound(int used) {
    int blocks = 0;
    for (int i = 0; i < used; i++) {
      FrameState state = state(i);
      if (state.busy()) {
        state.loadNextBlock();
        batch[blocks++] = state.block();
      }
    }
    return blocks;
  }

  private void takeResult(Job block) {
    FrameState state = state(block.tag());
    Job frame = state.frame();
    state.blockFinished();
    if (!state.busy()) {
      supervisor().finished(frame);
    }
  }
}
