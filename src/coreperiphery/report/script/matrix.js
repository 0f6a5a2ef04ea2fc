// The ordered matrix. Two-mode data have one mode as rows and the other as columns.
import { byRank, coloring } from "./colors.js";
import { data, edgeBetween, edges, names, own } from "./data.js";
import { byId, figure, shortened } from "./dom.js";
import { inCore, on, state } from "./state.js";
import { INK, Viewport } from "./viewport.js";

const BLUES = ["#dbe9f6", "#bad6eb", "#89bedc", "#539ecd", "#2b7bba", "#0b559f", "#08306b"];
const REDS = ["#fee0c1", "#fdc38d", "#fda057", "#f67824", "#e05206", "#ad3803", "#7f2704"];
const [STRIP, NAMED_FROM, FOOT, NAME_LENGTH] = [9, 9, 38, 15];
const NAMES_MARGIN = 6 + 6 * data.order.reduce((most, node) => Math.max(most, Math.min(names[node].length, 13)), 3);

function axisOf(mode) {
  const nodes = own.mode ? data.order.filter((node) => own.mode.codes[node] === mode) : data.order;
  const places = new Int32Array(names.length).fill(-1);
  nodes.forEach((node, place) => {
    places[node] = place;
  });
  return { nodes, places };
}

function edgeShades() {
  const { weights, targets } = edges;
  if (!weights) return targets.map(() => INK);
  const [positive, negative] = [BLUES, REDS].map((colors) => byRank(weights.map(Math.abs), colors));
  const signed = weights.some((weight) => weight < 0) ? " Negative ones are orange." : "";
  document.querySelector("#matrix .shades").append("Weights, shaded by rank: ", positive.legend, signed);
  return weights.map((weight) => (weight > 0 ? positive : negative).of(Math.abs(weight)));
}

// Where each run of nodes with the same key starts, and the end of the last.
function runsOf(nodes, key) {
  const starts = nodes.flatMap((node, place) => (place && key(node) === key(nodes[place - 1]) ? [] : [place]));
  return [...starts, nodes.length];
}

class Matrix {
  constructor() {
    Object.assign(this, { rows: axisOf(0), columns: axisOf(1), shades: edgeShades() });
    this.view = new Viewport(byId("matrix"), this);
    on("selection", () => {
      const { view } = this;
      const [x, y] = this.focus();
      if (view.zoom > 1 && !view.sees(x, y)) view.panBy(view.width / 2 - x, view.height / 2 - y);
      view.show();
    });
  }

  // The corner of the first cell, the size of a cell, and the margins that names and colours take.
  grid() {
    const { width, height, zoom, x, y } = this.view;
    const side = (length, count, offset) => {
      const named = (zoom * (length - NAMES_MARGIN)) / count >= NAMED_FROM;
      return { length, count, offset, named };
    };
    const across = side(width - 4, this.columns.nodes.length, x);
    const down = side(height - FOOT, this.rows.nodes.length, y);
    if (!own.mode) across.named = down.named;
    const [left, top] = [down, across].map(({ named }) => STRIP + 3 + (named ? NAMES_MARGIN : 0));
    const [w, h] = [(zoom * (across.length - left)) / across.count, (zoom * (down.length - top)) / down.count];
    const [x0, y0] = [left + (x * (across.length - left)) / width, top + (y * (down.length - top)) / height];
    return { left, top, w, h, x0, y0, right: across.length, bottom: down.length };
  }

  focus() {
    const { x0, y0, w, h } = this.grid();
    const [column, row] = [this.columns, this.rows].map(({ places }) => places[state.selected] ?? -1);
    return [column < 0 ? 0 : x0 + (column + 0.5) * w, row < 0 ? 0 : y0 + (row + 0.5) * h];
  }

  cells(pen, { x0, y0, w, h, right, bottom }) {
    const [wide, high] = [w, h].map((size) => (size > 5 ? size - 0.5 : Math.max(size, 1)));
    const cell = (from, to) => {
      const [row, column] = [this.rows.places[from], this.columns.places[to]];
      const [x, y] = [x0 + column * w, y0 + row * h];
      if (row >= 0 && column >= 0 && x > -w && y > -h && x < right && y < bottom) pen.fillRect(x, y, wide, high);
    };
    // Where many pairs share a pixel, it darkens with their number.
    pen.globalAlpha = Math.min(Math.max(2 * Math.min(w, h), 0.45), 1);
    edges.targets.forEach((target, edge) => {
      if (this.shades[edge] !== this.shades[edge - 1]) pen.fillStyle = this.shades[edge];
      cell(edges.sources[edge], target);
      if (!data.directed) cell(target, edges.sources[edge]);
    });
    pen.globalAlpha = 1;
  }

