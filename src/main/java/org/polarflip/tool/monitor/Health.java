package org.polarflip.tool.monitor;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.polarflip.io.zmq.Publisher;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.proto.v1.ReceiverStats;

/**
 * Whether a receiver is alive. A missing sender or signal leaves it healthy: a restart would not
 * bring either back.
 */
public record Health(boolean healthy, String description) {
  /** A watch is told the time. For one message it does not matter, if it is always the same. */
  private static final long ANY_TIME_NANOS = 0;

  /** Waits for the receiver's next statistics. */
  @SuppressWarnings("try")
  public static Health check(Sockets sockets, Endpoint endpoint, Duration timeout) {
    ReceiverWatch watch = new ReceiverWatch(endpoint.toString());
    CompletableFuture<Snapshot> first = new CompletableFuture<>();
    try (Subscription subscription =
        new Subscription(
            sockets,
            endpoint,
            Publisher.STATS,
            bytes -> {
              try {
                watch.accept(ReceiverStats.parseFrom(bytes), ANY_TIME_NANOS);
              } catch (InvalidProtocolBufferException e) {
                return;
              }
              first.complete(watch.snapshot(ANY_TIME_NANOS));
            },
            first::completeExceptionally)) {
      Snapshot silence = new ReceiverWatch(endpoint.toString()).snapshot(ANY_TIME_NANOS);
      Snapshot snapshot =
          first.completeOnTimeout(silence, timeout.toNanos(), TimeUnit.NANOSECONDS).join();
      return new Health(
          snapshot.live(),
          snapshot.live()
              ? "%s is alive: %d frames in, %d ok"
                  .formatted(
                      endpoint, snapshot.total(Total.FRAMES_IN), snapshot.total(Total.FRAMES_OK))
              : endpoint + ": " + snapshot.diagnosis().text());
    }
  }
}
