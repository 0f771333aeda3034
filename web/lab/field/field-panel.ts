import { least } from "d3-array";
import { html, nothing, render, svg } from "lit-html";
import type { FourierCurve } from "../../../wasm/src/index.ts";
import { iconButton, segments, select, type View } from "../controls/widgets.ts";
import { csvOf } from "../export/files.ts";
import { pngOf, standalone } from "../export/images.ts";
import { short } from "../format.ts";
import { placeIn } from "../gestures.ts";
import type { Lab } from "../model/lab.ts";
import { caption, type Run } from "../model/run.ts";
import { twoPi } from "../numbers.ts";
import { chosenInterval } from "../panels/interval.ts";
import {
  type Exports,
  Measure,
  type Panel,
  panelElement,
  panelHead,
  Staleness,
} from "../panels/panel.ts";
import { resetOf } from "../panels/zoom.ts";
import { colourBar } from "./colour-bar.ts";
import { FieldView } from "./field-view.ts";
import { drawFigure, figureSize, layerTable, outlineTable } from "./figure.ts";
import { arrowGrip, draftCurve, shapeGrips } from "./grips.ts";
import { magnify, type Navigator, navigate } from "./navigation.ts";
import { pointAt, trace, type Vertex } from "./outline.ts";
import {
  draft,
  incidentArrow,
  intervalMarks,
  inView,
  obstacle,
  regionNames,
  scaleBar,
} from "./overlay.ts";
import { toScreen, type Viewport, viewportOf, windowOf } from "./viewport.ts";

/** How close the pointer must come to the outline to point at it. */
const reachPixels = 14;

/** The mean is sampled where reflections cross, which they do only in front of a hollow. */
const averagedNote = ({ geometry }: Run): string =>
  `The waves are finer than the pixels, so this is their mean strength${geometry.convex ? "" : "; its grain is noise"}.`;

const newSvg = (): SVGSVGElement => document.createElementNS("http://www.w3.org/2000/svg", "svg");

/** The obstacle in the plane, with or without the wave round it. */
export class FieldPanel implements Panel {
  readonly element: HTMLElement;
  readonly #lab: Lab;
  readonly #field?: FieldView;
  readonly #stage = document.createElement("div");
  readonly #overlay = newSvg();
  readonly #marker = newSvg();
  readonly #measure: Measure;
  readonly #staleness = new Staleness();
  readonly #stopListening: () => void;
  readonly #navigator: Navigator = {
    view: () => this.#shown && this.#viewOf(this.#shown.run),
    show: (view) => this.#lab.edit({ window: windowOf(view) }),
    reset: () => resetOf(this.#lab, "window")?.(),
  };
  #shown?: { run: Run; view: Viewport; outline: Vertex[]; drawing: View; state: string };
  /** The viewport stands still while a control point is held. */
  #held?: Viewport;

  constructor(lab: Lab, name: "field" | "obstacle") {
    this.element = panelElement(name);
    this.#lab = lab;
    this.#field = name === "field" ? new FieldView(lab) : undefined;
    const stage = Object.assign(this.#stage, {
      className: `stage ${name}`,
      tabIndex: 0,
      role: "group",
    });
    stage.ariaLabel = "Picture. Arrow keys pan, plus and minus zoom, 0 resets.";
    this.#overlay.setAttribute("class", `overlay over-${name}`);
    this.#overlay.role = "img";
    this.#marker.setAttribute("class", "cursor");
    this.#marker.ariaHidden = "true";
    this.#measure = new Measure(stage, lab.notify);
    this.#stopListening = lab.pointer.listen(() => this.#mark());
    navigate(stage, this.#navigator);
    stage.addEventListener("pointermove", (event) => this.#point(event));
    stage.addEventListener("pointerleave", () => lab.pointer.moveTo(undefined));
  }

  update(): void {
    const lab = this.#lab;
    if (lab.run && this.#measure.known) {
      this.#field?.request(lab.run, this.#viewOf(lab.run));
      this.#show(this.#field?.run ?? lab.run);
    }
    const title = this.#field ? "Wave field" : "Obstacle";
    const fresh = lab.upToDate && this.#shown?.run === lab.run;
    this.element.ariaLabel = title;
    render(
      html`${panelHead(lab, title, this.#tools(), this.#exports())}
        <div class="panel-body ${this.#staleness.classOf(lab, this.#shown?.run, fresh)}">${this.#stage}</div>`,
      this.element,
    );
  }

  dispose(): void {
    this.#field?.dispose();
    this.#measure.dispose();
    this.#stopListening();
  }

  #viewOf(run: Run): Viewport {
    const { size } = this.#measure;
    if (this.#held) return { ...this.#held, ...size };
    return viewportOf(
      this.#lab.settings.window,
      run,
      size,
      this.#field && size.width > 420 ? 0.85 : 0.5,
    );
  }

  #show(run: Run): void {
    const view = this.#viewOf(run);
    const state = JSON.stringify(view);
    if (run !== this.#shown?.run || state !== this.#shown.state) {
      const outline = trace(run.geometry.curve, [0, twoPi], view);
      const drawing: View = [
        obstacle(run, view, outline),
        regionNames(run, view),
        scaleBar(view, run),
      ];
      this.#shown = { run, view, outline, drawing, state };
    }
    this.#field?.show(run, view);

    this.#drawOverlay(run, view);
    this.#describe(run, view);
    this.#drawStage(run, view);
    this.#mark();
  }

