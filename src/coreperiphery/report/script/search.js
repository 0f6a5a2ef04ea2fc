// Find a node by its name or by any of its texts.
import { allNodes, data, matcher, names } from "./data.js";
import { byId, element, figure } from "./dom.js";
import { select } from "./state.js";

const MOST_MATCHES = 8;

export function startSearch() {
  const [box, list] = [byId("search"), byId("matches")];
  let [found, active] = [[], 0];

  function open(shown) {
    list.hidden = !shown;
    box.setAttribute("aria-expanded", shown);
  }

  function choose(node) {
    box.value = names[node];
    open(false);
    select(node);
  }

  function highlight(place) {
    active = (place + found.length) % found.length;
    for (const [each, option] of [...list.children].entries()) option.setAttribute("aria-selected", each === active);
    box.setAttribute("aria-activedescendant", `match-${active}`);
  }

  box.addEventListener("input", () => {
    found = [];
    open(Boolean(box.value.trim()));
    if (list.hidden) return select(null);
    const scores = allNodes.map(matcher(box.value));
    found = allNodes.filter((node) => scores[node] < Infinity).sort((a, b) => scores[a] - scores[b]);
    found = found.slice(0, MOST_MATCHES);
    const option = (node, place) =>
      element("div", { id: `match-${place}`, role: "option", onclick: () => choose(node) }, names[node]);
    list.replaceChildren(...found.map(option));
    if (found.length) return highlight(0);
    const among = names.length < data.total ? ` among the ${figure(names.length)} on this page` : "";
    list.append(element("div", { className: "aside" }, `No node matches${among}.`));
  });
  box.addEventListener("keydown", (event) => {
    if (list.hidden || !found.length) return;
    if (event.key === "Enter") choose(found[active]);
    else if (event.key === "ArrowDown") highlight(active + 1);
    else if (event.key === "ArrowUp") highlight(active - 1);
    else return;
    event.preventDefault();
  });
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keep the focus for the click
  box.addEventListener("blur", () => open(false));
}
