import { quoted } from "../format.ts";
import { textOf } from "./codecs.ts";
import {
  defaults,
  type Fault,
  isDefault,
  type Key,
  keyNamed,
  keys,
  parseValue,
  problemKeys,
  type Settings,
} from "./keys.ts";
import { otherShapeOf } from "./problem.ts";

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

  const settings = { ...defaults };
  const faults: Fault[] = [];
  for (const [name, text] of entries) {
    const key = keyNamed(name);
    if (key) {
      const parsed = parseValue(key, text);
      if ("fault" in parsed) faults.push(parsed.fault);
      else Object.assign(settings, parsed.patch);
    } else if (name !== "formatVersion" && !trackingKey.test(name)) {
      faults.push({ key: name, text, message: `${quoted(name)} is not a setting.` });
    }
  }
  for (const key of keys) {
    const owner = otherShapeOf(settings, key);
    if (!owner || isDefault(settings, key)) continue;
    faults.push({ key, text: textOf(settings[key]), message: `${key} needs shape=${owner}.` });
    Object.assign(settings, { [key]: defaults[key] });
  }
  return { settings, faults };
}

function entryOf(settings: Settings, key: Key): string {
  // Only the pinned query can hold characters that need escaping.
  const text = textOf(settings[key]);
  return key === "pinned" ? String(new URLSearchParams({ pinned: text })) : `${key}=${text}`;
}

/** What differs from the defaults, without the question mark. */
export function formatQuery(settings: Settings, names: readonly Key[] = keys): string {
  return names
    .filter((key) => !isDefault(settings, key) && !otherShapeOf(settings, key))
    .map((key) => entryOf(settings, key))
    .join("&");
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
