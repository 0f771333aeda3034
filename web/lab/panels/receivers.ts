import { html, nothing, render } from "lit-html";
import { csvOf } from "../export/files.ts";
import { snapped } from "../field/grips.ts";
import type { Lab } from "../model/lab.ts";
import { type Readings, readingTexts } from "../model/readings.ts";
import { type Point, radians } from "../numbers.ts";
import type { Table } from "../plot/chart.ts";
import { centreOf, diagonalOf } from "../scene/outline.ts";
import { placeOf, receiversPatch } from "../scene/scene.ts";
import { placeText } from "../scene/words.ts";
import type { View } from "../view.ts";
import { type Panel, panelElement, panelHead, Staleness } from "./panel.ts";

/** Puts a first receiver behind the obstacles, as the first source sees them. */
export function receiverButton(lab: Lab): View {
  const { run } = lab;
  if (!run || !lab.shows("sources")) return nothing;
  const add = (): void => {
    const [source] = run.scene.sources;
    const [[x, y], size] = [centreOf(run.geometry.bounds), diagonalOf(run.geometry.bounds)];
    const from: Point = source.type !== "plane" ? placeOf(source) : [x, y];
    const angle =
      source.type === "plane" ? radians(source.incidenceDeg) : Math.atan2(y - from[1], x - from[0]);
    const lowest = (run.scene.ground?.y ?? Number.NEGATIVE_INFINITY) + size / 10;
    const place: Point = [
      x + 0.8 * size * Math.cos(angle),
      Math.max(lowest, y + 0.8 * size * Math.sin(angle)),
    ];
    lab.edit(receiversPatch([snapped(place, { scale: 200 / size })]));
  };
  return html`<button @click=${add}>Add a receiver</button>`;
}

function tableOf({ list }: Readings): Table {
  const column = (key: keyof Readings["list"][number]): number[] => list.map((each) => each[key]);
  return {
    x: column("x"),
    y: column("y"),
    re: column("re"),
    im: column("im"),
    level_db: column("level"),
    phase_deg: column("phaseDeg"),
    insertion_loss_db: column("insertionLoss"),
    error_db: column("errorDb"),
    floor_db: column("floorDb"),
  };
}

/** What each receiver reads. */
export class ReceiversPanel implements Panel {
  readonly element = panelElement("receivers");
  readonly #lab: Lab;
  readonly #staleness = new Staleness();

  constructor(lab: Lab) {
    this.#lab = lab;
    this.element.ariaLabel = "Receivers";
  }

  get table(): Table | undefined {
    return this.#lab.readings && tableOf(this.#lab.readings);
  }

  update(): void {
    const lab = this.#lab;
    const { receivers, failure } = lab;
    const readings = failure ? undefined : lab.readings;
    const row = (place: Point, i: number): View => {
      const texts = readings && readingTexts(readings.list[i]);
      return html`<tr><th scope="row">R${i + 1} <span>${placeText(place)}</span></th>
        <td>${texts?.level ?? "–"}</td><td>${texts?.phase ?? "–"}</td><td class="loss">${texts?.loss ?? "–"}</td></tr>`;
    };
    const body =
      receivers.length === 0
        ? html`<div class="invitation"><p>A receiver reads the wave at one place.</p>${receiverButton(lab)}</div>`
        : html`<table><thead><tr><th scope="col">Place</th><th scope="col">Level</th><th scope="col">Phase</th>
            <th scope="col">Insertion loss</th></tr></thead><tbody>${receivers.map(row)}</tbody></table>`;
    const fresh = !readings || (lab.upToDate && lab.reading.status === "done");
    const title = readings?.run.coarse ? "Receivers, roughly" : "Receivers";
    const exports = readings && { csv: () => csvOf(tableOf(readings)) };
    render(
      html`${panelHead(lab, { name: "receivers", title, exports })}
        <div class="readings ${this.#staleness.classOf(lab, readings, fresh)}" tabindex=${receivers.length > 4 ? 0 : nothing}>${body}</div>`,
      this.element,
    );
  }

  dispose(): void {}
}
