// Buttons that save each still figure, and folded parts that open for printing.
import { download, element } from "./dom.js";

const PNG_SCALE = 300 / 96; // dots for each inch, over the browser's

async function savePng(image, name) {
  await image.decode();
  const [width, height] = [image.naturalWidth, image.naturalHeight].map((size) => Math.round(size * PNG_SCALE));
  const canvas = element("canvas", { width, height });
  canvas.getContext("2d").drawImage(image, 0, 0, width, height);
  canvas.toBlob((blob) => download(blob, `${name}.png`));
}

function saveSvg(image, name) {
  const bytes = Uint8Array.from(atob(image.src.split(",")[1]), (letter) => letter.charCodeAt(0));
  download(new Blob([bytes], { type: "image/svg+xml" }), `${name}.svg`);
}

export function startFigures() {
  for (const image of document.querySelectorAll("[data-plot] img")) {
    const name = image.parentElement.dataset.plot;
    const button = (format, save) =>
      element("button", { ariaLabel: `Save ${image.alt} as ${format}`, onclick: () => save(image, name) }, format);
    const buttons = element("span", { className: "saving" }, button("SVG", saveSvg), button("PNG", savePng));
    image.nextElementSibling.append(" ", buttons);
  }
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details:not([open])")];
    for (const part of folded) part.open = true;
  });
  addEventListener("afterprint", () => {
    for (const part of folded) part.open = false;
  });
}
