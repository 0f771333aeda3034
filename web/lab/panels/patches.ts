import { group } from "d3-array";
import type { Interval } from "../../../wasm/src/index.ts";
import { caption, type Run, wallIn } from "../model/run.ts";
import type { Wall } from "../model/wall.ts";
import { periodicParts, type Range, twoPi } from "../numbers.ts";
import { type Chart, orderedInk, type Series } from "../plot/chart.ts";
import { boundaryFrame, boundaryZoom, chosenObstacle, obstacleList } from "./along-boundary.ts";
import { againstT, type ChartKind } from "./chart-panel.ts";
import { standInNote, withoutBasis } from "./interval.ts";

const directions: Partial<Record<Interval["phase"], string>> = { forward: " →", backward: " ←" };

/** Patches whose names differ only in their numbers, and which carry the same wave, are one family. */
const familyOf = ({ name, phase }: Interval): string =>
  `${name.replace(/\s*\(?\d+\)?/g, "")}${directions[phase] ?? ""}`;

function patchesChart(run: Run, wall: Wall, range: Range, note: string): Chart {
  const own = run.solution.intervals.filter(({ obstacle = 0 }) => obstacle === wall.obstacle);
  const families = [...group(own, familyOf)];
  const series = families.map(([, members], row): Series => {
    // Neighbours take turns a little above and below their row, so that each can be told apart.
    const bars = members
      .toSorted((a, b) => a.from - b.from)
      .flatMap(({ from, to }, i) =>
        periodicParts([from, to], twoPi, range).map((part) => ({
          part,
          level: -row + 0.2 * (i % 2) - 0.1,
        })),
      );
    return {
      x: bars.flatMap(({ part }) => [...part, part[1]]),
      y: bars.flatMap(({ level }) => [level, level, Number.NaN]),
      ink: orderedInk(row, families.length),
      style: "bar",
    };
  });
  const names = families.map(([name]) => name);
  return {
    ...boundaryFrame(wall, range),
    y: {
      label: "family",
      domain: [0.4 - Math.max(1, names.length), 0.6],
      ticks: names.map((label, row) => ({ at: -row, label })),
    },
    series,
    note,
    description: `The ${own.length} patches for ${caption(run)}, in the families ${names.join(", ")}.`,
    table: {
      family: own.map(familyOf),
      from_t: own.map(({ from }) => from),
      to_t: own.map(({ to }) => to),
      degree: own.map(({ degree }) => degree),
      phase: own.map(({ phase }) => phase),
    },
  };
}

/** Where each family of patches lies along one obstacle's boundary. */
export const patches: ChartKind = {
  activity: "Drawing the patches",
  essential: true,
  boundary: againstT,
  view(lab, job) {
    const [title, run] = ["Patches along the wall", lab.basisRun];
    if (!run) return withoutBasis(lab, title);
    const [zoom, obstacle, note] = [boundaryZoom(lab), chosenObstacle(lab), standInNote(lab)];
    job.request([run, obstacle, ...zoom.range], async ({ options }) =>
      patchesChart(run, await wallIn(run, obstacle, options), zoom.range, note),
    );
    const fresh = lab.upToDate && job.status === "done";
    return { title, tools: obstacleList(lab), chart: job.value, fresh, zoom };
  },
};
