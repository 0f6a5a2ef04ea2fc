// What the page was given. A node is the number of its row.
import { byId } from "./dom.js";

export const data = JSON.parse(byId("data").textContent);

for (const column of data.columns.filter((each) => each.levels)) {
  column.codes = column.values;
  column.values = column.codes.map((code) => column.levels[code] ?? null);
}

// The verdict's own columns, by key.
export const own = Object.fromEntries(data.columns.filter((each) => each.key).map((each) => [each.key, each]));
export const names = own.name.values;
export const allNodes = names.map((_, node) => node);

const { counts, targets, weights } = data.edges;
const sources = new Int32Array(targets.length);
let filled = 0;
counts.forEach((count, node) => {
  sources.fill(node, filled, filled + count);
  filled += count;
});
export const edges = { sources, targets, weights };

// The other ends of a node's edges, the strongest or else the leaders first.
export function neighboursOf(node) {
  const found = new Map();
  targets.forEach((target, edge) => {
    const source = sources[edge];
    if ((source === node) === (target === node)) return;
    const other = source === node ? target : source;
    found.set(other, (found.get(other) ?? 0) + (weights ? weights[edge] : 0));
  });
  return [...found.keys()].sort((a, b) => found.get(b) - found.get(a) || a - b);
}

// The number of the edge from one node to another, or -1.
export function edgeBetween(from, to) {
  return targets.findIndex(
    (target, edge) =>
      (sources[edge] === from && target === to) || (!data.directed && sources[edge] === to && target === from),
  );
}

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

// For each node, how well it matches: 0 is a whole name, and Infinity is no match.
export function matcher(text) {
  const query = folded(text.trim());
  const searched = data.columns.filter((column) => column.kind === "text");
  for (const column of searched) column.folded ??= column.values.map((value) => folded(value ?? ""));
  return (node) => {
    const name = own.name.folded[node];
    if (names[node] === text) return 0;
    if (name === query) return 1;
    if (searched.some((column) => column.folded[node] === query)) return 2;
    if (name.includes(query)) return name.startsWith(query) ? 3 : 4;
    // A group bears its leader's name, but its members do not.
    const others = searched.filter((column) => column !== own.group && column !== own.community);
    if (others.some((column) => column.folded[node].includes(query))) return 5;
    const groups = query.startsWith("around") ? searched : [];
    return groups.some((column) => column.folded[node].includes(query)) ? 6 : Infinity;
  };
}
