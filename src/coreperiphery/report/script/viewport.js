// A canvas that pans and zooms. Its slow background is kept, so that a selection draws only itself.
import { showTip } from "./dom.js";
import { on, select } from "./state.js";

export const INK = "#1f2933";
export const FONT = "11px system-ui, sans-serif";
const [ZOOM_STEP, MOST_ZOOM, KEY_STEP, DRAG_PIXELS] = [1.6, 2000, 40, 4];
const [QUICK_MS, SETTLED_MS] = [25, 120];
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

// `painter` has background(pen), foreground(pen), and at(x, y), which gives a node and a tip.
export class Viewport {
  constructor(figure, painter) {
    this.canvas = figure.querySelector("canvas");
    this.kept = document.createElement("canvas");
    Object.assign(this, { painter, zoom: 1, x: 0, y: 0, width: 0, height: 0, cost: 0 });
    const [closer, farther, all] = figure.querySelectorAll(".zoom button");
    closer.addEventListener("click", () => this.zoomBy(ZOOM_STEP));
    farther.addEventListener("click", () => this.zoomBy(1 / ZOOM_STEP));
    all.addEventListener("click", () => this.zoomBy(0));
    this.followPointer();
    this.canvas.addEventListener("keydown", (event) => this.pressed(event));
    new ResizeObserver(() => this.resize()).observe(this.canvas);
    on("colors", () => this.refresh());
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!width || (width === this.width && height === this.height)) return;
    Object.assign(this, { width, height, zoom: 1, x: 0, y: 0 });
    for (const canvas of [this.canvas, this.kept]) {
      canvas.width = Math.round(width * devicePixelRatio);
      canvas.height = Math.round(height * devicePixelRatio);
    }
    this.repaint();
  }

  blank(canvas) {
    const pen = canvas.getContext("2d", { willReadFrequently: canvas === this.kept });
    pen.setTransform(canvas.width / this.width, 0, 0, canvas.height / this.height, 0, 0);
    Object.assign(pen, { globalAlpha: 1, fillStyle: "#fff", font: FONT });
    pen.fillRect(0, 0, this.width, this.height);
    return pen;
  }

  repaint() {
    const start = performance.now();
    const pen = this.blank(this.kept);
    this.painter.background(pen);
    pen.getImageData(0, 0, 1, 1); // drawing is deferred until its result is needed
    this.painted = { zoom: this.zoom, x: this.x, y: this.y };
    this.cost = performance.now() - start;
    this.show();
  }

  show() {
    if (!this.painted) return;
    const [pen, scale] = [this.blank(this.canvas), this.zoom / this.painted.zoom];
    const corner = [this.x - scale * this.painted.x, this.y - scale * this.painted.y];
    pen.drawImage(this.kept, ...corner, scale * this.width, scale * this.height);
    this.painter.foreground(pen);
  }

  // A slow background is only stretched until the reader pauses.
  refresh() {
    clearTimeout(this.timer);
    if (!this.painted) return;
    if (this.cost < QUICK_MS) return this.repaint();
    this.show();
    this.timer = setTimeout(() => this.repaint(), SETTLED_MS);
  }

  panBy(dx, dy) {
    this.x = Math.min(0, Math.max(this.x + dx, this.width * (1 - this.zoom)));
    this.y = Math.min(0, Math.max(this.y + dy, this.height * (1 - this.zoom)));
    this.canvas.classList.toggle("zoomed", this.zoom > 1);
    this.refresh();
  }

  zoomBy(factor, [x, y] = this.painter.focus()) {
    const before = this.zoom;
    this.zoom = Math.min(Math.max(before * factor, 1), MOST_ZOOM);
    this.panBy((x - this.x) * (1 - this.zoom / before), (y - this.y) * (1 - this.zoom / before));
  }

  sees(x, y) {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  pressed(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (ARROWS[event.key] && this.zoom > 1) this.panBy(...ARROWS[event.key].map((way) => way * KEY_STEP));
    else if (event.key === "+" || event.key === "=") this.zoomBy(ZOOM_STEP);
    else if (event.key === "-") this.zoomBy(1 / ZOOM_STEP);
    else return;
    event.preventDefault();
  }

  followPointer() {
    const listen = (type, listener) => this.canvas.addEventListener(type, listener, { passive: false });
    const at = (event) => [event.offsetX, event.offsetY];
    let [last, dragged] = [null, false];
    listen("pointerdown", (event) => {
      [last, dragged] = [at(event), false];
      this.canvas.setPointerCapture(event.pointerId);
    });
    listen("pointermove", (event) => {
      if (!last || !event.buttons) return showTip(this.painter.at(...at(event))?.tip, event);
      const [dx, dy] = [event.offsetX - last[0], event.offsetY - last[1]];
      dragged ||= Math.hypot(dx, dy) > DRAG_PIXELS;
      if (!dragged) return;
      last = at(event);
      showTip(null);
      this.panBy(dx, dy);
    });
    listen("pointerleave", () => showTip(null));
    listen("click", (event) => dragged || select(this.painter.at(...at(event))?.node ?? null));
    listen("dblclick", (event) => this.zoomBy(ZOOM_STEP ** 2, at(event)));
    // The wheel scrolls the page, unless the reader has turned to this view or pinches.
    listen("wheel", (event) => {
      if (!event.ctrlKey && document.activeElement !== this.canvas) return;
      if (this.zoom === 1 && event.deltaY > 0 && !event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(ZOOM_STEP ** Math.max(-1, Math.min(-event.deltaY / 100, 1)), at(event));
    });
  }
}
