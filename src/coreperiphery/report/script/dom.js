// Small helpers. Users' text only ever becomes a text node, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function swatch(background) {
  const made = element("span", { className: "swatch" });
  made.style.background = background;
  return made;
}

export function ramp(colors, low, high) {
  return element("span", { className: "ramp" }, low, swatch(`linear-gradient(90deg, ${colors})`), high);
}

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

export function figure(value) {
  const large = Math.abs(value) >= 1000 && Math.abs(value) < 1e15;
  return large ? whole.format(value) : String(Number(value.toPrecision(3)));
}

export function percent(share) {
  if (share > 0.99 && share < 1) return "over 99%";
  return `${Number((100 * share).toPrecision(2))}%`;
}

export const shortened = (text, limit) => (text.length > limit ? `${text.slice(0, limit - 1)}…` : text);

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export function showTip(text, event) {
  const tip = byId("tip");
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  tip.style.left = "0";
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${event.clientY + 16}px`;
}