  /** The curve that the reader is pulling, while its solution is still to come. */
  #pulled(run: Run): FourierCurve | undefined {
    return run.query === this.#lab.problemQuery ? undefined : draftCurve(this.#lab);
  }

  #drawOverlay(run: Run, view: Viewport): void {
    const lab = this.#lab;
    const { curve } = run.geometry;
    const pulled = this.#pulled(run);
    const withIntervals = lab.settings.panels.some((name) => name === "basis" || name === "map");
    const chosen = withIntervals ? chosenInterval(lab, run) : -1;
    const marks =
      withIntervals || !this.#field
        ? intervalMarks(curve, run.solution.intervals, chosen, view)
        : nothing;
    const arrow = incidentArrow(view, lab.settings.incidenceDeg);
    render(
      [this.#shown?.drawing, marks, pulled ? draft(pulled, view) : nothing, arrow],
      this.#overlay,
    );
  }

  #drawStage(run: Run, view: Viewport): void {
    const lab = this.#lab;
    const hold = (held: boolean): void => {
      this.#held = held ? view : undefined;
      lab.notify();
    };
    // Control points crowd a small outline, and are too coarse a tool for a close view.
    const outlinePixels = view.scale * run.geometry.perimeter;
    const reshapes =
      lab.shows("shape") && (this.#held || (outlinePixels > 220 && outlinePixels < 10_000));
    const field = this.#field;
    render(
      html`${field?.canvas}${this.#overlay}${this.#marker}
        ${field ? colourBar(field.colouring) : nothing}
        ${field?.averaged ? html`<p class="stage-note">${averagedNote(run)} Zoom in to see them.</p>` : nothing}
        ${lab.shows("incidence") ? arrowGrip(lab, this.#stage, view) : nothing}
        ${reshapes ? shapeGrips(lab, this.#pulled(run) ?? run.geometry.curve, view, hold) : nothing}
        ${this.#buttons()}`,
      this.#stage,
    );
  }

  #describe(run: Run, view: Viewport): void {
    const { edges, wavelengths } = run.geometry;
    const places = edges.map(({ x, y }) => `(${short(x)}, ${short(y)})`).join(" and ");
    this.#overlay.ariaLabel = `The obstacle: ${caption(run)}, ${short(wavelengths)} wavelengths round. The shadow boundaries are at ${places}.`;
    if (!this.#field) return;
    const { colouring, canvas } = this.#field;
    canvas.ariaLabel = `The ${this.#lab.settings.field} field, ${colouring.label}, in a window ${short(view.width / view.scale)} wide about (${short(view.x)}, ${short(view.y)}).`;
  }

  #buttons(): View {
    const field = this.#field;
    const playing = field?.playing;
    const playPause = (): void => {
      if (field) field.playing = !playing;
    };
    const reset = resetOf(this.#lab, "window");
    const zoomButtons = [
      iconButton("plus", "Zoom in", () => magnify(this.#navigator, 2)),
      iconButton("minus", "Zoom out", () => magnify(this.#navigator, 0.5)),
    ];
    return html`<div class="stage-buttons">
      ${reset ? html`<button @click=${reset}>Reset view</button>` : nothing}
      ${field?.moves ? iconButton(playing ? "pause" : "play", playing ? "Pause" : "Play", playPause) : nothing}
      ${this.#lab.shows("views") ? zoomButtons : nothing}</div>`;
  }

  #tools(): View {
    const lab = this.#lab;
    const places = { all: "Whole view", t1: "Close to t₁", t2: "Close to t₂" };
    const window = select(lab, "window", "Part of the plane", places, "Zoomed");
    if (!this.#field) return window;
    return [
      segments(
        lab,
        "field",
        "Field",
        { total: "Total", scattered: "Scattered" },
        { scattered: "The total field without the incident wave" },
      ),
      segments(lab, "fieldPart", "Part of the field", {
        real: "Real",
        modulus: "Modulus",
        db: "dB",
      }),
      window,
    ];
  }

  #exports(): Exports {
    if (!this.#shown) return {};
    const { run, view } = this.#shown;
    const field = this.#field;
    const figure = (): Blob => {
      const canvas = field?.still() ?? document.createElement("canvas");
      const content = {
        view,
        canvas,
        overlay: this.#overlay,
        colouring: field?.colouring,
        note: field?.averaged ? averagedNote(run) : "",
      };
      return standalone(this.element, figureSize(view), (blank) => drawFigure(blank, content));
    };
    const png = (): Promise<Blob> => pngOf(figure());
    if (!field) return { png, svg: figure, csv: () => csvOf(outlineTable(run.geometry.curve)) };
    const layer = field.layers.findLast(({ complete }) => complete);
    return layer ? { png, csv: () => csvOf(layerTable(layer)) } : {};
  }

  #point(event: PointerEvent): void {
    const [left, top] = placeIn(this.#stage, event);
    const distance = ({ at }: Vertex): number => Math.hypot(at[0] - left, at[1] - top);
    const nearest = least(this.#shown?.outline ?? [], distance);
    const pointing = nearest && event.buttons === 0 && distance(nearest) <= reachPixels;
    this.#lab.pointer.moveTo(pointing ? nearest.t : undefined);
  }

  #mark(): void {
    if (!this.#shown) return;
    const { run, view } = this.#shown;
    const { t } = this.#lab.pointer;
    const at = t === undefined ? undefined : toScreen(view, pointAt(run.geometry.curve, t));
    render(
      at && inView(view, at)
        ? svg`<circle class="marker" cx=${at[0]} cy=${at[1]} r="6"/>`
        : nothing,
      this.#marker,
    );
  }
}
