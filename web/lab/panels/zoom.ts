import type { Lab } from "../model/lab.ts";
import type { Range } from "../numbers.ts";
import type { ChartView } from "./chart-panel.ts";

type ZoomKey =
  "basisRange" | "mapRange" | "farFieldRange" | "monostaticRange" | "supportsRange" | "studyRange";

/** The zoom that a setting of `all` or two numbers describes. */
export function zoomBy(
  lab: Lab,
  key: ZoomKey,
  whole: Range,
  periodic = false,
): NonNullable<ChartView["zoom"]> {
  const setting = lab.settings[key];
  return {
    range: setting === "all" ? whole : setting,
    whole,
    periodic,
    custom: setting !== "all",
    set: (next) => lab.edit({ [key]: next }),
  };
}
