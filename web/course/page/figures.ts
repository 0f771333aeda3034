/** Joins a lesson's live figures to its prose. */
import "../../lab/index.ts";
import "./text.ts";
import type { PenumbraLab } from "../../lab/index.ts";
import { bindButton, bindSlider } from "./controls.ts";
import { keepLog } from "./log.ts";

/** The lab opens on the figure as it stands, with all its controls. */
function linkToLab(lab: PenumbraLab): void {
  const link = lab.closest("figure")?.querySelector<HTMLAnchorElement>(".open-in-lab");
  const query = new URLSearchParams(lab.query);
  query.delete("controls");
  if (link) link.search = query.toString();
}

function connect(lab: PenumbraLab): void {
  const attached = <T extends HTMLElement>(kind: string): T[] => [
    ...document.querySelectorAll<T>(`${kind}[data-figure="${CSS.escape(lab.id)}"]`),
  ];
  const set = (values: Record<string, string | null>): void => {
    lab.set(values);
    lab.start();
    refresh();
  };
  const controls = [
    ...attached(".set").map((button) => bindButton(button, lab, set)),
    ...attached(".slider").map((label) => bindSlider(label, lab, set)),
  ];
  const refresh = (): void => {
    for (const control of controls) control();
    linkToLab(lab);
  };
  lab.addEventListener("change", refresh);
  refresh();
  for (const table of attached<HTMLTableElement>(".log")) keepLog(table, lab);
}

/**
 * Printing cannot wait for a solve, so the figures further down are started one at a time,
 * whenever no other has work to do.
 */
function startWhenIdle(labs: PenumbraLab[]): void {
  const next = (): void => {
    if (labs.some((lab) => lab.state === "solving" || lab.hasAttribute("busy"))) return;
    labs.find((lab) => !lab.state)?.start();
  };
  const observer = new MutationObserver(next);
  for (const lab of labs) observer.observe(lab, { attributeFilter: ["state", "busy"] });
  next();
}

/** The width of the text on A4 paper, in CSS pixels. */
const PAPER_WIDTH = 640;

function noteSizeForPrint(lab: PenumbraLab): void {
  const { width, height } = lab.getBoundingClientRect();
  lab.style.setProperty("--drawn-width", `${width}px`);
  lab.style.setProperty("--drawn-height", `${height}px`);
  lab.style.setProperty("--print-scale", String(Math.min(PAPER_WIDTH / width, 0.8)));
}

const labs = [...document.querySelectorAll<PenumbraLab>("penumbra-lab")];
for (const lab of labs) connect(lab);
window.addEventListener("beforeprint", () => labs.forEach(noteSizeForPrint));
startWhenIdle(labs);
