import { show } from "../../validation/messages.ts";
import { fileError } from "../decode.ts";
import type { Point } from "../drawing/plane.ts";

/** An entity or a table's entry: the groups from one code 0 to the next. */
export class DxfRecord {
  readonly type: string;
  readonly line: number;
  readonly codes: number[] = [];
  readonly values: string[] = [];
  /** The vertices of a POLYLINE, or the entities of a BLOCK. */
  readonly members: DxfRecord[] = [];

  constructor(type: string, line: number) {
    this.type = type;
    this.line = line;
  }

  get name(): string {
    return `${/^\w{1,24}$/.test(this.type) ? this.type : show(this.type)} at line ${this.line}`;
  }

  text(code: number): string | undefined {
    return this.values[this.codes.indexOf(code)];
  }

  numberAt(index: number): number {
    const text = this.values[index];
    // Some exporters write the decimal mark of their locale.
    const value = /^[-+\d.,e]+$/i.test(text) ? Number(text.replace(",", ".")) : NaN;
    if (Number.isFinite(value)) return value;
    throw fileError(
      `Line ${this.line + 2 * index + 2}: ${show(text)} is not a number. Export the DXF again.`,
    );
  }

  /** Without `otherwise`, the group must be there. */
  number(code: number, otherwise?: number): number {
    const index = this.codes.indexOf(code);
    if (index >= 0) return this.numberAt(index);
    if (otherwise !== undefined) return otherwise;
    throw this.damaged(`lacks its group ${code}`);
  }

  numbers(code: number): number[] {
    return this.codes.flatMap((own, index) => (own === code ? [this.numberAt(index)] : []));
  }

  /** x has the code, and y the code 10 above it. */
  point(code: number, otherwise?: number): Point {
    return [this.number(code, otherwise), this.number(code + 10, otherwise)];
  }

  points(code: number): Point[] {
    const [xs, ys] = [this.numbers(code), this.numbers(code + 10)];
    if (xs.length !== ys.length) throw this.damaged("has more x than y, or fewer");
    return xs.map((x, i) => [x, ys[i]]);
  }

  hasFlag(flag: number): boolean {
    return (this.number(70, 0) & flag) !== 0;
  }

  damaged(fault: string): Error {
    return fileError(`The ${this.name} ${fault}. Correct or remove it, or export the DXF again.`);
  }
}

export interface DxfFile {
  /** Holds the header's variables. */
  header?: DxfRecord;
  /** By their names in capitals. */
  layers: Map<string, DxfRecord>;
  blocks: Map<string, DxfRecord>;
  entities: DxfRecord[];
  /** Whether it goes on to its EOF. */
  isWhole: boolean;
}

function* recordsIn(text: string): Generator<DxfRecord> {
  const lines = text.trimEnd().split("\n");
  let record: DxfRecord | undefined;
  for (let i = lines.findIndex((line) => line.trim() !== ""); i + 1 < lines.length; i += 2) {
    const [code, value] = [lines[i].trim(), lines[i + 1].trim()];
    if (!/^-?\d{1,4}$/.test(code))
      throw fileError(
        `Line ${i + 1}: ${show(code)} stands where a DXF group code should. Export the DXF again.`,
      );
    if (Number(code) === 0) {
      if (record) yield record;
      record = new DxfRecord(value.toUpperCase(), i + 2);
      if (record.type === "EOF") break;
    } else {
      record?.codes.push(Number(code));
      record?.values.push(value);
    }
  }
  if (record) yield record;
}

export function parseDxf(text: string): DxfFile {
  const file: DxfFile = { layers: new Map(), blocks: new Map(), entities: [], isWhole: false };
  let list: DxfRecord[] | undefined;
  for (const record of recordsIn(text)) {
    const name = (): string => record.text(2)?.toUpperCase() ?? "";
    if (record.type === "SECTION") {
      if (name() === "HEADER") file.header = record;
      list = name() === "ENTITIES" ? file.entities : undefined;
    } else if (record.type === "EOF") {
      file.isWhole = true;
    } else if (record.type === "ENDSEC" || record.type === "ENDBLK") {
      list = undefined;
    } else if (record.type === "LAYER") {
      file.layers.set(name(), record);
    } else if (record.type === "BLOCK") {
      file.blocks.set(name(), record);
      list = record.members;
    } else if (record.type === "VERTEX") {
      list?.at(-1)?.members.push(record);
    } else if (record.type !== "SEQEND") {
      list?.push(record);
    }
  }
  if (list && !file.isWhole)
    throw fileError("The DXF is cut short among its entities. Copy or export it again.");
  return file;
}
