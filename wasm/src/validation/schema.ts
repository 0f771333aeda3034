// Building blocks for schemas. Each check's message completes the sentence "… it must be …".
import * as v from "valibot";
import {
  type ErrorDetails,
  faultAt,
  type InputPath,
  type PenumbraError,
  pathOf,
} from "../errors.ts";
import { limits } from "../limits.ts";
import { listOf, nearest, placeOf, refuse, show } from "./messages.ts";

type Issue = v.BaseIssue<unknown>;

export function finite(wanted = "a finite number") {
  return v.pipe(v.number(wanted), v.finite(wanted));
}

export function positive(wanted = "a positive number") {
  return v.pipe(finite(wanted), v.gtValue(0, wanted));
}

/** Above `most`, the error's code is `too-large`. */
export function whole(least: number, most: number) {
  const wanted = `a whole number from ${least} to ${most}`;
  return v.pipe(
    v.number(wanted),
    v.integer(wanted),
    v.minValue(least, wanted),
    v.maxValue(most, wanted),
  );
}

export function notNegative(wanted = "a number, 0 or more") {
  return v.pipe(finite(wanted), v.minValue(0, wanted));
}

export function filledList<Item extends v.GenericSchema>(item: Item, wanted: string) {
  return v.pipe(v.array(item, wanted), v.minLength(1, wanted));
}

export function nearestHint(input: unknown, names: readonly string[]): string {
  const meant = typeof input === "string" && nearest(input, names);
  return meant ? `. The nearest is "${meant}"` : "";
}

/** Lists the names, with the nearest one to a misspelling. */
export function oneOfMessage(names: readonly string[]): (issue: Issue) => string {
  return ({ input }) => listOf(names) + nearestHint(input, names);
}

export function oneOf<const Names extends readonly string[]>(names: Names) {
  return v.picklist(names, oneOfMessage(names));
}

/** What a schema says of a missing value. */
function wantedBy(schema: v.GenericSchema): string {
  return v.safeParse(schema, undefined).issues?.[0].message ?? "given";
}

/** An object that has no keys but these. */
export function keys<const Entries extends Record<string, v.GenericSchema>>(
  entries: Entries,
  wanted = "an object",
) {
  return v.strictObject(entries, (issue) => {
    const key = issue.path?.[0].key;
    if (typeof key !== "string") return wanted;
    if (issue.expected !== "never") return wantedBy(entries[key]);
    const known = Object.keys(entries).filter((name) => !["$schema", "type"].includes(name));
    if (known.length === 0) return "Remove it.";
    const meant = nearest(key, known);
    return `${meant ? `Did you mean "${meant}"? ` : ""}Here a key may be ${listOf(known)}.`;
  });
}

const isUnknownKey = (issue: Issue): boolean =>
  issue.type === "strict_object" && issue.expected === "never";

/** In a union, the option that has the value's type knows best what is wrong with it. */
function innermost(issue: Issue, outer: v.IssuePathItem[] = []): [Issue, v.IssuePathItem[]] {
  const path = [...outer, ...(issue.path ?? [])];
  const inner =
    issue.issues?.find(isUnknownKey) ??
    issue.issues?.find((option) => option.path || option.kind === "validation");
  return inner ? innermost(inner, path) : [issue, path];
}

/** The bound that a number, or the length of a list, has passed. */
function boundOf({ type, input, requirement: limit }: Issue): Partial<ErrorDetails> {
  if (typeof limit !== "number") return {};
  if (type === "min_value" || type === "max_value") return { limit };
  return type.endsWith("length") && isList(input) ? { value: input.length, limit } : {};
}

/** A misspelt key comes first, because it also explains the key that is missing. */
function explain(issues: Issue[], root: string, name: string): PenumbraError {
  const [issue, path] = innermost(issues.find(isUnknownKey) ?? issues[0]);
  const last = path.at(-1);
  const steps = path.map(({ key }) => key);
  const owner = placeOf(root, steps.slice(0, -1)) || name;
  if (issue.type === "strict_object" && Array.isArray(last?.input) && last.origin === "key") {
    return refuse(owner, last.input, "an object");
  }
  const place = placeOf(root, steps) || name;
  if (isUnknownKey(issue)) {
    const message = `${show(last?.key)} is not a key of ${owner}. ${issue.message}`;
    // Such a key may hold dots or brackets.
    return faultAt(place, message, "invalid-input", {
      path: [...pathOf(root), ...(steps as InputPath)],
    });
  }
  const isTooLarge = issue.type === "max_value" || issue.type === "max_length";
  const value = last?.origin === "value" ? last.value : issue.input;
  return refuse(
    place,
    value,
    issue.message,
    isTooLarge ? "too-large" : "invalid-input",
    boundOf(issue),
  );
}

