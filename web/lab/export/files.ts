import { csvChunks, type Table } from "../../../wasm/src/csv.ts";

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function csvOf(table: Table): Blob {
  return new Blob([...csvChunks(table, "plain")], { type: "text/csv" });
}
