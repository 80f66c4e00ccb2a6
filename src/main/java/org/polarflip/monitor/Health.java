package org.polarflip.monitor;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.zmq.Endpoint;
import org.polarflip.zmq.Publisher;
import org.polarflip.zmq.Sockets;

/**
 * Whether a receiver is alive. A missing sender or signal leaves it healthy: a restart would not
 * bring either back.
 */
public record Health(boolean healthy, String description) {
  /** Waits for the receiver's next statistics. */
  @SuppressWarnings("try")
  public static Health check(Sockets sockets, Endpoint endpoint, Duration patience) {
    Watch watch = new Watch(endpoint.toString());
    CompletableFuture<Reading> first = new CompletableFuture<>();
    try (Subscription subscription =
        new Subscription(
            sockets,
            endpoint,
            Publisher.STATS,
            bytes -> {
              try {
                watch.accept(ReceiverStats.parseFrom(bytes), 0);
              } catch (InvalidProtocolBufferException e) {
                return;
              }
              first.complete(watch.reading(0));
            },
            first::completeExceptionally)) {
      Reading silence = new Watch(endpoint.toString()).reading(0);
      Reading reading =
          first.completeOnTimeout(silence, patience.toNanos(), TimeUnit.NANOSECONDS).join();
      return new Health(
          reading.live(),
          reading.live()
              ? "%s is alive: %d frames in, %d ok"
                  .formatted(
                      endpoint, reading.total(Total.FRAMES_IN), reading.total(Total.FRAMES_OK))
              : endpoint + ": " + reading.diagnosis().text());
    }
  }
}