/** Valibot takes [] for an object with no keys, and makes {} of it. */
function refuseListsForObjects(input: unknown, output: unknown, place: string, name: string): void {
  if (typeof output !== "object" || output === null || output === input) return;
  if (Array.isArray(input) && !Array.isArray(output))
    throw refuse(place || name, input, "an object");
  if (Array.isArray(output) && !output.some(isRecord)) return;
  for (const [key, part] of Object.entries(output)) {
    const inner = Array.isArray(output) ? `${place}[${key}]` : `${place}${place && "."}${key}`;
    refuseListsForObjects(Object(input)[key], part, inner, name);
  }
}

/** Checks a value. Fields are named from `root`, and the value itself is called `name`. */
export function parse<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  root: string,
  name = root,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortPipeEarly: true });
  if (!result.success) throw explain(result.issues, root, name);
  refuseListsForObjects(value, result.output, root, name);
  return result.output;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isList(value);
}

/**
 * A copy as JSON would hold it: plain arrays for typed ones, 0 for −0 and no undefined entries.
 * It refuses overlong lists before a schema spends time on them.
 */
export function plainCopy(value: unknown, root: string): unknown {
  const path: (string | number)[] = [];
  let budget: number = limits.maxEvaluationPoints;
  const spend = (count: number, weight = 1): void => {
    budget -= weight * count;
    if (count <= limits.maxOutlinePoints && budget >= 0) return;
    const place = placeOf(root, path);
    const isLong = count > limits.maxOutlinePoints;
    const limit = isLong ? limits.maxOutlinePoints : limits.maxEvaluationPoints;
    const excess = isLong
      ? `${place || "The list"} has ${count} entries; the limit is ${limit}`
      : `At ${place}, the lists together pass the limit of ${limit} entries`;
    const value = isLong ? count : limit - budget;
    throw faultAt(place, `${excess}. Use fewer.`, "too-large", { value, limit });
  };
  const copyAt = (part: unknown, key: string | number): unknown => {
    path.push(key);
    const copied = copy(part);
    path.pop();
    return copied;
  };
  const copy = (part: unknown): unknown => {
    if (typeof part === "number") return part + 0;
    // No schema is this deep, so a cycle ends here and is then refused.
    if (path.length > 8 || part instanceof Promise) return part;
    if (isList(part)) {
      spend(part.length);
      return Array.from(part, copyAt);
    }
    if (!isRecord(part)) return part;
    const entries = Object.entries(part).filter(([, item]) => item !== undefined);
    // A key costs as much to copy as ten entries of a list.
    spend(entries.length, 10);
    return Object.fromEntries(entries.map(([key, item]) => [key, copyAt(item, key)]));
  };
  return copy(value);
}

/** Whether a value still equals an earlier `plainCopy` of it. */
export function isSameData(value: unknown, copy: unknown): boolean {
  if (typeof copy !== "object" || copy === null) return value === copy;
  if (Array.isArray(copy)) {
    if (!isList(value) || value.length !== copy.length) return false;
    for (let j = 0; j < copy.length; j++) if (!isSameData(value[j], copy[j])) return false;
    return true;
  }
  if (!isRecord(value)) return false;
  let unmatched = Object.keys(copy).length;
  for (const key in value) {
    if (value[key] === undefined) continue;
    if (!isSameData(value[key], (copy as typeof value)[key])) return false;
    unmatched--;
  }
  return unmatched === 0;
}

/** What new problems and solutions are written in. */
export const formatVersion = 2;
export const versionSchema = v.picklist([1, formatVersion], "1 or 2");

/** Comes before any other check, because a newer format may differ in every other way. */
export function refuseNewerFormat(value: unknown, field: string): void {
  const version = isRecord(value) ? value.formatVersion : undefined;
  if (typeof version !== "number" || !(version > formatVersion)) return;
  const message = `${field} is ${version}, but this release of Penumbra reads only up to version ${formatVersion}. Update penumbra-bem.`;
  throw faultAt(field, message, "unsupported", { value: version, limit: formatVersion });
}
