import type { Lab } from "../model/lab.ts";
import type { Range } from "../numbers.ts";
import type { Zoom } from "../plot/plot.ts";
import { textOf } from "../settings/codecs.ts";

type RangeKey =
  | "spectrumRange"
  | "pulseRange"
  | "basisRange"
  | "mapRange"
  | "farFieldRange"
  | "monostaticRange"
  | "supportsRange"
  | "studyRange";

/** The way back to the view that the host page chose, if the reader has zoomed away from it. */
export function resetOf(lab: Lab, key: RangeKey | "range" | "window"): (() => void) | undefined {
  const [present, home] = [lab.settings[key], lab.authored[key]];
  const pickedFromList =
    typeof present === "string" && typeof home === "string" && lab.shows("views");
  if (pickedFromList || textOf(present) === textOf(home)) return undefined;
  return () => lab.edit({ [key]: home });
}

/** The zoom that a setting of `all` or two numbers describes. */
export function zoomBy(lab: Lab, key: RangeKey, whole: Range, periodic = false): Zoom {
  const setting = lab.settings[key];
  return {
    range: setting === "all" ? whole : setting,
    whole,
    periodic,
    set: (next) => lab.edit({ [key]: next }),
    reset: resetOf(lab, key),
  };
}
