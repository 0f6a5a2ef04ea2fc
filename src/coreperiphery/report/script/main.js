// Put the explorer in the place of the still figures, which go to the part for a paper.
import { startCard } from "./card.js";
import { startColors } from "./colors.js";
import { startCsv } from "./csv.js";
import { startCut } from "./cut.js";
import { byId } from "./dom.js";
import { startFigures } from "./figures.js";
import { startMatrix } from "./matrix.js";
import { spanX, spanY, startNetwork } from "./network.js";
import { startSearch } from "./search.js";
import { select } from "./state.js";
import { startTable } from "./table.js";

const explorer = byId("explorer");
const starts = [startColors, startNetwork, startMatrix, startTable, startCsv, startSearch, startCard, startCut];
for (const start of [...starts, startFigures]) start();

// A wide map takes a row of its own, and the panels stand beside the matrix.
if (spanX > 1.7 * spanY) {
  explorer.classList.add("wide");
  byId("matrix").after(explorer.querySelector(".panels"));
}
explorer.addEventListener("keydown", (event) => event.key === "Escape" && select(null));
byId("paper-figures").prepend(...byId("stills").children);
explorer.hidden = false;
