import { html } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import { styleMap } from "lit-html/directives/style-map.js";
import type { View } from "../controls/widgets.ts";
import { FieldPanel } from "../field/field-panel.ts";
import type { Lab } from "../model/lab.ts";
import { studyOf } from "../model/study.ts";
import type { PanelName } from "../settings/keys.ts";
import { basis, map } from "./basis.ts";
import { type ChartKind, ChartPanel } from "./chart-panel.ts";
import { current } from "./current.ts";
import { error } from "./error.ts";
import { farField } from "./far-field.ts";
import { monostatic } from "./monostatic.ts";
import type { Panel } from "./panel.ts";
import { convergence, supports } from "./study.ts";

const charts: Partial<Record<PanelName, ChartKind>> = {
  current,
  error,
  basis,
  map,
  "far-field": farField,
  monostatic,
};

/** The least width at which a panel still shares a row. */
const columnWidth = 360;
/** A picture is this much taller than a plot when it has a row to itself. */
const pictureRows = 1.5;

type Slot = [id: string, make: () => Panel];

const isPicture = (name: string): name is "field" | "obstacle" =>
  name === "field" || name === "obstacle";

/** The panels on show and their arrangement. A panel that is not shown does not exist. */
export class Board {
  readonly #lab: Lab;
  #panels = new Map<string, Panel>();

  constructor(lab: Lab) {
    this.#lab = lab;
  }

  /** Makes and disposes of panels to match the settings, and arranges them for this width. */
  view(width: number): View {
    const [single, studyRows] = [this.#singleSlots(), this.#studyRows()];
    const previous = this.#panels;
    const slots = [...single, ...studyRows.flat()];
    this.#panels = new Map(slots.map(([id, make]) => [id, previous.get(id) ?? make()]));
    for (const [id, panel] of previous) if (!this.#panels.has(id)) panel.dispose();

    const ids = [...this.#panels.keys()];
    const wanted = single.length === 0 ? (studyRows[0]?.length ?? 1) : Math.min(2, ids.length);
    const columns = width >= wanted * (wanted > 2 ? 300 : columnWidth) ? wanted : 1;
    // A picture that comes first stands beside all the plots, if they are few.
    const isTall = (id: string): boolean =>
      isPicture(id) || (id === "far-field" && this.#lab.settings.farField === "polar");
    const lead = columns === 2 && (isPicture(ids[0]) || ids[0] === "far-field") && ids.length <= 4;
    const rows = lead ? ids.slice(1).map((id) => [id]) : chunks(ids, columns);
    const heights = rows.map((row) =>
      row.some(isTall) || (lead && rows.length === 1) ? pictureRows : 1,
    );
    const style = styleMap({
      "grid-template-columns": lead
        ? "minmax(0, 1.2fr) minmax(0, 1fr)"
        : `repeat(${columns}, minmax(0, 1fr))`,
      "grid-template-rows": heights.map((height) => `minmax(0, ${height}fr)`).join(" "),
      "--rows": heights.reduce((sum, height) => sum + height, 0),
    });
    return html`<div class="board ${lead ? "lead" : ""}" style=${style}>${repeat(
      this.#panels,
      ([id]) => id,
      ([, { element }]) => element,
    )}</div>`;
  }

  update(): void {
    for (const panel of this.#panels.values()) panel.update();
  }

  dispose(): void {
    for (const panel of this.#panels.values()) panel.dispose();
    this.#panels.clear();
  }

  #singleSlots(): Slot[] {
    const lab = this.#lab;
    return lab.settings.panels.flatMap((name): Slot[] => {
      if (isPicture(name)) return [[name, () => new FieldPanel(lab, name)]];
      const kind = charts[name];
      return kind ? [[name, () => new ChartPanel(lab, name, kind)]] : [];
    });
  }

  /** As in the paper: a row for each method, with its supports, global error and shadow error. */
  #studyRows(): Slot[][] {
    const lab = this.#lab;
    const { panels } = lab.settings;
    const slot = (name: string, row: number, kind: () => ChartKind): Slot => [
      `${name} ${row}`,
      () => new ChartPanel(lab, name, kind()),
    ];
    const length = Math.max(1, studyOf(lab.settings)?.methods.length ?? 1);
    const rows = Array.from({ length }, (_, row) => [
      ...(panels.includes("supports") ? [slot("supports", row, () => supports(row))] : []),
      ...(panels.includes("study") ? (["global", "shadow"] as const) : []).map((region) =>
        slot(`study-${region}`, row, () => convergence(row, region)),
      ),
    ]);
    return rows.filter((row) => row.length > 0);
  }
}

function chunks<T>(items: T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}
