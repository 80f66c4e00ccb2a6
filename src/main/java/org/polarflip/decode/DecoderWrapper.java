package org.polarflip.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.polarflip.Internal;

/**
 * The base of every decoder that works around another one. The inner decoder is called through an
 * {@link Inner}, which passes all its questions on to the caller's {@link Supervisor}. So a wrapper
 * handles only results, and has no way to lose a deadline or the overload policy.
 */
@Internal
public abstract class DecoderWrapper implements Decoder {
  private final List<Decoder> wrapped = new ArrayList<>();
  private Supervisor supervisor = Supervisor.NONE;

  @Override
  public final void decode(Job[] jobs, int count, Supervisor supervisor) {
    this.supervisor = supervisor;
    decodeFrames(jobs, count);
  }

  /** Gives each frame its result, and tells {@link #supervisor} of each once. */
  protected abstract void decodeFrames(Job[] frames, int count);

  @Override
  public final void reserveLists(int paths) {
    wrapped.forEach(decoder -> decoder.reserveLists(Math.max(paths, longestList())));
  }

  /** The paths of the longest list that the wrapper itself asks of a decoder inside. */
  protected int longestList() {
    return 0;
  }

  /** The supervisor of the call that is under way. */
  protected final Supervisor supervisor() {
    return supervisor;
  }

  /** Wraps a decoder that is given the caller's own jobs. */
  public final Inner wrap(Decoder decoder, Consumer<Job> onResult) {
    return wrap(decoder, job -> job, onResult);
  }

  /**
   * Wraps a decoder that is given jobs of the wrapper's.
   *
   * @param frameOf the caller's job for which such a job works
   * @param onResult takes each such job as soon as the inner decoder has finished it
   */
  public final Inner wrap(Decoder decoder, UnaryOperator<Job> frameOf, Consumer<Job> onResult) {
    wrapped.add(decoder);
    return new Inner(decoder, new Relay(frameOf, onResult));
  }

  /** A wrapped decoder, which always runs under the supervisor of its wrapper's caller. */
  public static final class Inner {
    private final Decoder decoder;
    private final Supervisor relay;

    private Inner(Decoder decoder, Supervisor relay) {
      this.decoder = decoder;
      this.relay = relay;
    }

    public int preferredBatch() {
      return decoder.preferredBatch();
    }

    public void decode(Job[] jobs, int count) {
      decoder.decode(jobs, count, relay);
    }
  }

  /** It must override every method of {@link Supervisor}; {@code ArchitectureTest} checks that. */
  private final class Relay implements Supervisor {
    private final UnaryOperator<Job> frameOf;
    private final Consumer<Job> onResult;

    Relay(UnaryOperator<Job> frameOf, Consumer<Job> onResult) {
      this.frameOf = frameOf;
      this.onResult = onResult;
    }

    @Override
    public boolean mayContinue(Job job) {
      return supervisor.mayContinue(frameOf.apply(job));
    }

    @Override
    public boolean maySearchDeeper(Job job) {
      return supervisor.maySearchDeeper(frameOf.apply(job));
    }

    @Override
    public long nanosLeft() {
      return supervisor.nanosLeft();
    }

    @Override
    public void finished(Job job) {
      onResult.accept(job);
    }
  }
}
