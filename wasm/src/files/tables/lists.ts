import { limits } from "../../limits.ts";
import { show } from "../../validation/messages.ts";
import { isRecord } from "../../validation/schema.ts";
import { fileError } from "../decode.ts";
import type { Position } from "../drawing/space.ts";
import { tooManyPoints } from "./table.ts";

function pointOf(item: unknown, i: number): Position {
  const point = isRecord(item) ? [item.x, item.y, item.z ?? 0] : item;
  if (Array.isArray(point) && [2, 3].includes(point.length) && point.every(Number.isFinite))
    return [point[0], point[1], point[2] ?? 0];
  throw fileError(`Point ${i + 1} is ${show(item)}; it must be a pair of numbers [x, y].`);
}

/** One list of all the x and one of all the y become a list of pairs. */
function paired(data: unknown): unknown {
  const [x, y, ...more] = isRecord(data) ? [data.x, data.y] : Array.isArray(data) ? data : [];
  const areAxes =
    Array.isArray(x) && Array.isArray(y) && typeof x[0] === "number" && more.length === 0;
  if (!areAxes || (Array.isArray(data) && x.length < 4)) return data;
  return Array.from({ length: Math.max(x.length, y.length) }, (_, i) => [x[i], y[i]]);
}

/** JSON that lists points, or several such lists, alone or as a problem's `points`. */
export function listsIn(json: unknown): Position[][] {
  let data = json;
  for (const key of ["problem", "shape", "points"]) if (isRecord(data)) data = data[key] ?? data;
  data = paired(data);
  if (!Array.isArray(data) || data.length === 0) {
    throw fileError(
      'The JSON holds no outline. Give a list of pairs [x, y], alone or as "points".',
    );
  }
  const isNested = data.every((item) => Array.isArray(item) && typeof item[0] === "object");
  const lists = (isNested ? data : [data]) as unknown[][];
  if (lists.flat().length > limits.maxOutlinePoints) throw tooManyPoints();
  return lists.map((list) => list.map(pointOf));
}
