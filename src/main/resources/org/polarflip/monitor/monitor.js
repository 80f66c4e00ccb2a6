// Senders' text reaches this page, so everything is shown through textContent, never as markup.
"use strict";

const REFRESH_MILLIS = 1000;
const CHART_HEIGHT = 150;
const STATUSES = {
  ok: "#009e73", crc_failed: "#d55e00", deadline: "#e69f00",
  dropped: "#cc79a7", no_signal: "#888888", rejected: "#332288",
};
const RESCUES = { flip: "#0072b2", list: "#009e73", level: "#e69f00", slip: "#d55e00" };

const rate = (name) => (reading) => reading.per_second[`frames_${name}`];
const CHARTS = [
  {
    title: "Frames a second",
    lines: [
      ...Object.entries(STATUSES).map(([name, colour]) => [name, colour, rate(name)]),
      ["rescued", "#0072b2", rate("rescued")],
    ],
  },
  {
    title: "Frames rescued a second, by",
    lines: Object.entries(RESCUES).map(([name, colour]) => [name, colour, rate(`rescued_by_${name}`)]),
  },
  {
    title: "Latency, ms",
    lines: [
      ["median", "#009e73", (r) => r.latency_p50_ms],
      ["p99", "#0072b2", (r) => r.latency_p99_ms],
      ["deadline", "#d55e00", (r) => r.deadline_ms],
    ],
  },
  {
    title: "Eb/N0 in dB, and extra attempts a frame",
    lines: [
      ["Eb/N0", "#0072b2", (r) => r.snr_db],
      ["extra attempts", "#e69f00", (r) => r.mean_extra_attempts],
    ],
  },
  {
    title: "Queue and gaps",
    lines: [
      ["frames waiting", "#0072b2", (r) => r.queue_depth],
      ["gaps a second", "#d55e00", (r) => r.per_second.gaps],
    ],
  },
];

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function number(value, digits = 0, unit = "") {
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return Number.isFinite(value) ? value.toLocaleString("en", options) + unit : "–";
}

function fillTable(id, rows) {
  const cells = (row) => row.map((text) => element("td", String(text)));
  document.getElementById(id).replaceChildren(...rows.map((row) => element("tr", ...cells(row))));
}

function createChart(chart, box) {
  const clock = (seconds) => new Date(1000 * seconds).toLocaleTimeString("en-GB");
  const size = () => ({ width: box.clientWidth - 24, height: CHART_HEIGHT });
  const plot = new uPlot({
    ...size(),
    legend: { live: false },
    scales: { y: { range: (_, low, high) => [Math.min(0, low), high > 0 ? 1.1 * high : 1] } },
    axes: [{ size: 28, space: 90, values: (_, ticks) => ticks.map(clock) }, { size: 60 }],
    series: [{}, ...chart.lines.map(([label, stroke]) => ({ label, stroke, width: 2, points: { show: false } }))],
  }, [[], ...chart.lines.map(() => [])], box);
  new ResizeObserver(() => plot.setSize(size())).observe(box);
  return (history) => plot.setData([
    history.map((reading) => reading.time_millis / 1000),
    ...chart.lines.map(([, , value]) => history.map((reading) => value(reading) ?? null)),
  ]);
}

function showDiagnosis(key, text) {
  const banner = document.getElementById("diagnosis");
  banner.className = key;
  banner.textContent = text;
}

function showFigures(total) {
  const ended = Object.keys(STATUSES).reduce((sum, name) => sum + rate(name)(total), 0);
  const figures = [
    [number(rate("in")(total)), "frames a second"],
    [number(100 * rate("ok")(total) / ended, 2, "%"), "ok"],
    [number(total.frames_rescued), "rescued"],
    [`${number(total.frames_rescued_by_level)} / ${number(total.frames_rescued_by_slip)}`, "by level / by slip"],
    [number(total.snr_db, 1, " dB"), "Eb/N0"],
    [number(total.latency_p99_ms, 2, " ms"), "latency, p99"],
    [`${number(total.gaps)} / ${number(total.malformed_messages)}`, "gaps / malformed"],
  ];
  document.getElementById("figures").replaceChildren(
    ...figures.map(([value, name]) => element("section", element("strong", value), element("span", name))));
}

function show(state) {
  showDiagnosis(state.total.diagnosis, state.total.advice);
  showFigures(state.total);
  charts.forEach((update) => update(state.history));
  fillTable("receivers", state.receivers.map((r) =>
    [r.endpoint, number(rate("in")(r)), number(r.frames_in), number(r.frames_ok), r.max_attempts, r.advice]));
  fillTable("frames", state.frames.map((f) =>
    [f.sequence, f.status, f.extra_attempts, f.rescued_by, f.flips.join(" "), number(f.snr_db, 1), number(f.latency_ms, 2), f.payload, f.notes]));
}

async function refresh() {
  try {
    const response = await fetch("state.json", { signal: AbortSignal.timeout(10 * REFRESH_MILLIS) });
    show(await response.json());
  } catch (error) {
    showDiagnosis("no_monitor", `The monitor does not answer (${error.message}); these figures are old.`);
  }
  setTimeout(refresh, REFRESH_MILLIS);
}

// All boxes are placed before any is measured, since their number decides their width.
const boxes = CHARTS.map((chart) => element("section", element("h2", chart.title)));
document.getElementById("charts").append(...boxes);
const charts = CHARTS.map((chart, index) => createChart(chart, boxes[index]));
refresh();
