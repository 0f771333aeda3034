/** Columns of equal length, by their headings. */
export type Table = Record<string, ArrayLike<number | string>>;

/** NumPy's loadtxt and Octave's load skip a header that is a comment; spreadsheets show it. */
export type HeaderStyle = "comment" | "plain" | "none";

const rowsPerChunk = 4096;

/** A spreadsheet evaluates such a cell, quoted or not, and some trim it first. */
const formula = /^\s*[=+\-@\t\r]/;
/** Quotes, the sign of a comment, and all that a reader may take for the end of a cell or a row. */
const needsQuotes = /["#,;\t\r\n]/;

/** An apostrophe marks text that would otherwise be a formula. */
function cell(value: number | string): string {
  if (typeof value !== "string") return `${value}`;
  const text = formula.test(value) ? `'${value}` : value;
  return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Every table of the command and the page is written here, in pieces so that none is held whole. */
export function* csvChunks(table: Table, header: HeaderStyle): Generator<string> {
  if (header !== "none") {
    yield `${header === "comment" ? "# " : ""}${Object.keys(table).map(cell).join()}\n`;
  }
  const columns = Object.values(table);
  const rows = columns[0]?.length ?? 0;
  for (let first = 0; first < rows; first += rowsPerChunk) {
    let chunk = "";
    for (let row = first; row < Math.min(first + rowsPerChunk, rows); row++) {
      chunk += `${columns.map((column) => cell(column[row])).join()}\n`;
    }
    yield chunk;
  }
}
