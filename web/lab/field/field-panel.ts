import { html, nothing, render, svg } from "lit-html";
import { wavenumberOf } from "../../../wasm/src/index.ts";
import { complaint, complaintOnStage } from "../controls/complaints.ts";
import { iconButton } from "../controls/widgets.ts";
import { csvOf } from "../export/files.ts";
import { pngOf, standalone } from "../export/images.ts";
import { short } from "../format.ts";
import { placeIn } from "../gestures.ts";
import type { Lab } from "../model/lab.ts";
import { isAboutPlace } from "../model/remedies.ts";
import { caption, type Run } from "../model/run.ts";
import { chosenObstacle } from "../panels/along-boundary.ts";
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
import { lengthUnit, placeText } from "../scene/words.ts";
import type { PanelName } from "../settings/keys.ts";
import { posedIn } from "../settings/problem.ts";
import type { View } from "../view.ts";
import type { Backdrop } from "./backdrop.ts";
import { colourBar } from "./colour-bar.ts";
import { Drawing, drafts, fixtures } from "./drawing.ts";
import { windowList } from "./field-view.ts";
import { drawFigure, figureSize, outlineTable } from "./figure.ts";
import { fixtureGrips, shapeGrips } from "./grips.ts";
import { magnify, type Navigator, navigate } from "./navigation.ts";
import { nearestOn } from "./outline.ts";
import { intervalMarks, scaleBar } from "./overlay.ts";
import type { Stage } from "./stage-tool.ts";
import {
  type Frame,
  frameOf,
  inView,
  toScreen,
  type Viewport,
  viewportOf,
  windowOf,
} from "./viewport.ts";

/** How close the pointer must come to the outline to point at it. */
const reachPixels = 14;

const newSvg = (): SVGSVGElement => document.createElementNS("http://www.w3.org/2000/svg", "svg");

/** The scene in the plane, with or without a wave behind it. */
export class FieldPanel implements Panel {
  readonly element: HTMLElement;
  readonly #lab: Lab;
  readonly #name: PanelName;
  readonly #backdrop?: Backdrop;
  readonly #stage = document.createElement("div");
  readonly #overlay = newSvg();
  readonly #marker = newSvg();
  readonly #measure: Measure;
  readonly #staleness = new Staleness();
  readonly #stopListening: () => void;
  readonly #navigator: Navigator = {
    view: () => this.#shown && this.#viewOf(this.#frameOf(this.#shown.run)),
    show: (view) => this.#lab.edit({ window: windowOf(view) }),
    focus: () => this.#shown?.focus,
    taken: () => this.#taken,
    reset: () => resetOf(this.#lab, "window")?.(),
  };
  #shown?: Drawing;
  /** The viewport stands still while a control point is held. */
  #held?: Viewport;
  /** Whether the editor took the last press. */
  #taken = false;

