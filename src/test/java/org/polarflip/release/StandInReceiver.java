package org.polarflip.release;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.polarflip.proto.v1.Frame;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.proto.v1.FrameStats;
import org.polarflip.proto.v1.Latency;
import org.polarflip.proto.v1.LinkState;
import org.polarflip.proto.v1.LinkSummary;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.proto.v1.Status;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** Publishes like a receiver that knows every value, so that a monitor leaves no key out. */
final class StandInReceiver implements AutoCloseable {
  private static final int PERIOD_MILLIS = 20;
  private static final Frame FRAME =
      Frame.newBuilder()
          .setStatus(Status.STATUS_OK)
          .setPayload(ByteString.copyFromUtf8("hello"))
          .setStats(FrameStats.newBuilder().setExtraAttempts(1).addFlips(7).setSnrDb(2.5f))
          .build();

  private static final LinkSummary LINK =
      LinkSummary.newBuilder()
          .setPreset("robust")
          .setCodeLength(1024)
          .setPayloadBits(512)
          .setFrameLength(1024)
          .setCrc("nr-crc24c")
          .setModulation("qpsk")
          .build();

  private final ZContext context = new ZContext();
  private final ZMQ.Socket socket = context.createSocket(SocketType.PUB);
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final String address;
  private volatile boolean stopped;
  private long ticks;

  /** Encrypts if it is given a secret key file. */
  StandInReceiver(Path... keyFile) throws IOException {
    for (Path file : keyFile) {
      String secret = Files.readString(file).replaceAll("(?s).*secret-key = \"(.{40})\".*", "$1");
      socket.setCurveServer(true);
      socket.setCurveSecretKey(secret.getBytes(StandardCharsets.US_ASCII));
    }
    socket.bind("tcp://127.0.0.1:*");
    address = socket.getLastEndpoint();
    clock.scheduleWithFixedDelay(this::publish, 0, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
  }

  String address() {
    return address;
  }

  /** From now on its statistics are final. */
  void stop() {
    stopped = true;
  }

  private void publish() {
    ticks++;
    ReceiverStats.Builder stats =
        ReceiverStats.newBuilder()
            .setInstanceId("stand-in")
            .setEngine("none")
            .setUptimeNanos(TimeUnit.SECONDS.toNanos(ticks))
            .setIntervalNanos(Invocation.PATIENCE.toNanos())
            .setLinkState(LinkState.LINK_STATE_CONNECTED)
            .setFramesIn(10 * ticks)
            .setFramesOk(10 * ticks)
            .setExtraAttempts(ticks)
            .setSnrDb(2.5f)
            .setCarrierOffset(0.001f)
            .addLinks(LINK)
            .setDeadlineNanos(20_000_000)
            .setLatency(Latency.newBuilder().setP50Nanos(1000).setP99Nanos(2000).setMaxNanos(3000))
            .setIsFinal(stopped);
    socket.sendMore("stats");
    socket.send(stats.build().toByteArray());
    socket.sendMore("frames");
    socket.send(FrameBatch.newBuilder().addFrames(FRAME).build().toByteArray());
  }

  @Override
  public void close() throws InterruptedException {
    clock.shutdown();
    clock.awaitTermination(Invocation.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    context.close();
  }
}
