// What the reader has chosen. Each view listens for the changes that concern it.
import { data, neighboursOf, own } from "./data.js";

export const state = { selected: null, neighbours: [], cut: data.cuts?.chosen };

const listeners = { selection: [], cut: [], colors: [] };

export const on = (change, listener) => listeners[change].push(listener);

export function announce(change) {
  for (const listener of listeners[change]) listener();
}

export function select(node) {
  state.selected = node;
  state.neighbours = node === null ? [] : neighboursOf(node);
  announce("selection");
}

export function moveCut(cut) {
  state.cut = cut;
  own.core.values = data.cuts.entry.map((entry) => Number(entry <= cut));
  announce("cut");
}

export const inCore = (node) => own.core?.values[node] === 1;
