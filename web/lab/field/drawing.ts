import { least } from "d3-array";
import { nothing } from "lit-html";
import { blameOf } from "../model/failure.ts";
import type { Lab } from "../model/lab.ts";
import { readingTexts } from "../model/readings.ts";
import { isAboutPlace } from "../model/remedies.ts";
import type { Run } from "../model/run.ts";
import { distance, type Point } from "../numbers.ts";
import { isOpaque, placeOf } from "../scene/scene.ts";
import type { View } from "../view.ts";
import { encloses, nearestOn, trace, type Vertex } from "./outline.ts";
import {
  bodies,
  culprit,
  draft,
  groundOf,
  incidentArrow,
  pointSource,
  receiver,
  sides,
} from "./overlay.ts";
import { inView, toScreen, type Viewport } from "./viewport.ts";

/** A run's obstacles, traced once for one viewport. */
export class Drawing {
  readonly run?: Run;
  readonly view: Viewport;
  readonly traces: (Vertex[] | undefined)[];
  readonly bodies: View;

  constructor(run: Run | undefined, view: Viewport) {
    this.run = run;
    this.view = view;
    this.traces = run?.outlines.map((outline) => outline && trace(outline, view)) ?? [];
    this.bodies = run ? [bodies(run, this.traces), sides(run, view)] : nothing;
  }

  /** The pixel to zoom in on: the centre, unless there is nothing to see there. */
  get focus(): Point {
    const { run, view } = this;
    const centre: Point = [view.width / 2, view.height / 2];
    if (!run) return centre;
    const { ground } = run.scene;
    if (ground && view.y < ground.y) return [centre[0], toScreen(view, [0, ground.y])[1]];
    const edges = run.wall.edges.map(({ x, y }) => toScreen(view, [x, y]));
    const onEdge = edges.find((at) => distance(at, centre) < 3);
    const index = this.traces.findIndex(
      (vertices, i) =>
        run.outlines[i]?.closed &&
        isOpaque(run.scene.obstacles[i]) &&
        encloses(vertices ?? [], centre),
    );
    if (onEdge || index < 0) return onEdge ?? centre;
    const corners = run.geometry.obstacles[index].corners.map(({ x, y }) => toScreen(view, [x, y]));
    const [outline] = run.outlines;
    // Where a shadow begins at a corner. The cut of a range at t = 0 is no such place.
    const shadowEnds = run.wall.shadows
      .flat()
      .filter((t) => run.wall.corners.includes(t) && t > 0)
      .flatMap((t) => (outline ? [toScreen(view, outline.at(t))] : []))
      .sort((a, b) => a[1] - b[1]);
    const seen = (points: Point[]): Point[] => points.filter((at) => inView(view, at));
    return (
      (index === 0 ? seen([...edges, ...shadowEnds])[0] : undefined) ??
      least(seen(corners), (at) => distance(at, centre) + 1e-3 * at[1]) ??
      nearestOn(this.traces[index] ?? [], centre).at
    );
  }
}

/** The obstacles that the settings have and the run has not, and the place of a refusal. */
export function drafts(lab: Lab, { run, view }: Drawing): View {
  const { failure } = lab;
  if (run?.query === lab.problemQuery) return nothing;
  const blame = failure && isAboutPlace(failure) ? blameOf(failure) : undefined;
  const solved = new Set(run?.outlines);
  const outlines = lab.scene.obstacles.map((body, i) => {
    const outline = lab.outlines.of(body);
    const blamed = blame?.obstacles.includes(i) ?? false;
    return outline && (blamed || !solved.has(outline)) ? draft(outline, view, blamed) : nothing;
  });
  return [outlines, blame?.place ? culprit(view, blame.place) : nothing];
}

/** The ground, the sources and the receivers, where the settings put them. */
export function fixtures(lab: Lab, view: Viewport, withLosses: boolean): View {
  const readings = withLosses && !lab.failure ? lab.readings : undefined;
  const label = (i: number): string => {
    const loss = readings && readingTexts(readings.list[i]).loss;
    return `R${i + 1}${loss && loss !== "–" ? `: loss ${loss}` : ""}`;
  };
  return [
    groundOf(lab.scene, view),
    lab.scene.sources.map((source) =>
      source.type === "plane"
        ? incidentArrow(view, source.incidenceDeg)
        : pointSource(
            view,
            placeOf(source),
            source.type === "dipole" ? source.directionDeg : undefined,
          ),
    ),
    lab.receivers.map((place, i) => receiver(view, place, label(i))),
  ];
}
