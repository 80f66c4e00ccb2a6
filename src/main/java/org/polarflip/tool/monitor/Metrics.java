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

/**
 * Snapshots in Prometheus's text format, with one series for each receiver. Dashboards rely on the
 * names.
 */
final class Metrics {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private final List<Snapshot> snapshots;
  private final MetricSnapshots.Builder metrics = MetricSnapshots.builder();

  private Metrics(List<Snapshot> snapshots) {
    this.snapshots = snapshots;
  }

  static byte[] text(List<Snapshot> snapshots) throws IOException {
    Metrics metrics = new Metrics(snapshots);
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
      for (Snapshot snapshot : snapshots) {
        // Zeros for a receiver not yet heard would make its first message look like a burst.
        if (!snapshot.stats().getInstanceId().isEmpty()) {
          counter.dataPoint(
              CounterSnapshot.CounterDataPointSnapshot.builder()
                  .labels(
                      status ? labels(snapshot).add("status", total.meaning()) : labels(snapshot))
                  .value((double) snapshot.total(total))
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
        "carrier_offset",
        "Mean carrier offset of the last interval's good frames, in cycles a symbol.",
        Snapshot::carrierOffset);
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
    for (Snapshot snapshot : snapshots) {
      for (Diagnosis diagnosis : Diagnosis.values()) {
        add(
            diagnoses,
            labels(snapshot).add("diagnosis", diagnosis.key()),
            diagnosis == snapshot.diagnosis() ? 1 : 0);
      }
      add(
          identities,
          labels(snapshot)
              .add("instance_id", Terminal.safe(snapshot.stats().getInstanceId(), 100))
              .add("engine", Terminal.safe(snapshot.stats().getEngine(), 200)),
          snapshot.live() ? 1 : Double.NaN);
    }
    metrics.metricSnapshot(diagnoses.build()).metricSnapshot(identities.build());
  }

  private void liveGauge(String name, String help, ToDoubleFunction<Snapshot> value) {
    gauge(name, help, snapshot -> snapshot.live() ? value.applyAsDouble(snapshot) : Double.NaN);
  }

  private void gauge(String name, String help, ToDoubleFunction<Snapshot> value) {
    GaugeSnapshot.Builder gauge = named(name, help);
    snapshots.forEach(snapshot -> add(gauge, labels(snapshot), value.applyAsDouble(snapshot)));
    metrics.metricSnapshot(gauge.build());
  }

  private static GaugeSnapshot.Builder named(String name, String help) {
    return GaugeSnapshot.builder().name("polarflip_" + name).help(help);
  }

  /** Adds a data point, unless its value is unknown. */
  private static void add(GaugeSnapshot.Builder gauge, Labels labels, double value) {
    if (Double.isFinite(value)) {
      gauge.dataPoint(
          GaugeSnapshot.GaugeDataPointSnapshot.builder().labels(labels).value(value).build());
    }
  }

  private static Labels labels(Snapshot snapshot) {
    return Labels.of("receiver", snapshot.endpoint());
  }
}
