import { quoted } from "../format.ts";
import { textOf } from "./codecs.ts";
import {
  defaults,
  type Fault,
  isDefault,
  type Key,
  keyNamed,
  keys,
  type Patch,
  parseValue,
  problemKeys,
  type Settings,
  sceneKeys,
} from "./keys.ts";
import { needOf, patched } from "./overrides.ts";
import { posedIn } from "./problem.ts";

/** Added to links by mail and social sites. */
const trackingKey = /^(utm_.*|fbclid|gclid|msclkid|mc_.id)$/;

/** Servers commonly refuse requests of more than 8 kB; a fragment is never sent to them. */
const longestQuery = 6000;

function entriesOf(link: string): [string, string][] {
  const [search, fragment = ""] = link.split("#");
  const parts = fragment.includes("=") ? [search, fragment] : [search];
  return parts.flatMap((part) => [...new URLSearchParams(part)]);
}

function newerFormat(entries: [string, string][]): Fault | undefined {
  const text = entries.find(([name, text]) => name === "formatVersion" && text !== "1")?.[1];
  if (text === undefined) return undefined;
  const message = `formatVersion is ${quoted(text)}, but this release reads only version 1.`;
  return { key: "formatVersion", text, message };
}

/** Reads a query, a fragment or both. A wrong value is reported and takes its default. */
export function parseQuery(link: string): { settings: Settings; faults: Fault[] } {
  const entries = entriesOf(link);
  const refusal = newerFormat(entries);
  if (refusal) return { settings: defaults, faults: [refusal] };

  const given: Patch = {};
  const faults: Fault[] = [];
  for (const [name, text] of entries) {
    const key = keyNamed(name);
    if (key) {
      const parsed = parseValue(key, text);
      if ("fault" in parsed) faults.push(parsed.fault);
      else Object.assign(given, parsed.patch);
    } else if (name !== "formatVersion" && !trackingKey.test(name)) {
      faults.push({ key: name, text, message: `${quoted(name)} is not a setting.` });
    }
  }
  const settings = patched(defaults, given);
  const needs = keys.map((key) => [key, needOf(settings, key)] as const);
  for (const [key, need] of needs) {
    if (!need || isDefault(settings, key)) continue;
    const turnsAWave = key === "incidenceDeg" && settings.sources !== undefined;
    if (key in given && !turnsAWave) {
      faults.push({ key, text: textOf(settings[key]), message: `${key} needs ${need}.` });
    }
    Object.assign(settings, { [key]: defaults[key] });
  }
  return { settings, faults };
}

/** Commas and colons are left as they are, so that JSON stays short enough to read. */
const escaped = (key: Key, text: string): string =>
  String(new URLSearchParams({ [key]: text }))
    .replaceAll("%2C", ",")
    .replaceAll("%3A", ":");

function entryOf(settings: Settings, key: Key): string {
  const text = textOf(settings[key]);
  return key === "pinned" || key === "d" ? escaped(key, text) : `${key}=${text}`;
}

/**
 * What differs from the defaults, without the question mark. A scene that the plain keys cannot
 * hold is written as `problem`.
 */
export function formatQuery(settings: Settings, names: readonly Key[] = keys): string {
  const general = Boolean(settings.obstacles ?? settings.sources) && names.includes("problem");
  const plain = names
    .filter((key) => !(general && sceneKeys.some((name) => name === key)))
    .filter((key) => !isDefault(settings, key) && !needOf(settings, key))
    .map((key) => entryOf(settings, key));
  const whole = general ? [escaped("problem", JSON.stringify(posedIn(settings)))] : [];
  return [...whole, ...plain].join("&");
}

/** The problem alone. It is never empty, so that it can be the value of `pinned`. */
export function problemQuery(settings: Settings): string {
  return formatQuery(settings, problemKeys) || entryOf(settings, "k");
}

/** What follows a page's path in its address. */
export function addressSuffix(query: string): string {
  if (query === "") return "";
  return `${query.length > longestQuery ? "#" : "?"}${query}`;
}
