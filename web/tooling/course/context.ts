import type { CourseDocument } from "./documents.ts";

/** A live figure, as its block declares it. */
export interface FigureSource {
  /** The element's attributes, and the knobs of the scene. */
  settings: Record<string, string>;
  scene?: unknown;
}

/** What the rules share while one page is rendered. */
export interface Context {
  document: CourseDocument;
  /** Holds the course's files. */
  folder: string;
  /** Each live figure, by its name. */
  figures: Map<string, FigureSource>;
  /** The name of the figure of the task that is open, or was last. */
  task?: string;
  /** How many blocks of each kind have been opened. */
  counts: Record<string, number>;
  /** What ends each block that is open, innermost last. */
  closers: string[];
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([key, value]) => `${key}="${escapeHtml(String(value))}"`)
    .join(" ");
}

export const figureId = (name: string): string => `figure-${name}`;

export function figureNamed(name: string, { figures }: Context): FigureSource {
  const figure = figures.get(name);
  if (figure) return figure;
  throw new Error(`no figure is named "${name}"; this page has: ${[...figures.keys()].join(", ")}`);
}