  // A box around each group, and a line where a core, a layer or a role ends.
  outlines(pen, { x0, y0, w, h }) {
    const group = (node) => own.group?.codes[node] ?? 0;
    const block = (node) => data.bands?.values[node] ?? inCore(node);
    const spans = ({ nodes }) => {
      const runs = runsOf(nodes, group);
      return new Map(runs.slice(1).map((end, run) => [group(nodes[runs[run]]), [runs[run], end]]));
    };
    const across = spans(this.columns);
    Object.assign(pen, { strokeStyle: data.palette.core, lineWidth: 1 });
    for (const [key, [first, end]] of spans(this.rows)) {
      const [from, to] = across.get(key) ?? [0, 0];
      const [x, y, width, height] = [x0 + from * w, y0 + first * h, (to - from) * w, (end - first) * h];
      if (height < 4 || key < 0) continue;
      if (own.group) pen.strokeRect(x, y, width, height);
      for (const at of runsOf(this.rows.nodes.slice(first, end), block).slice(1, -1)) {
        pen.strokeRect(x, y + at * h, width, 0);
      }
      for (const at of runsOf(this.columns.nodes.slice(from, to), block).slice(1, -1)) {
        pen.strokeRect(x + at * w, y, 0, height);
      }
    }
  }

  // The colours and names of the rows. The columns use it with a turned pen.
  margin(pen, nodes, start, size, [from, to], depth, turned) {
    const way = turned ? 1 : -1;
    Object.assign(pen, { textAlign: turned ? "left" : "right", textBaseline: "middle", font: "10px system-ui" });
    nodes.forEach((node, place) => {
      const [near, far] = [Math.max(start + place * size, from), Math.min(start + (place + 1) * size, to)];
      if (near >= far) return;
      pen.fillStyle = coloring.of(node);
      pen.fillRect(way * 2, near, way * (STRIP - 2), Math.max(far - near, 1));
      if (depth < NAMES_MARGIN || far - near < 0.7 * Math.min(size, 12)) return;
      pen.fillStyle = INK;
      pen.fillText(shortened(names[node], NAME_LENGTH), way * (STRIP + 2), (near + far) / 2, NAMES_MARGIN - 2);
    });
  }

  within(pen, { left, top, right, bottom }, draw) {
    pen.save();
    pen.beginPath();
    pen.rect(left, top, right - left, bottom - top);
    pen.clip();
    draw();
    pen.restore();
  }

  background(pen) {
    const grid = this.grid();
    const { left, top, right, bottom, x0, y0, w, h } = grid;
    this.within(pen, grid, () => {
      this.cells(pen, grid);
      this.outlines(pen, grid);
    });
    Object.assign(pen, { strokeStyle: "#dde2e7", lineWidth: 1 });
    pen.strokeRect(left, top, right - left, bottom - top);
    pen.save();
    pen.translate(left, 0);
    this.margin(pen, this.rows.nodes, y0, h, [top, bottom], left, false);
    pen.translate(-left, top);
    pen.rotate(-Math.PI / 2);
    this.margin(pen, this.columns.nodes, x0, w, [left, right], top, true);
    pen.restore();
  }

  foreground(pen) {
    const grid = this.grid();
    const { x0, y0, w, h, right, bottom } = grid;
    const [column, row] = [this.columns, this.rows].map(({ places }) => places[state.selected] ?? -1);
    this.view.canvas.dataset.selected = column < 0 && row < 0 ? "" : names[state.selected];
    const [wide, high] = [Math.max(w, 3), Math.max(h, 3)];
    this.within(pen, grid, () => {
      Object.assign(pen, { fillStyle: "#f0e44255", strokeStyle: "#e6b400", lineWidth: high > 6 ? 2.5 : 1 });
      pen.beginPath();
      if (row >= 0) pen.rect(0, y0 + (row + 0.5) * h - high / 2, right, high);
      if (column >= 0) pen.rect(x0 + (column + 0.5) * w - wide / 2, 0, wide, bottom);
      if (!edges.weights) pen.fill(); // it would falsify the shades
      pen.stroke();
    });
  }

  at(x, y) {
    const { left, top, right, bottom, x0, y0, w, h } = this.grid();
    const from = y < top || y > bottom ? undefined : this.rows.nodes[Math.floor((y - y0) / h)];
    const to = x < left || x > right ? undefined : this.columns.nodes[Math.floor((x - x0) / w)];
    const node = from ?? to;
    if (node === undefined || y > bottom) return null;
    if (from === undefined || to === undefined) return { node, tip: names[node] };
    const edge = edgeBetween(from, to);
    const tie = edges.weights && edge >= 0 ? `weight ${figure(edges.weights[edge])}` : "tied";
    const none = data.edges.complete ? "no tie" : "no tie on this page";
    return { node, tip: `${names[from]} ${data.directed ? "→" : "–"} ${names[to]}\n${edge < 0 ? none : tie}` };
  }
}

export const startMatrix = () => new Matrix();
