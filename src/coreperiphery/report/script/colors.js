// The ways to colour the nodes. Each gives a node's colour and the legend.
import { data, own } from "./data.js";
import { byId, element, figure, ramp, swatch } from "./dom.js";
import { announce, inCore, on } from "./state.js";

const { palette } = data;
const NO_VALUE = "#e3e7ea";
const entry = (color, text) => element("span", { title: text }, swatch(color), text);

function byCore() {
  return {
    of: (node) => (inCore(node) ? palette.core : palette.periphery),
    legend: [entry(palette.core, "core"), entry(palette.periphery, "periphery")],
  };
}

function byBand({ names: bands, colors, values }) {
  return { of: (node) => colors[values[node]], legend: bands.map((name, band) => entry(colors[band], name)) };
}

// Groups are numbered by falling size.
function byGroup({ codes, levels }) {
  const full = [...palette.hues, palette.muted];
  const hue = (code) => (code < 0 ? palette.hues.length : Math.min(code, palette.hues.length));
  const legend = levels.slice(0, full.length).map((name, code) => entry(full[code], name));
  if (levels.length > full.length) legend[full.length - 1] = entry(palette.muted, "smaller groups");
  if (data.order.some((node) => codes[node] < 0)) legend.push(entry(palette.pale.at(-1), "in no group"));
  if (own.core) legend.push(element("span", {}, "Pale marks are periphery."));
  return { of: (node) => (own.core && !inCore(node) ? palette.pale : full)[hue(codes[node])], legend };
}

function byLevel({ values, kind }) {
  const sizes = new Map();
  for (const node of data.order) sizes.set(values[node], (sizes.get(values[node]) ?? 0) + 1);
  const missing = sizes.delete(null);
  const largest = [...sizes.keys()].sort((a, b) => sizes.get(b) - sizes.get(a)).slice(0, palette.hues.length);
  const word = (value) => (kind === "flag" ? ["no", "yes"][value] : String(value));
  const legend = largest.map((value, place) => entry(palette.hues[place], word(value)));
  if (sizes.size > largest.length) legend.push(entry(palette.muted, `${figure(sizes.size - largest.length)} others`));
  if (missing) legend.push(entry(NO_VALUE, "no value"));
  return {
    of: (node) => (values[node] === null ? NO_VALUE : (palette.hues[largest.indexOf(values[node])] ?? palette.muted)),
    legend,
  };
}

// Colours by rank, so that one huge value does not leave all others alike.
export function byRank(values, colors) {
  const sorted = Float64Array.from(values).sort();
  const [low, middle, high] = [0, 0.5, 1].map((share) => sorted[Math.floor(share * (sorted.length - 1))]);
  const steps = colors.slice(1).map((_, step) => sorted[Math.floor(((step + 1) * sorted.length) / colors.length)]);
  return {
    of: (value) => (value === high ? colors.at(-1) : colors[steps.filter((step) => step < value).length]),
    legend: ramp(colors, figure(low), `${figure(high)} (median ${figure(middle)})`),
  };
}

function byNumber(column) {
  const { values } = column;
  const present = data.order.map((node) => values[node]).filter((value) => value !== null);
  if (new Set(present).size <= 2) return byLevel(column);
  const scale = byRank(present, palette.scale);
  return {
    of: (node) => (values[node] === null ? NO_VALUE : scale.of(values[node])),
    legend: [scale.legend, ...(present.length < data.order.length ? [entry(NO_VALUE, "no value")] : [])],
  };
}

function colorChoices() {
  const choices = [];
  if (data.bands) choices.push([data.bands.name, () => byBand(data.bands)]);
  if (own.group) choices.push([own.group.name, () => byGroup(own.group)]);
  if (own.core) choices.push(["core", byCore]);
  // Colours by degree would paint a core into any network.
  if (!choices.length) choices.push(["nothing", () => ({ of: () => palette.muted, legend: [] })]);
  if (own.community) choices.push(["community", () => byGroup(own.community)]);
  const attributes = data.columns.filter((column) => !column.key);
  for (const column of [own.coreness, own.chance, own.degree, own.mode, ...attributes].filter(Boolean)) {
    choices.push([column.name, () => (column.kind === "number" ? byNumber(column) : byLevel(column))]);
  }
  return choices;
}

export const coloring = { of: null };

export function startColors() {
  const [choices, menu] = [colorChoices(), byId("color")];
  menu.append(...choices.map(([name]) => element("option", {}, name)));
  function apply() {
    const { of, legend } = choices[menu.selectedIndex][1]();
    coloring.of = of;
    byId("legend").replaceChildren(...legend);
    if (own.core) byId("legend").append(element("span", {}, "Core nodes have a dark rim."));
    announce("colors");
  }
  menu.addEventListener("change", apply);
  on("cut", () => announce("colors"));
  apply();
}
