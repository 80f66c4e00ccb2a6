package org.polarflip.tool.monitor;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.polarflip.proto.v1.Latency;
import org.polarflip.receiver.stats.Diagnosis;
import org.polarflip.util.Terminal;

/** Readings for Prometheus, one series for each receiver. Dashboards rely on the names. */
final class Metrics {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private final List<Snapshot> snapshots;
  private final MetricSnapshots.Builder metrics = MetricSnapshots.builder();

  private Metrics(List<Snapshot> readings) {
    this.snapshots = readings;
  }

  static byte[] text(List<Snapshot> readings) throws IOException {
    Metrics metrics = new Metrics(readings);
    metrics.addCounters();
    metrics.addGauges();
    metrics.addStates();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(bytes, metrics.metrics.build());
    return bytes.toByteArray();
  }

  private void addCounters() {
    CounterSnapshot.Builder frames =
        CounterSnapshot.builder()
            .name("polarflip_frames")
            .help("Frames by the status they ended in.");
    for (Total total : Total.values()) {
      boolean status = Total.STATUSES.contains(total);
      CounterSnapshot.Builder counter =
          status
              ? frames
              : CounterSnapshot.builder().name("polarflip_" + total.key()).help(total.meaning());
      for (Snapshot reading : snapshots) {
        // Zeros for a receiver not yet heard would make its first message look like a burst.
        if (!reading.stats().getInstanceId().isEmpty()) {
          counter.dataPoint(
              CounterSnapshot.CounterDataPointSnapshot.builder()
                  .labels(status ? labels(reading).add("status", total.meaning()) : labels(reading))
                  .value((double) reading.total(total))
                  .build());
        }
      }
      if (!status) {
        metrics.metricSnapshot(counter.build());
      }
    }
    metrics.metricSnapshot(frames.build());
  }

  private void addGauges() {
    gauge("up", "1 while the receiver's statistics arrive.", r -> r.live() ? 1 : 0);
    liveGauge("queue_depth", "Frames waiting for a worker.", r -> r.stats().getQueueDepth());
    liveGauge(
        "queue_capacity", "The most frames that may wait.", r -> r.stats().getQueueCapacity());
    liveGauge("max_attempts", "T.", r -> r.stats().getMaxAttempts());
    liveGauge("deadline_seconds", "The deadline, if any.", r -> r.deadlineMillis() / 1e3);
    liveGauge("snr_db", "Mean Eb/N0 of the last interval's good frames.", Snapshot::snrDb);
    liveGauge(
        "latency_p50_seconds", "Median latency.", r -> r.latencyMillis(Latency::getP50Nanos) / 1e3);
    liveGauge(
        "latency_p99_seconds", "p99 of latency.", r -> r.latencyMillis(Latency::getP99Nanos) / 1e3);
    liveGauge(
        "latency_max_seconds",
        "Longest latency.",
        r -> r.latencyMillis(Latency::getMaxNanos) / 1e3);
  }

  private void addStates() {
    GaugeSnapshot.Builder diagnoses = named("diagnosis", "1 for the diagnosis that holds.");
    GaugeSnapshot.Builder identities = named("receiver", "Names the receiver's run and engine.");
    for (Snapshot reading : snapshots) {
      for (Diagnosis diagnosis : Diagnosis.values()) {
        add(
            diagnoses,
            labels(reading).add("diagnosis", diagnosis.key()),
            diagnosis == reading.diagnosis() ? 1 : 0);
      }
      add(
          identities,
          labels(reading)
              .add("instance_id", Terminal.safe(reading.stats().getInstanceId(), 100))
              .add("engine", Terminal.safe(reading.stats().getEngine(), 200)),
          reading.live() ? 1 : Double.NaN);
    }
    metrics.metricSnapshot(diagnoses.build()).metricSnapshot(identities.build());
  }

  private void liveGauge(String name, String help, ToDoubleFunction<Snapshot> value) {
    gauge(name, help, reading -> reading.live() ? value.applyAsDouble(reading) : Double.NaN);
  }

  private void gauge(String name, String help, ToDoubleFunction<Snapshot> value) {
    GaugeSnapshot.Builder gauge = named(name, help);
    snapshots.forEach(reading -> add(gauge, labels(reading), value.applyAsDouble(reading)));
    metrics.metricSnapshot(gauge.build());
  }

  private static GaugeSnapshot.Builder named(String name, String help) {
    return GaugeSnapshot.builder().name("polarflip_" + name).help(help);
  }

  /** What is unknown gets no series. */
  private static void add(GaugeSnapshot.Builder gauge, Labels labels, double value) {
    if (Double.isFinite(value)) {
      gauge.dataPoint(
          GaugeSnapshot.GaugeDataPointSnapshot.builder().labels(labels).value(value).build());
    }
  }

  private static Labels labels(Snapshot reading) {
    return Labels.of("receiver", reading.endpoint());
  }
}
