import type { Context } from "./context.ts";

/** The first line of a block: its kind, then bare words and key=value settings. */
export interface BlockHeader {
  kind: string;
  words: string[];
  settings: Record<string, string>;
}

export function readHeader(line: string): BlockHeader {
  const [kind = "", ...rest] = line.trim().split(/\s+/);
  const pairs = rest.map((item) => /^([\w-]+)=(.*)$/.exec(item)?.slice(1));
  return {
    kind,
    words: rest.filter((_, index) => !pairs[index]),
    settings: Object.fromEntries(pairs.filter((pair) => pair !== undefined)),
  };
}

/** The HTML before and after the block's content. */
export type Block = (header: BlockHeader, context: Context) => [string, string];

/** The next number of its kind, such as 3.2 in the third lesson. */
export function nextNumber(kind: string, { counts, document }: Context): string {
  counts[kind] = (counts[kind] ?? 0) + 1;
  return document.lesson ? `${document.lesson}.${counts[kind]}` : `${counts[kind]}`;
}