  constructor(lab: Lab, name: PanelName, backdrop?: Backdrop) {
    this.element = panelElement(name);
    [this.#lab, this.#name, this.#backdrop] = [lab, name, backdrop];
    const look = backdrop ? "field" : "obstacle";
    const stage = Object.assign(this.#stage, {
      className: `stage ${look}`,
      tabIndex: 0,
      role: "group",
    });
    stage.ariaLabel = "Picture. Arrow keys pan, plus and minus zoom, 0 resets.";
    this.#overlay.setAttribute("class", `overlay over-${look}`);
    this.#overlay.role = "img";
    this.#marker.setAttribute("class", "cursor");
    this.#marker.ariaHidden = "true";
    this.#measure = new Measure(stage, lab.notify);
    this.#stopListening = lab.pointer.listen(() => this.#mark());
    this.#listen();
    navigate(stage, this.#navigator);
  }

  update(): void {
    const [lab, backdrop] = [this.#lab, this.#backdrop];
    const run = lab.scene.obstacles.length > 0 ? lab.run : undefined;
    if (this.#measure.known && (run || lab.failure || lab.tool)) {
      if (run) backdrop?.request(run, this.#viewOf(this.#frameOf(run)));
      this.#show(run && (backdrop?.run ?? run));
    }
    const title = backdrop?.title ?? "Obstacle";
    const shown = this.#shown?.run;
    const fresh = lab.upToDate && shown === lab.run;
    const tools = backdrop?.tools() ?? windowList(lab);
    this.element.ariaLabel = title;
    render(
      html`${panelHead(lab, { name: this.#name, title, tools, exports: this.#exports() })}
        <div class="panel-body ${this.#staleness.classOf(lab, shown, fresh)}">${this.#stage}</div>
        ${backdrop?.extras?.().under}`,
      this.element,
    );
  }

  dispose(): void {
    this.#backdrop?.dispose();
    this.#measure.dispose();
    this.#stopListening();
  }

  /** The editor hears the picture's events first. */
  #listen(): void {
    const [lab, element] = [this.#lab, this.#stage];
    const stage = (): Stage | undefined => this.#shown && { element, view: this.#shown.view };
    element.addEventListener("pointerdown", (event) => {
      const [at, onControl] = [stage(), (event.target as Element).closest("button, .grip")];
      this.#taken = Boolean(at && !onControl && event.button === 0 && lab.tool?.press(event, at));
    });
    // A finger that draws or drags must not scroll the page.
    element.addEventListener("touchmove", (event) => this.#taken && event.preventDefault(), {
      passive: false,
    });
    element.addEventListener("pointermove", (event) => {
      const at = stage();
      if (at) lab.tool?.hover(event, at);
      this.#point(event);
    });
    element.addEventListener("pointerleave", () => lab.pointer.moveTo(undefined));
    element.addEventListener("keydown", (event) => {
      const at = stage();
      if (at && !event.defaultPrevented && lab.tool?.key(event, at)) event.preventDefault();
    });
  }

  /** Of the run, unless the settings' own scene is what has to be seen. */
  #frameOf(run: Run | undefined): Frame {
    const { scene, outlines, receivers, settings, failure } = this.#lab;
    if (run && !(failure && isAboutPlace(failure))) {
      return frameOf(run, receivers, run.geometry.k, run.wall.edges);
    }
    const drawn = scene.obstacles.map((body) => outlines.of(body));
    return frameOf({ scene, outlines: drawn }, receivers, wavenumberOf(posedIn(settings)));
  }

  #viewOf(frame: Frame): Viewport {
    const { size } = this.#measure;
    if (this.#held) return { ...this.#held, ...size };
    const margin = this.#backdrop && size.width > 420 ? 0.85 : 0.5;
    return viewportOf(this.#lab.settings.window, frame, size, margin);
  }

  #show(run: Run | undefined): void {
    const [lab, backdrop] = [this.#lab, this.#backdrop];
    const frame = this.#frameOf(run);
    const view = this.#viewOf(frame);
    const same =
      run === this.#shown?.run && JSON.stringify(view) === JSON.stringify(this.#shown?.view);
    const drawing = same && this.#shown ? this.#shown : new Drawing(run, view);
    this.#shown = drawing;
    if (run) backdrop?.show(run, view);

    const withIntervals = lab.settings.panels.some((name) =>
      ["basis", "map", "patches"].includes(name),
    );
    const marked = withIntervals ? lab.basisRun : backdrop ? undefined : run;
    const chosen = marked && withIntervals ? chosenInterval(lab, marked) : -1;
    render(
      [
        drawing.bodies,
        marked && run ? intervalMarks(marked, chosen, view) : nothing,
        fixtures(lab, view, this.#name !== "pulse"),
        drafts(lab, drawing),
        scaleBar(view, backdrop?.wavelength ?? frame.wavelength, lengthUnit(lab.settings)),
      ],
      this.#overlay,
    );
    this.#describe(drawing);
    this.#drawStage(drawing);
    this.#mark();
  }

  #reshapers(stage: Stage): View {
    const lab = this.#lab;
    const [body] = lab.scene.obstacles;
    const offered =
      lab.shows("shape") && !lab.tool && !lab.settings.obstacles && this.#name !== "pulse";
    const curve = offered ? lab.outlines.curveOf(body.shape) : undefined;
    // Control points crowd a small outline, and are too coarse a tool for a close view.
    const pixels = stage.view.scale * (this.#shown?.run?.geometry.perimeter ?? 0);
    if (!curve || !(this.#held || (pixels > 220 && pixels < 10_000))) return nothing;
    return shapeGrips(lab, curve, stage, (held) => {
      this.#held = held ? stage.view : undefined;
      lab.notify();
    });
  }

  #drawStage({ run, view }: Drawing): void {
    const lab = this.#lab;
    const backdrop = run && this.#backdrop;
    const stage = { element: this.#stage, view };
    const [failure, tool] = [complaintOnStage(lab), lab.tool];
    const notes = [run?.coarse && "Rough solve while you drag.", backdrop?.note].filter(Boolean);
    this.#stage.classList.toggle("editing", tool !== undefined);
    this.#stage.classList.toggle("drawing", tool?.draws ?? false);
    render(
      html`${backdrop?.canvas}${this.#overlay}${this.#marker}
        ${backdrop ? colourBar(backdrop.colouring) : nothing}${backdrop?.extras?.().over}
        ${fixtureGrips(lab, stage)}${this.#reshapers(stage)}${tool?.view(stage)}
        <div class="stage-notes">${failure ? complaint(lab, failure) : nothing}
          ${notes.map((note) => html`<p class="stage-note">${note}</p>`)}</div>
        ${this.#buttons()}`,
      this.#stage,
    );
  }

  #describe({ run, view }: Drawing): void {
    const places = run?.wall.edges.map(({ x, y }) => placeText([x, y])).join(" and ");
    this.#overlay.ariaLabel = run
      ? `The scene: ${caption(run)}, ${short(run.geometry.wavelengths)} wavelengths round.${places ? ` The shadow boundaries are at ${places}.` : ""}`
      : "The scene, which has no solution yet.";
    if (!this.#backdrop) return;
    const { subject, canvas } = this.#backdrop;
    canvas.ariaLabel = `${subject}, in a window ${short(view.width / view.scale)} wide about ${placeText([view.x, view.y])}.`;
  }

  #buttons(): View {
    const backdrop = this.#shown?.run && this.#backdrop;
    const playing = backdrop?.playing;
    const playPause = (): void => backdrop?.play(!playing);
    const reset = resetOf(this.#lab, "window");
    const zoomButtons = [
      iconButton("plus", "Zoom in", () => magnify(this.#navigator, 2)),
      iconButton("minus", "Zoom out", () => magnify(this.#navigator, 0.5)),
    ];
    return html`<div class="stage-buttons">
      ${reset ? iconButton("fit", "Reset view", reset) : nothing}
      ${backdrop?.moves ? iconButton(playing ? "pause" : "play", playing ? "Pause" : "Play", playPause) : nothing}
      ${this.#lab.shows("views") ? zoomButtons : nothing}</div>`;
  }

  #exports(): Exports {
    const { run, view } = this.#shown ?? {};
    if (!run || !view) return {};
    const backdrop = this.#backdrop;
    const figure = (): Blob => {
      const content = {
        view,
        canvas: backdrop?.still() ?? document.createElement("canvas"),
        overlay: this.#overlay,
        colouring: backdrop?.colouring,
        note: backdrop?.caption ?? "",
      };
      return standalone(this.element, figureSize(view), (blank) => drawFigure(blank, content));
    };
    const png = (): Promise<Blob> => pngOf(figure());
    if (!backdrop) return { png, svg: figure, csv: () => csvOf(outlineTable(run.outlines)) };
    const table = backdrop.table();
    return table ? { png, csv: () => csvOf(table()) } : {};
  }

  #point(event: PointerEvent): void {
    const lab = this.#lab;
    const vertices = event.buttons === 0 && !lab.tool && this.#shown?.traces[chosenObstacle(lab)];
    const nearest = vertices && nearestOn(vertices, placeIn(this.#stage, event));
    lab.pointer.moveTo(nearest && nearest.distance <= reachPixels ? nearest.t : undefined);
  }

  #mark(): void {
    if (!this.#shown) return;
    const { run, view } = this.#shown;
    const { t } = this.#lab.pointer;
    const outline = run?.outlines[chosenObstacle(this.#lab)];
    const at = t !== undefined && outline && toScreen(view, outline.at(t));
    render(
      at && inView(view, at)
        ? svg`<circle class="marker" cx=${at[0]} cy=${at[1]} r="6"/>`
        : nothing,
      this.#marker,
    );
  }
}
