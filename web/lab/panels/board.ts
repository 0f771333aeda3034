import { html } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import { styleMap } from "lit-html/directives/style-map.js";
import { FieldPanel } from "../field/field-panel.ts";
import { FieldView } from "../field/field-view.ts";
import type { Lab } from "../model/lab.ts";
import { showsStudy, studyOf } from "../model/study.ts";
import type { Table } from "../plot/chart.ts";
import { isPicture, type PanelName } from "../settings/keys.ts";
import type { View } from "../view.ts";
import { type ChartKind, ChartPanel } from "./chart-panel.ts";
import { current } from "./current.ts";
import { error } from "./error.ts";
import { LatePanel } from "./late-panel.ts";
import type { Panel } from "./panel.ts";
import { ReceiversPanel } from "./receivers.ts";

const makers: Partial<Record<PanelName, (lab: Lab) => Panel>> = {
  field: (lab) => new FieldPanel(lab, "field", new FieldView(lab)),
  obstacle: (lab) => new FieldPanel(lab, "obstacle"),
  editor: (lab) =>
    new LatePanel(
      lab,
      () => import("../editor/panel.ts"),
      ({ makePanel }) => makePanel(lab),
    ),
  receivers: (lab) => new ReceiversPanel(lab),
  spectrum: (lab) =>
    new LatePanel(
      lab,
      () => import("./spectrum.ts"),
      ({ makePanel }) => makePanel(lab),
    ),
  pulse: (lab) =>
    new LatePanel(
      lab,
      () => import("../pulse/film.ts"),
      ({ makePanel }) => makePanel(lab),
    ),
  traces: (lab) =>
    new LatePanel(
      lab,
      () => import("../pulse/traces.ts"),
      ({ makePanel }) => makePanel(lab),
    ),
  current: (lab) => new ChartPanel(lab, "current", current),
  error: (lab) => new ChartPanel(lab, "error", error),
  patches: (lab) =>
    new LatePanel(
      lab,
      () => import("./patches.ts"),
      ({ patches }) => new ChartPanel(lab, "patches", patches),
    ),
  basis: (lab) =>
    new LatePanel(
      lab,
      () => import("./basis.ts"),
      ({ basis }) => new ChartPanel(lab, "basis", basis),
    ),
  map: (lab) =>
    new LatePanel(
      lab,
      () => import("./basis.ts"),
      ({ map }) => new ChartPanel(lab, "map", map),
    ),
  "far-field": (lab) =>
    new LatePanel(
      lab,
      () => import("./far-field.ts"),
      ({ farField }) => new ChartPanel(lab, "far-field", farField),
    ),
  monostatic: (lab) =>
    new LatePanel(
      lab,
      () => import("./monostatic.ts"),
      ({ monostatic }) => new ChartPanel(lab, "monostatic", monostatic),
    ),
};

/** The least width at which a panel still shares a row. */
const columnWidth = 360;
/** A picture is this much taller than a plot when it has a row to itself. */
const pictureRows = 1.5;

type StudyCharts = typeof import("./study.ts");
type Slot = [id: string, make: () => Panel];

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
    const wanted =
      single.length === 0
        ? (studyRows[0]?.length ?? 1)
        : Math.min(2, ids.filter((id) => id !== "receivers").length || 1);
    const columns = width >= wanted * (wanted > 2 ? 300 : columnWidth) ? wanted : 1;
    // A picture that comes first stands beside all the plots, if they are few.
    const isTall = (id: string): boolean =>
      isPicture(id) || (id === "far-field" && this.#lab.settings.farField === "polar");
    const lead = columns === 2 && (isPicture(ids[0]) || ids[0] === "far-field") && ids.length <= 4;
    const rows = lead ? ids.slice(1).map((id) => [id]) : chunks(ids, columns);
    const heights = rows.map((row) =>
      row.some(isTall) || row.includes("editor") || (lead && rows.length === 1) ? pictureRows : 1,
    );
    // A table is as tall as its lines, and so is the editor where nothing stands beside it.
    const fitted = rows.map(
      (row) =>
        row.length === 1 &&
        (row[0] === "receivers" ? rows.length > 1 || !lead : row[0] === "editor" && columns === 1),
    );
    const style = styleMap({
      "grid-template-columns": lead
        ? `minmax(0, 1.2fr) ${ids.includes("editor") ? "minmax(340px, 0.48fr)" : "minmax(0, 1fr)"}`
        : `repeat(${columns}, minmax(0, 1fr))`,
      "grid-template-rows": heights
        .map((height, i) =>
          fitted[i] ? "auto" : `minmax(calc(${height} * var(--least-row)), ${height}fr)`,
        )
        .join(" "),
      "--rows": heights.reduce((sum, height, i) => sum + (fitted[i] ? 0 : height), 0),
    });
    return html`<div class="board ${lead ? "lead" : fitted.includes(true) ? "flowing" : ""}" style=${style}>${repeat(
      this.#panels,
      ([id]) => id,
      ([, { element }]) => element,
    )}</div>`;
  }

  update(): void {
    for (const panel of this.#panels.values()) panel.update();
  }

  tableOf(id: string): Table | undefined {
    return this.#panels.get(id)?.table;
  }

  dispose(): void {
    for (const panel of this.#panels.values()) panel.dispose();
    this.#panels.clear();
  }

  #singleSlots(): Slot[] {
    const lab = this.#lab;
    const { panels, receivers } = lab.settings;
    // The film brings its traces with it, and the editor its readings.
    const names = panels.flatMap((name): PanelName[] => {
      const companion =
        receivers && (name === "pulse" ? "traces" : name === "editor" && "receivers");
      return companion ? [name, companion] : [name];
    });
    const slots = [...new Set(names)].flatMap((name): Slot[] => {
      const make = makers[name];
      return make ? [[name, () => make(lab)]] : [];
    });
    const refines = showsStudy(lab.settings) && !studyOf(lab.settings);
    return refines
      ? [
          ...slots,
          [
            "refinement",
            () =>
              new LatePanel(
                lab,
                () => import("./refinement.ts"),
                ({ refinement }) => new ChartPanel(lab, "study", refinement, "refinement"),
              ),
          ],
        ]
      : slots;
  }

  /** As in the paper: a row for each method, with its supports, global error and shadow error. */
  #studyRows(): Slot[][] {
    const lab = this.#lab;
    const { panels } = lab.settings;
    const slot = (name: string, row: number, kind: (charts: StudyCharts) => ChartKind): Slot => [
      `${name} ${row}`,
      () =>
        new LatePanel(
          lab,
          () => import("./study.ts"),
          (charts) => new ChartPanel(lab, name === "supports" ? name : "study", kind(charts), name),
        ),
    ];
    const length = studyOf(lab.settings)?.methods.length ?? 0;
    const rows = Array.from({ length }, (_, row) => [
      ...(panels.includes("supports")
        ? [slot("supports", row, ({ supports }) => supports(row))]
        : []),
      ...(panels.includes("study") ? (["global", "shadow"] as const) : []).map((region) =>
        slot(`study-${region}`, row, ({ convergence }) => convergence(row, region)),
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
