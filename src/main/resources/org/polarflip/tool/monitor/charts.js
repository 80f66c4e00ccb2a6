// The charts. Each has one quantity on its axis, and takes its data from the monitor's state.
"use strict";

const CHART_HEIGHT = 140;
const [GREEN, RED, ORANGE, BLUE, PINK, GREY, INDIGO] =
  ["#009e73", "#d55e00", "#e69f00", "#0072b2", "#cc79a7", "#888888", "#332288"];
const LOSSES = { crc_failed: RED, no_signal: GREY, rejected: INDIGO, deadline: ORANGE, dropped: PINK };
const RESCUES = { flip: BLUE, list: GREEN, level: ORANGE, slip: RED, carrier: INDIGO };

// A second holds too few frames to show a rare loss.
const ERROR_RATE_SECONDS = 10;
// Bins of the soft values' histogram in one mean magnitude, as stats.proto defines it.
const BINS_PER_MEAN = 8;

const sum = (values) => values.reduce((total, value) => total + value, 0);
const lost = (counts) => sum(Object.keys(LOSSES).map((status) => counts[`frames_${status}`]));
const ended = (counts) => lost(counts) + counts.frames_ok;
const perSecond = (key) => (snapshot) => snapshot.per_second[key];

// The share of frames that `count` counts, in the seconds up to a snapshot.
function share(count, history, index) {
  let [part, whole] = [0, 0];
  for (let i = Math.max(1, index - ERROR_RATE_SECONDS + 1); i <= index; i++) {
    const [before, after] = [history[i - 1], history[i]];
    // Totals jump when a receiver sends its first statistics, and when it restarts.
    if (before.frames_in > 0 && before.instance_id === after.instance_id && ended(after) >= ended(before)) {
      part += Math.max(0, count(after) - count(before));
      whole += ended(after) - ended(before);
    }
  }
  return part / whole;
}

const clock = (seconds) => new Date(1000 * seconds).toLocaleTimeString("en-GB");
const LINEAR = { scale: { range: (_, low, high) => [Math.min(0, low), high > 0 ? 1.1 * high : 1] }, axis: {} };
const DECIBELS = { scale: { range: (_, low, high) => [Math.floor(low ?? 0), Math.floor(high ?? 0) + 1] }, axis: {} };
const LOGARITHMIC = {
  scale: { distr: 3, range: (_, low) => [10 ** Math.floor(Math.log10(Math.min(low ?? 1, 0.002))), 1] },
  axis: {
    splits: (_, __, low) => Array.from({ length: 1 - Math.round(Math.log10(low)) }, (___, i) => 10 ** -i).reverse(),
    filter: (_, ticks) => ticks,
    values: (_, ticks) => ticks.map((tick) => tick === 1 ? "1" : tick.toExponential(0)),
  },
};

// Each line is a label, a colour, and its value at a snapshot.
function overTime(title, note, lines, y = LINEAR) {
  const drawable = (value) => Number.isFinite(value) && (y !== LOGARITHMIC || value > 0) ? value : null;
  return {
    title, note, lines, y,
    // On a slow link a snapshot may have no neighbour to draw a line to.
    style: () => ({ points: { show: true, size: 3 } }),
    x: { scale: {}, axis: { space: 80, values: (_, ticks) => ticks.map(clock) } },
    data: ({ history }) => [
      history.map((snapshot) => snapshot.time_millis / 1000),
      ...lines.map(([, , value]) => history.map((snapshot, index) => drawable(value(snapshot, history, index)))),
    ],
  };
}

const SOFT_VALUES = {
  title: "Soft values lately, % in each bin",
  note: "1 is a frame's mean magnitude. Two humps: a strong signal. A round one: noise. Spikes: clipping. Steps at ±4: pulses. Empty for symbols that the receiver demodulates.",
  lines: [["ok frames", GREEN], ["lost frames", RED]],
  x: { scale: { time: false }, axis: { space: 30 } },
  y: LINEAR,
  style: (colour) => ({ paths: uPlot.paths.stepped({ align: 1 }), points: { show: false }, fill: `${colour}30` }),
  data: ({ soft_values: { ok, lost: failed } }) => {
    // A step starts at its bin's left edge, and one more point ends the last.
    const edges = [...ok, 0].map((_, bin) => (bin - ok.length / 2) / BINS_PER_MEAN);
    const percent = (bins) => [...bins, bins.at(-1)].map((count) => sum(bins) > 0 ? 100 * count / sum(bins) : null);
    return [edges, percent(ok), percent(failed)];
  },
};

const CHARTS = [
  overTime("Frame error rate", `Frames that are not ok, over ${ERROR_RATE_SECONDS} s. A line stops while none is lost.`, [
    ["lost", RED, (_, ...place) => share(lost, ...place)],
    ["lost by the first pass alone", GREY, (_, ...place) => share((r) => lost(r) + r.frames_rescued, ...place)],
  ], LOGARITHMIC),
  overTime("Frames lost a second, by status", "deadline and dropped: the receiver lacks time. The others: the signal, or a setting.",
    Object.entries(LOSSES).map(([status, colour]) => [status, colour, perSecond(`frames_${status}`)])),
  SOFT_VALUES,
  overTime("Frames rescued a second, by", "flip: ordinary noise. list: near the limit. level: pulses, an offset or fading. slip: the carrier loop. carrier: a second guess at it.",
    Object.entries(RESCUES).map(([stage, colour]) => [stage, colour, perSecond(`frames_rescued_by_${stage}`)])),
  overTime("Eb/N0, dB", "Measured on the ok frames.", [["mean", BLUE, (r) => r.snr_db]], DECIBELS),
  overTime("Input faults a second", "These lose frames before the decoder, so the error rate does not count them.", [
    ["gaps", RED, perSecond("gaps")],
    ["malformed messages", ORANGE, perSecond("malformed_messages")],
    ["skipped frames", BLUE, perSecond("frames_skipped")],
    ["missed sync words", INDIGO, perSecond("frames_sync_missed")],
  ]),
  overTime("Frames a second", "", [["in", GREY, perSecond("frames_in")], ["ok", GREEN, perSecond("frames_ok")]]),
  overTime("Latency, ms", "", [
    ["median", GREEN, (r) => r.latency_p50_ms],
    ["p99", BLUE, (r) => r.latency_p99_ms],
    ["deadline", RED, (r) => r.deadline_ms],
  ]),
  overTime("Frames waiting", "", [["in the queue", BLUE, (r) => r.queue_depth]]),
];

// Draws a chart into its box, and returns the function that gives it a new state.
function createChart({ lines, x, y, style, data }, box) {
  const size = () => ({ width: box.clientWidth - 24, height: CHART_HEIGHT });
  const plot = new uPlot({
    ...size(),
    legend: { live: false },
    scales: { x: x.scale, y: y.scale },
    axes: [{ size: 28, ...x.axis }, { size: 60, space: 20, ...y.axis }],
    series: [{}, ...lines.map(([label, stroke]) => ({ label, stroke, width: 2, ...style(stroke) }))],
  }, [[], ...lines.map(() => [])], box);
  new ResizeObserver(() => plot.setSize(size())).observe(box);
  return (state) => plot.setData(data(state));
}
