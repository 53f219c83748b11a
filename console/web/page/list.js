// The list of machines. The daemon filters it, and is asked only for the rows on show.
import { Refusal, get } from "./api.js";
import { byId, counted, setText, showState } from "./dom.js";

const refreshPeriod = 2000;
const pageSize = 100;
// Speed over a shorter time than this is mostly noise.
const shortestSample = 500;

const list = byId("machines");
const filter = byId("filter");

let rows = new Map(); // by name
let limit = pageSize;
let selected = "";
let running = false;
let latest = 0; // numbers the refreshes, so that a late answer is dropped
let timer;

export function start() {
  running = true;
  refresh();
}

export function stop() {
  running = false;
  refresh();
  show({ total: 0, machines: [] });
}

export function select(name) {
  selected = name;
  for (const [rowName, { link }] of rows) link.ariaCurrent = rowName === name ? "page" : null;
}

async function refresh() {
  clearTimeout(timer);
  const turn = ++latest;
  if (!running || document.hidden) return;
  const query = new URLSearchParams({ match: filter.value.trim(), limit });
  const answer = await get(`machines?${query}`).catch((error) => error);
  if (turn !== latest) return;
  const failed = answer instanceof Error;
  byId("offline").hidden = !failed || (answer instanceof Refusal && answer.status === 401);
  if (!failed) show(answer);
  timer = setTimeout(refresh, refreshPeriod);
}

// Rows are kept from one refresh to the next, and with them the focus.
function show({ total, machines }) {
  const before = rows;
  rows = new Map(machines.map(({ name }) => [name, before.get(name) ?? newRow(name)]));
  for (const [name, { item }] of before) if (!rows.has(name)) item.remove();
  let next = list.firstElementChild;
  for (const machine of machines) {
    const row = rows.get(machine.name);
    if (row.item === next) next = next.nextElementSibling;
    else list.insertBefore(row.item, next);
    update(row, machine);
  }
  select(selected);
  const partial = machines.length < total;
  setText(byId("count"), (partial ? `${machines.length} of ` : "") + counted(total, "machine"));
  byId("more").hidden = !partial;
}

function newRow(name) {
  const item = byId("row").content.firstElementChild.cloneNode(true);
  const link = item.firstElementChild;
  link.href = `#${name}`;
  link.title = link.querySelector(".name").textContent = name;
  return { item, link, sample: null };
}

function update(row, { type, state, viewers, cycles }) {
  showState(row.link.querySelector(".state"), state);
  setText(row.link.querySelector(".facts"), `${type} · ${counted(viewers, "viewer")}`);
  const now = performance.now();
  if (row.sample && now - row.sample.at < shortestSample) return;
  const speed = row.sample ? (Math.max(0, cycles - row.sample.cycles) * 1000) / (now - row.sample.at) : 0;
  setText(row.link.querySelector(".speed"), row.sample || state === "waiting" ? frequency(speed) : "");
  row.sample = { cycles, at: now };
}

function frequency(hertz) {
  const units = [[1e9, "GHz"], [1e6, "MHz"], [1e3, "kHz"]];
  const [size, unit] = units.find(([size]) => hertz >= size) ?? [1, "Hz"];
  return `${Number((hertz / size).toPrecision(3))} ${unit}`;
}

filter.addEventListener("input", () => {
  limit = pageSize;
  refresh();
});

filter.addEventListener("keydown", async ({ key }) => {
  if (key !== "Enter") return;
  await refresh();
  (rows.get(filter.value.trim())?.link ?? list.querySelector("a"))?.click();
});

byId("more").addEventListener("click", () => {
  limit *= 2;
  refresh();
});

// The arrow keys walk from the filter down the list and back.
list.parentElement.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [filter, ...list.querySelectorAll("a")];
  if (!step || !stops.includes(event.target)) return;
  event.preventDefault();
  stops[stops.indexOf(event.target) + step]?.focus();
});

document.addEventListener("visibilitychange", refresh);
