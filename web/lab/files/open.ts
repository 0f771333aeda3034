/** Opens a file that the reader chose or dropped. One that cannot be read changes nothing. */
import { html } from "lit-html";
import {
  type Obstacle,
  obstaclesOf,
  type ReadOptions,
  readGeometry,
  readProblem,
  wavenumberOf,
} from "../../../wasm/src/index.ts";
import { quoted, rounded } from "../format.ts";
import { failureOf } from "../model/failure.ts";
import type { Lab } from "../model/lab.ts";
import { distance, roundBelow, twoPi } from "../numbers.ts";
import { boundsOf, centreOf, cornersOf, diagonalOf } from "../scene/outline.ts";
import { type Body, emittersPatch, obstaclesPatch } from "../scene/scene.ts";
import { waveText } from "../scene/words.ts";
import { defaultsOf, type Patch, solverKeys } from "../settings/keys.ts";
import { materialOf } from "../settings/material.ts";
import { posedIn, problemPatch } from "../settings/problem.ts";
import type { View } from "../view.ts";

type Choice = Pick<ReadOptions, "columns" | "layers">;

const metres: Record<string, number> = {
  nm: 1e-9,
  µm: 1e-6,
  mm: 1e-3,
  cm: 1e-2,
  dm: 0.1,
  m: 1,
  km: 1e3,
  in: 0.0254,
  ft: 0.3048,
  yd: 0.9144,
  mi: 1609.344,
};
/** The present wavenumber stays if it puts this many wavelengths across the new outlines. */
const fittingWavelengths = { least: 0.5, most: 60, chosen: 12 };
const freshView: Patch = { window: "all", range: "all", obstacle: 1 };

/** JSON, but not GeoJSON or a bare list of points. */
async function holdsProblem(file: File): Promise<boolean> {
  const start = (await file.slice(0, 65_536).text()).replaceAll("\0", "");
  const isGeography = /"type"\s*:\s*"(Feature|Geometry|Multi|Polygon|LineString)/.test(start);
  return /^[^!-~]*\{/.test(start) && !isGeography;
}

function boundsRound(lab: Lab, bodies: readonly Body[]) {
  const all = bodies.flatMap((body) => lab.outlines.of(body)?.bounds ?? []);
  return boundsOf(all.flatMap(cornersOf));
}

/** The outlines in the scene's place, with what else must change to suit them, and why. */
async function sceneWith(lab: Lab, obstacles: readonly Obstacle[], unit = "") {
  const { settings, scene } = lab;
  const scale = (settings.frequency === undefined ? undefined : metres[unit]) ?? 1;
  const material = materialOf(settings) ?? "soft";
  const read = obstaclesOf({ obstacles, material }).map((body) => ({
    ...body,
    at: [scale * body.at[0], scale * body.at[1]],
    scale: scale * body.scale,
  }));
  await lab.outlines.load(read, {});
  const bodies = read.map((body): Body => {
    const solid = typeof body.material === "string" || lab.outlines.of(body)?.closed;
    return solid ? body : { ...body, material: "hard" };
  });
  const notes = scale === 1 ? [] : [`Its lengths, in ${unit}, were turned into metres.`];
  if (unit && settings.frequency !== undefined && !Object.hasOwn(metres, unit)) {
    notes.push(`Its lengths, in ${unit}, are taken as metres.`);
  }
  const patch = { ...obstaclesPatch(bodies), ...freshView };

  const [before, after] = [boundsRound(lab, scene.obstacles), boundsRound(lab, bodies)];
  const [was, size] = [diagonalOf(before), diagonalOf(after)];
  const apart = distance(centreOf(before), centreOf(after)) + Math.abs(size - was);
  const furnished = scene.ground || settings.receivers || settings.source || settings.sources;
  if (furnished && was > 0 && apart > 10 * Math.min(was, size)) {
    const wave = emittersPatch([{ type: "plane", incidenceDeg: 0, amplitude: 1 }]);
    Object.assign(patch, wave, defaultsOf(["ground", "groundY", "receivers"]));
    notes.push(
      "It lies far from the last scene, whose sources, receivers and ground were taken away.",
    );
  }
  const across = (size * wavenumberOf(posedIn(settings))) / twoPi;
  if (size > 0 && (across < fittingWavelengths.least || across > fittingWavelengths.most)) {
    const key = settings.frequency === undefined ? "k" : "frequency";
    const wave = {
      [key]: rounded(roundBelow(((settings[key] ?? 1) * fittingWavelengths.chosen) / across), 3),
    };
    Object.assign(patch, wave);
    notes.push(`To suit its size, the wave is now ${waveText(wave)}.`);
  }
  const smooth = bodies.length === 1 && bodies[0].shape.type === "points";
  return { patch: { ...(smooth ? {} : defaultsOf(solverKeys)), ...patch }, notes };
}

/** Asks which columns or layers to read. */
function choiceForm(lab: Lab, file: File, name: keyof Choice, given: Choice): View {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const text = (event.target as HTMLFormElement).querySelector("input")?.value ?? "";
    const items = text
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean);
    const typed = items.map((item) =>
      name === "columns" && /^\d+$/.test(item) ? Number(item) : item,
    );
    void open(lab, file, items.length > 0 ? { [name]: typed } : {});
  };
  const label = name === "columns" ? "Columns of x and y, by name or number" : "Layers to read";
  return html`<form @submit=${submit}><label>${label}
    <input type="text" class="wide" autocomplete="off" spellcheck="false" placeholder=${name === "columns" ? "1, 2" : "walls, doors"}
      .value=${String(given[name] ?? "")}></label><button>Read again</button></form>`;
}

export async function open(lab: Lab, file: File, choice: Choice = {}): Promise<void> {
  const name = quoted(file.name);
  let asked: keyof Choice | undefined;
  try {
    if (await holdsProblem(file)) {
      lab.edit({ ...problemPatch(await readProblem(file)), ...freshView });
      lab.report();
      return;
    }
    const { obstacles, warnings, unit, choice: doubted } = await readGeometry(file, choice);
    const { patch, notes } = await sceneWith(lab, obstacles, unit);
    lab.edit(patch);
    const told = [...new Set(warnings), ...notes];
    lab.report(...(told.length > 0 ? [`${name} was opened.`, ...told] : []));
    asked = doubted;
  } catch (error) {
    const { path, related, message } = failureOf(error);
    lab.report(`${name} was not opened. ${message}`);
    asked = (["columns", "layers"] as const).find((key) => key === path[0] || key === related?.[0]);
  }
  if (asked) lab.noticeForm = choiceForm(lab, file, asked, choice);
}
