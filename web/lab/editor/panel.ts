import { html, nothing, render } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { dropdown, iconOf } from "../controls/widgets.ts";
import type { Thing } from "../field/stage-tool.ts";
import type { Lab } from "../model/lab.ts";
import type { StepLists } from "../model/steps.ts";
import { type Panel, panelElement, panelHead } from "../panels/panel.ts";
import { lengthUnit, shapeName } from "../scene/words.ts";
import { mostReceivers, type Settings } from "../settings/keys.ts";
import type { View } from "../view.ts";
import { Editor } from "./editor.ts";
import { addSource, emptied, groundPatch, planeWave } from "./edits.ts";
import { inspector, numberBox, row } from "./inspector.ts";
import { type Tool, takesCorners, tools } from "./tools.ts";

const stepIcons = {
  past: "M6 3L3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",
  future: "M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9",
};

/** The tools, the ground, and the values of what is selected. */
class EditorPanel implements Panel {
  readonly element = panelElement("editor");
  readonly #lab: Lab;
  readonly #editor: Editor;

  constructor(lab: Lab) {
    this.#lab = lab;
    this.#editor = lab.tool = new Editor(lab);
    this.element.ariaLabel = "Scene editor";
  }

  update(): void {
    const [lab, editor] = [this.#lab, this.#editor];
    const { sketch, selection } = editor;
    const clear = (): void => {
      editor.edit(emptied());
      editor.select(undefined);
    };
    const finish = html`<button class="primary" aria-disabled=${!sketch?.canFinish}
      @click=${() => sketch?.canFinish && sketch.finish()}>Finish</button>`;
    render(
      html`<div class="editor-head">${panelHead(lab, { name: "editor", title: "Scene" })}
          <button @click=${clear}>Clear</button>${this.#step("past", "Undo")}${this.#step("future", "Redo")}</div>
        <div class="editor">
          <div class="palette" role="group" aria-label="Tools">${(Object.keys(tools) as Tool[]).map((tool) => this.#tool(tool))}</div>
          <div class="hint"><p>${tools[editor.tool].hint}</p>${takesCorners(editor.tool) ? finish : nothing}</div>
          ${this.#ground()}<hr>${this.#chooser()}
          ${selection ? keyed(`${selection.kind} ${selection.index}`, inspector(lab, editor, selection)) : nothing}
        </div>`,
      this.element,
    );
  }

  dispose(): void {
    if (this.#lab.tool === this.#editor) this.#lab.tool = undefined;
  }

  #step(list: keyof StepLists, name: string): View {
    const lab = this.#lab;
    return html`<button class="square" aria-label=${name} title=${name} aria-disabled=${lab.steps[list].length === 0}
      @click=${() => lab.revisit(list)}>${iconOf(stepIcons[list])}</button>`;
  }

  #tool(tool: Tool): View {
    const { name, icon, hint } = tools[tool];
    const full = tool === "receiver" && this.#lab.receivers.length >= mostReceivers;
    // A click that comes from a key has no count.
    const use = ({ detail }: MouseEvent): void => this.#editor.use(tool, detail === 0);
    return html`<button aria-pressed=${this.#editor.tool === tool} title=${full ? `There can be ${mostReceivers} receivers.` : hint}
      ?disabled=${full} @click=${use}>${iconOf(icon)}${name}</button>`;
  }

  #ground(): View {
    const [lab, editor] = [this.#lab, this.#editor];
    const { ground, groundY = 0 } = lab.settings;
    const choice = (value: Settings["ground"], name: string): View =>
      html`<button aria-pressed=${ground === value} aria-label="${name} ground" @click=${() => editor.edit(groundPatch(lab, value))}>${name}</button>`;
    const choices = html`<div class="segments">${choice("none", "No")}${choice("hard", "Hard")}${choice("soft", "Soft")}</div>`;
    const height = html`<span class="unit">at y</span>${numberBox("Height of the ground", groundY, (y) => editor.edit({ groundY: y }))}`;
    return row(
      "Ground",
      [choices, ground === "none" ? nothing : height],
      ground === "none" ? "" : lengthUnit(lab.settings).trim(),
    );
  }

  #chooser(): View {
    const [lab, editor] = [this.#lab, this.#editor];
    const { scene, receivers, outlines } = lab;
    const { selection } = editor;
    const things = Object.fromEntries([
      ["", "Nothing selected"],
      ...scene.obstacles.map((body, i) => [
        `obstacle ${i}`,
        `Obstacle ${i + 1}: ${shapeName(body, outlines.of(body))}`,
      ]),
      ...scene.sources.map(({ type }, i) => [
        `source ${i}`,
        `Source ${i + 1}: ${type === "plane" ? "plane wave" : type}`,
      ]),
      ...receivers.map((_, i) => [`receiver ${i}`, `Receiver ${i + 1}`]),
    ]);
    const choose = (text: string): void => {
      const [kind, index] = text.split(" ");
      editor.select(text ? { kind: kind as Thing["kind"], index: Number(index) } : undefined);
    };
    const value = selection ? `${selection.kind} ${selection.index}` : "";
    const actions = selection
      ? html`<button @click=${() => editor.copy()}>Copy</button><button @click=${() => editor.remove()}>Delete</button>`
      : html`<button @click=${() => editor.add(addSource(lab, planeWave(lab)))}>Add a plane wave</button>`;
    return html`<div class="row chooser">${dropdown({ label: "Selected", value }, things, choose)}${actions}</div>`;
  }
}

export const makePanel = (lab: Lab): Panel => new EditorPanel(lab);
