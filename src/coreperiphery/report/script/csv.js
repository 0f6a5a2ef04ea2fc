// Save the rows that pass the table's filter, in its order.
import { data } from "./data.js";
import { byId, download } from "./dom.js";
import { cellText, tableRows } from "./table.js";

// As in the package's own files, text that a spreadsheet would evaluate gets an apostrophe.
function guarded(text) {
  const risky = /^'*\s*[=+\-@]/.test(text) && !/^-\d+(\.\d+)?$/.test(text);
  const safe = risky ? `'${text}` : text;
  return /[",;|\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export function startCsv() {
  byId("save").addEventListener("click", () => {
    const cell = (column, node) => (column.kind === "text" ? guarded(cellText(column, node)) : cellText(column, node));
    const rows = tableRows().map((node) => data.columns.map((column) => cell(column, node)));
    const lines = [data.columns.map((column) => guarded(column.name)), ...rows].map((row) => `${row.join(",")}\n`);
    // Without the mark at the start, Excel would not read it as UTF-8.
    download(new Blob(["\ufeff", ...lines], { type: "text/csv" }), "selected-nodes.csv");
  });
}
