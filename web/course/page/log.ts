import type { SolvedDetail } from "../../lab/index.ts";
import { logColumns } from "./log-columns.ts";

const MAX_ROWS = 12;

/** Adds a row to the table for each problem that its figure solves. */
export function keepLog(table: HTMLTableElement, lab: HTMLElement): void {
  const headings = [...table.querySelectorAll("th")];
  const [body] = table.tBodies;
  let previous = "";
  lab.addEventListener("solved", (event) => {
    const run = (event as CustomEvent<SolvedDetail>).detail;
    const problem = JSON.stringify(run.solution.problem);
    if (problem === previous) return;
    previous = problem;
    const row = body.insertRow();
    for (const { dataset } of headings) {
      row.insertCell().textContent = logColumns[dataset.column ?? ""]?.text(run) ?? "";
    }
    if (body.rows.length > MAX_ROWS) body.deleteRow(0);
  });
}
