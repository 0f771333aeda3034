import { bisectCenter } from "d3-array";
import { html, nothing, render, svg } from "lit-html";
import { roundedTo, short, withMinus } from "../format.ts";
import { drag, handleKey, placeIn, wheelPixels, wheelZooms } from "../gestures.ts";
import { clamp, type Range } from "../numbers.ts";
import type { Size } from "./axes.ts";
import type { Chart } from "./chart.ts";
import { type Drawing, drawChart } from "./draw.ts";

export interface Zoom {
  /** The range that is asked for, which the drawing may not show yet. */
  range: Range;
  /** The widest range. If it is a period, a narrower one may straddle its ends. */
  whole: Range;
  periodic?: boolean;
  set(range: Range | "all"): void;
  /** Undoes the reader's zoom, if there is one. */
  reset?(): void;
}

/** A shorter drag is a click. */
const shortestSelection = 6;
const keyboardSteps = 50;

/** An interactive chart: pointing reads values off, and dragging, the wheel or keys zoom. */
export class Plot {
  readonly element = document.createElement("div");
  readonly svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  zoom?: Zoom;

  readonly #overlay = document.createElement("div");
  readonly #point: (x: number | undefined) => void;
  #shown?: { chart: Chart; size: Size; drawing: Drawing };
  #marked?: number;
  #selection?: Range;

  /** `point` is told the x that the reader points at, and should answer by calling `mark`. */
  constructor(point: (x: number | undefined) => void) {
    this.#point = point;
    const { element } = this;
    Object.assign(element, { className: "plot", tabIndex: 0, role: "group" });
    element.ariaLabel = "Plot. Arrow keys read values, plus and minus zoom, 0 resets.";
    this.svg.setAttribute("class", "chart");
    this.svg.setAttribute("role", "img");
    element.append(this.svg, this.#overlay);
    element.addEventListener("pointermove", (event) => point(this.#xOf(event)));
    element.addEventListener("pointerleave", () => point(undefined));
    element.addEventListener("blur", () => point(undefined));
    element.addEventListener("pointerdown", (event) => this.#select(event));
    element.addEventListener("dblclick", () => this.zoom?.reset?.());
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    element.addEventListener("keydown", (event) => this.#key(event));
  }

  show(chart: Chart, size: Size): void {
    if (chart === this.#shown?.chart && size === this.#shown.size) return;
    this.#shown = { chart, size, drawing: drawChart(this.svg, chart, size) };
    this.svg.setAttribute("aria-label", `${chart.description} ${chart.note ?? ""}`.trim());
    this.mark(this.#marked);
  }

  /** Draws the cursor at x, with the values there. */
  mark(x: number | undefined): void {
    this.#marked = x;
    if (!this.#shown) return;
    const { chart, drawing } = this.#shown;
    const { top, height } = drawing.box;
    const [from, to] = chart.x.domain;
    const readings = x !== undefined && x >= from && x <= to ? readingsAt(chart, x) : [];
    const column = (at: number): number => drawing.project(at, chart.y.domain[0])[0];
    const band = this.#selection?.map(column);
    const digits = 3 + Math.max(0, Math.round(Math.log10(Math.max(to, -from) / (to - from))));
    const text = readings.slice(0, 1).map(({ at }) => `${chart.x.symbol} = ${short(at, digits)}`);
    const values = readings.slice(0, 5).map(({ value }) => short(value));
    render(
      html`<svg class="cursor" aria-hidden="true">
          ${band && svg`<path class="selection" d="M${band[0]},${top}H${band[1]}v${height}H${band[0]}z"/>`}
          ${readings.length > 0 && !chart.polar ? svg`<path class="hair" d="M${column(readings[0].at)},${top}v${height}"/>` : nothing}
          ${readings.map(({ at, value }) => svg`<path class="spot" d="M${drawing.project(at, value).join()}h0.01"/>`)}
        </svg>
        <div class="readout" aria-live=${this.element.matches(":focus-visible") ? "polite" : "off"}
          >${values.length > 0 ? withMinus(`${text}:  ${values.join(",  ")}`) : text}</div>`,
      this.#overlay,
    );
  }

  #xOf(event: MouseEvent): number | undefined {
    return this.#shown?.drawing.xAt(...placeIn(this.element, event));
  }

  #zoomTo([from, to]: Range): void {
    if (!this.zoom) return;
    const { whole, periodic, set } = this.zoom;
    const wholeWidth = whole[1] - whole[0];
    const width = Math.max(to - from, 1e-9 * wholeWidth);
    const slack = periodic ? wholeWidth / 2 : 0;
    const start = clamp(from, whole[0] - slack, whole[1] + slack - width);
    const [low, high] = [start, start + width].map((end) => roundedTo(end, width / 200));
    set(width >= wholeWidth ? "all" : [low, high]);
  }

  #zoomAbout(centre: number | undefined, factor: number): void {
    if (!this.zoom) return;
    const [from, to] = this.zoom.range;
    const at = centre ?? (from + to) / 2;
    this.#zoomTo([at + (from - at) * factor, at + (to - at) * factor]);
  }

  #select(start: PointerEvent): void {
    const anchor = this.#xOf(start);
    if (anchor === undefined || !this.zoom) return;
    const move = (event: PointerEvent): void => {
      const x = this.#xOf(event) ?? anchor;
      const wide = Math.abs(event.clientX - start.clientX) >= shortestSelection && x !== anchor;
      this.#selection = wide ? [Math.min(anchor, x), Math.max(anchor, x)] : undefined;
      this.mark(this.#marked);
    };
    drag(start, move, (released) => {
      if (released && this.#selection) this.#zoomTo(this.#selection);
      this.#selection = undefined;
      this.mark(this.#marked);
    });
  }

  #wheel(event: WheelEvent): void {
    if (!this.zoom || !wheelZooms(this.element, event)) return;
    event.preventDefault();
    this.#zoomAbout(this.#xOf(event), 2 ** clamp(wheelPixels(event) / 300, -1, 1));
  }

  #key(event: KeyboardEvent): void {
    if (!this.#shown) return;
    const [from, to] = this.zoom?.range ?? this.#shown.chart.x.domain;
    const step = (right: number, up: number, shift: boolean): void => {
      const distance = (right + up) * (to - from);
      if (shift) this.#zoomTo([from + distance / 4, to + distance / 4]);
      else
        this.#point(clamp((this.#marked ?? (from + to) / 2) + distance / keyboardSteps, from, to));
    };
    const zoom = (factor: number): void => this.#zoomAbout(this.#marked, factor);
    handleKey(event, { step, zoom, reset: () => this.zoom?.reset?.() });
  }
}

/** The sample nearest to x of each curve that has a value there. */
function readingsAt({ series }: Chart, x: number): { at: number; value: number }[] {
  return series
    .filter(({ style }) => style !== "bar" && style !== "dotted")
    .map((curve) => {
      const i = bisectCenter(curve.x, x);
      return { at: curve.x[i], value: curve.y[i] };
    })
    .filter(({ value }) => Number.isFinite(value));
}
