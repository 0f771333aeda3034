import { show } from "../../validation/messages.ts";
import { fileError } from "../decode.ts";

/** The lines of a mesh between $Name and $EndName, which are taken one at a time. */
export class Section {
  readonly #name: string;
  readonly #lines: string[] = [];
  readonly #first: number = 0;
  #next = 0;

  constructor(all: string[], name: string) {
    this.#name = name;
    const start = all.indexOf(`$${name}`);
    if (start < 0) return;
    const end = all.indexOf(`$End${name}`, start);
    if (end < 0) throw fileError(`The mesh is cut short within $${name}. Copy or export it again.`);
    this.#lines = all.slice(start + 1, end);
    this.#first = start + 2;
  }

  get isEmpty(): boolean {
    return this.#lines.length === 0;
  }

  text(): string {
    while (this.#lines[this.#next] === "") this.#next++;
    if (this.#next < this.#lines.length) return this.#lines[this.#next++];
    throw fileError(
      `The mesh's $${this.#name} is missing, or shorter than it says. Export it again.`,
    );
  }

  numbers(least: number): number[] {
    const text = this.text();
    const values = text.split(/\s+/).map(Number);
    if (values.length >= least && values.every(Number.isFinite)) return values;
    throw fileError(
      `Line ${this.#first + this.#next - 1}: ${show(text)} does not belong in $${this.#name}. Export the mesh again.`,
    );
  }

  finish(): void {
    if (this.#lines.slice(this.#next).every((line) => line === "")) return;
    throw fileError(
      `Line ${this.#first + this.#next}: $${this.#name} is longer than it says. Export the mesh again.`,
    );
  }
}

/** Nothing is set aside for the count, so a false one only ends the section early. */
export function repeat<Item>(count: number, read: () => Item): Item[] {
  const items: Item[] = [];
  while (items.length < count) items.push(read());
  return items;
}
