// Senders' text reaches this page, so everything is shown through text nodes, never as markup.
"use strict";

const REFRESH_MILLIS = 1000;

const byId = (id) => document.getElementById(id);
// What the tables of payloads and frames show; it stays while they are held.
let latest = { payloads: [], frames: [], failed_frames: [] };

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
  byId(id).replaceChildren(...rows.map((row) => element("tr", ...cells(row))));
}

function fillTiles(id, tiles) {
  byId(id).replaceChildren(...tiles.map(([value, name]) => element("div", element("strong", value), element("span", name))));
}

function showDiagnosis(key, text) {
  byId("diagnosis").className = key;
  byId("diagnosis").textContent = text;
}

function describe(link) {
  const parts = [`N = ${link.N}`, `K = ${link.K}`, link.E !== link.N && `E = ${link.E}`, `CRC: ${link.crc}`,
    link.modulation && `modulation: ${link.modulation}`, link.preset && `preset: ${link.preset}`];
  return parts.filter(Boolean).join(", ");
}

function showLinks(links) {
  byId("links").replaceChildren(...links.map((link) => element("div", element("strong", `Link ${link.name}`.trim()), " ", describe(link))));
}

function showFigures(total) {
  fillTiles("now", [
    [number(total.per_second.frames_in), "frames a second"],
    [number(100 * lost(total.per_second) / ended(total.per_second), 2, "%"), "lost"],
    [number(total.snr_db, 1, " dB"), "Eb/N0"],
    ...("carrier_offset" in total ? [[number(total.carrier_offset, 5), "carrier offset"]] : []),
    [number(total.mean_extra_attempts, 1), "extra attempts"],
    [number(total.latency_p99_ms, 2, " ms"), "latency, p99"],
  ]);
  fillTiles("totals", [
    [number(total.frames_in), "frames in"],
    [number(lost(total)), "lost"],
    [number(total.frames_rescued), "rescued"],
    [number(total.frames_sync_missed), "missed sync words"],
    [number(total.gaps), "gaps"],
    [number(total.malformed_messages), "malformed"],
  ]);
}

function showPayloads() {
  const form = byId("form").value;
  const asText = (frame) => form === "text" || (form === "auto" && frame.is_text);
  fillTable("payloads", latest.payloads.map((f) => asText(f) ? [f.sequence, "text", f.text] : [f.sequence, "hex", f.payload]));
}

function showFrames() {
  const onlyFailed = byId("failed").checked;
  const rows = (onlyFailed ? latest.failed_frames : latest.frames).map((f) =>
    [f.sequence, f.status, f.extra_attempts, f.rescued_by, f.flips.join(" "), number(f.snr_db, 1), number(f.latency_ms, 2), f.notes]);
  fillTable("frames", onlyFailed && rows.length === 0 ? [["None since the monitor started"]] : rows);
}

function show(state) {
  // The history gains an entry each second, and a receiver's first statistics may take three.
  if (state.total.diagnosis === "no_receiver" && state.history.length < 3) {
    showDiagnosis("starting", "Connecting…");
    return;
  }
  showDiagnosis(state.total.diagnosis, state.total.advice);
  showLinks(state.total.links);
  showFigures(state.total);
  charts.forEach((update) => update(state));
  fillTable("receivers", state.receivers.map((r) =>
    [r.endpoint, r.links.slice(0, 1).map(describe), number(r.per_second.frames_in), number(r.frames_in), number(r.frames_ok), r.max_attempts, r.advice]));
  if (!byId("hold").checked) {
    latest = state;
    showPayloads();
    showFrames();
  }
}

async function refresh() {
  try {
    const response = await fetch("state.json", { signal: AbortSignal.timeout(10 * REFRESH_MILLIS) });
    if (!response.ok) {
      throw new Error((await response.text()).trim());
    }
    show(await response.json());
  } catch (error) {
    showDiagnosis("no_monitor", `No news from the monitor (${error.message}); these figures are old.`);
  }
  setTimeout(refresh, REFRESH_MILLIS);
}

// All boxes are placed before any is measured, since their number decides their width.
const boxes = CHARTS.map(({ title, note }) => element("section", element("h2", title), note && element("p", note)));
byId("charts").append(...boxes);
const charts = CHARTS.map((chart, index) => createChart(chart, boxes[index]));
byId("form").addEventListener("change", showPayloads);
byId("failed").addEventListener("change", showFrames);
refresh();
