// The slider that moves the cut of a gradual core.
import { data } from "./data.js";
import { byId, element, figure, percent } from "./dom.js";
import { moveCut, on, state } from "./state.js";

export function startCut() {
  const [{ cuts }, slider] = [data, byId("cut")];
  if (!cuts) return;
  const cell = (text) => element("td", { className: "number" }, text);
  const row = (name, values, format) =>
    element("tr", {}, element("td", {}, name), ...values.map((value) => cell(value === null ? "–" : format(value))));

  function show() {
    const { cut } = state;
    const whose = cut === cuts.chosen ? "as in the answer" : `the answer has ${figure(cuts.sizes[cuts.chosen])}`;
    const text = `${figure(cuts.sizes[cut])} in the core (${whose})`;
    slider.value = cut;
    slider.setAttribute("aria-valuetext", text);
    byId("cut-size").textContent = text;
    byId("cut-reset").disabled = cut === cuts.chosen;
    const rows = [row("share tied", cuts.densities[cut], percent)];
    if (cuts.weights) rows.push(row("mean weight", cuts.weights[cut], figure));
    byId("densities").tBodies[0].replaceChildren(...rows);
  }
  slider.max = cuts.sizes.length - 1;
  slider.addEventListener("input", () => moveCut(slider.valueAsNumber));
  byId("cut-reset").addEventListener("click", () => moveCut(cuts.chosen));
  on("cut", show);
  show();
}
