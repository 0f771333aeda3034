import type { Table } from "../plot/chart.ts";

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const cell = (value: number | string): number | string =>
  typeof value === "string" && /[",]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;

/** A header line and one row for each sample. Headings never need quoting. */
export function csvOf(table: Table): Blob {
  const columns = Object.values(table);
  const rows = Array.from(columns[0] ?? [], (_, i) =>
    columns.map((column) => cell(column[i])).join(),
  );
  return new Blob([[Object.keys(table).join(), ...rows, ""].join("\n")], { type: "text/csv" });
}
