package org.polarflip.tool.bench;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.polarflip.decode.Status;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.zmq.InputSettings;
import org.polarflip.io.zmq.Publisher;
import org.polarflip.io.zmq.SocketSource;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.SoftBitSender;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.polarflip.proto.v1.Frame;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.Receiver;
import org.zeromq.SocketType;

/** Sends traffic through a receiver once, and checks the results against what was sent. */
public final class LiveRun {
  private static final int WAIT_MILLIS = 50;

  /** How long the subscriber waits for the final statistics once the run has ended. */
  private static final int FINAL_WAIT_MILLIS = 2000;

  private static final Duration TIMEOUT = Duration.ofMinutes(1);
  private static final Executor OWN_THREAD =
      task -> {
        Thread thread = new Thread(task, "polarflip-bench");
        thread.setDaemon(true);
        thread.start();
      };

  private final Traffic traffic;
  private final List<Outcome> outcomes;
  private final CountDownLatch subscribed = new CountDownLatch(1);
  private volatile boolean ended;

  public LiveRun(Traffic traffic) {
    this.traffic = traffic;
    this.outcomes = Stream.generate(Outcome::new).limit(traffic.phaseCount()).toList();
  }

  /** With no sockets: frames go straight into the queue. Returns an outcome for each phase. */
  public List<Outcome> direct(Receiver receiver) throws IOException {
    receiver.run(
        intake -> traffic.step(intake::frame),
        results -> {
          long now = System.nanoTime();
          for (FrameResult r : results) {
            record(r.sequence(), r.status(), r.extraAttempts(), r.payload(), now, r.latencyNanos());
          }
        });
    return outcomes;
  }

  /**
   * With a sender of a plain float stream and a subscriber, over TCP on loopback.
   *
   * @param published is given the address of the results before the run starts
   */
  public List<Outcome> overSockets(Receiver receiver, int frameLength, Consumer<Endpoint> published)
      throws IOException {
    Sockets sockets = new Sockets(Security.NONE, line -> {});
    SoftBitSender sender =
        SoftBitSender.open(
            sockets,
            Endpoint.anyLoopbackPort(),
            SoftBitSender.Pattern.PUB,
            true,
            SoftBitSender.Form.STREAM,
            SampleType.F32);
    CompletableFuture<Void> sending =
        CompletableFuture.runAsync(() -> send(sender, receiver), OWN_THREAD);
    CompletableFuture<Void> listening;
    try (Publisher publisher =
            Publisher.ofProtobuf(
                sockets,
                Endpoint.anyLoopbackPort(),
                Publisher.Pace.LIVE,
                receiver.statistics().state().instanceId());
        SocketSource source =
            new SocketSource(
                sockets, InputSettings.of(sender.endpoint()), Framer.backToBack(frameLength))) {
      listening =
          CompletableFuture.runAsync(() -> listen(sockets, publisher.endpoint()), OWN_THREAD);
      awaitSubscriber(publisher, receiver);
      published.accept(publisher.endpoint());
      receiver.run(source, publisher);
    } finally {
      ended = true;
      sender.stop();
      subscribed.countDown();
    }
    CompletableFuture.allOf(sending, listening).join();
    return outcomes;
  }

  /**
   * A publisher discards messages until a subscription has arrived, so this repeats one until it is
   * received.
   */
  private void awaitSubscriber(FrameSink publisher, Receiver receiver) throws IOException {
    try {
      for (long waits = 0; !subscribed.await(WAIT_MILLIS, TimeUnit.MILLISECONDS); waits++) {
        if (waits * WAIT_MILLIS > TIMEOUT.toMillis()) {
          throw new IOException("no subscriber could connect on loopback");
        }
        publisher.statistics(receiver.statistics());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void send(SoftBitSender sender, Receiver receiver) {
    try (sender) {
      subscribed.await();
      List<SoftFrame> due = new ArrayList<>();
      long sent = 0;
      for (boolean more = sender.awaitReceiver(TIMEOUT); more && !ended; due.clear()) {
        more = traffic.step(due::add);
        sender.send(due);
        sent += due.size();
      }
      long start = System.nanoTime();
      while (!ended
          && receiver.statistics().count(Counter.FRAMES_IN) < sent
          && System.nanoTime() - start < TIMEOUT.toNanos()) {
        Thread.sleep(1);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      receiver.stop();
    }
  }

  private void listen(Sockets sockets, Endpoint results) {
    try (ReopeningSocket socket =
        sockets.connect(SocketType.SUB, results, options -> options.subscribe(""))) {
      for (int quietWaits = 0; quietWaits < FINAL_WAIT_MILLIS / WAIT_MILLIS; ) {
        List<byte[]> parts = socket.receive(WAIT_MILLIS);
        if (parts.isEmpty()) {
          quietWaits += ended ? 1 : 0;
        } else if (new String(parts.get(0), StandardCharsets.US_ASCII).equals(Publisher.FRAMES)) {
          record(FrameBatch.parseFrom(parts.get(1)), System.nanoTime());
        } else if (ReceiverStats.parseFrom(parts.get(1)).getIsFinal()) {
          return;
        } else {
          subscribed.countDown();
        }
      }
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("the receiver published what it cannot read", e);
    }
  }

  private void record(FrameBatch batch, long nowNanos) {
    for (Frame frame : batch.getFramesList()) {
      Status status = Status.valueOf(frame.getStatus().name().substring("STATUS_".length()));
      record(
          frame.getSequence(),
          status,
          frame.getStats().getExtraAttempts(),
          frame.getPayload().toByteArray(),
          nowNanos,
          frame.getStats().getLatencyNanos());
    }
  }

  private void record(
      long sequence,
      Status status,
      int extraAttempts,
      byte[] payload,
      long nowNanos,
      long receiverLatencyNanos) {
    int phase = traffic.phaseOf(sequence);
    long start = traffic.startOf(phase);
    outcomes
        .get(phase)
        .add(
            status,
            extraAttempts,
            Arrays.equals(payload, traffic.payload(sequence)),
            traffic.plannedNanos(sequence) - start,
            nowNanos - start,
            receiverLatencyNanos);
  }
}
