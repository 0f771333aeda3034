import { type ErrorDetails, PenumbraError } from "../errors.ts";
import { limits } from "../limits.ts";
import { refuse } from "../validation/messages.ts";
import { refuseForeign } from "./foreign.ts";

/** A file's text, its bytes in any common encoding, or a `File` from a drop or an input. */
export type FileContent = string | ArrayBuffer | ArrayBufferView | Blob;

export function fileError(message: string, details?: Partial<ErrorDetails>): PenumbraError {
  return new PenumbraError("invalid-input", "file", message, details);
}

export function tooLarge(message: string, details: Partial<ErrorDetails>): PenumbraError {
  return new PenumbraError("too-large", "file", message, details);
}

export function requireSize(bytes: number): void {
  if (bytes <= limits.maxFileBytes) return;
  const message = `The file is larger than the limit of ${limits.maxFileBytes / 1e6} MB. Keep fewer points, digits or columns.`;
  throw tooLarge(message, { value: bytes, limit: limits.maxFileBytes });
}

/** Comes from the byte-order mark or else from the zero bytes that digits have in UTF-16. */
function wideEncoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 1024);
  const zeros = (parity: number) =>
    start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > start.length / 4) return "utf-16le";
  return zeros(0) > start.length / 4 ? "utf-16be" : undefined;
}

function decodeBytes(bytes: Uint8Array): string {
  refuseForeign(String.fromCharCode(...bytes.subarray(0, 2000)), bytes.length);
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Code pages agree on digits and separators, so any of them reads the numbers alike. Node 20
    // takes this one for Latin-1, which lacks the dash that word processors put for a minus.
    const start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
    return new TextDecoder("windows-1252").decode(bytes.subarray(start)).replaceAll("\x96", "–");
  }
}

async function anyText(content: FileContent): Promise<string> {
  if (typeof content === "string") {
    requireSize(content.length);
    return content;
  }
  if (content instanceof Blob) {
    requireSize(content.size);
    const bytes = await content.arrayBuffer().catch((error: Error) => {
      throw fileError(`The file could not be read (${error.message}). Choose it again.`);
    });
    return anyText(bytes);
  }
  if (content instanceof ArrayBuffer) return anyText(new Uint8Array(content));
  if (!ArrayBuffer.isView(content)) throw refuse("file", content, "text, bytes or a Blob");
  requireSize(content.byteLength);
  return decodeBytes(new Uint8Array(content.buffer, content.byteOffset, content.byteLength));
}

/** The text, with "\n" for every kind of line end and with any Markdown fence blanked out. */
export async function decode(content: FileContent): Promise<string> {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: DOS ends a file with Ctrl-Z.
  const text = (await anyText(content)).replace(/^\uFEFF+|\x1a$/g, "");
  refuseForeign(text.slice(0, 2000), 0);
  if ([...text.slice(0, 1000)].filter((letter) => letter < "\t").length > 2) {
    throw fileError(
      "The file is not text in UTF-8, UTF-16 or a Windows code page. If it is a workbook, export it as CSV; if a drawing, as SVG or ASCII DXF.",
    );
  }
  if (text.trim() === "") throw fileError("The file is empty. Save or export it again.");
  return text.replace(/\r\r?\n|[\r\u2028]/g, "\n").replace(/^```.*/gm, "");
}
