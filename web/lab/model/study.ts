import {
  paperStudies,
  type RefusedCase,
  type Study,
  type StudyResult,
  study,
} from "../../../wasm/src/index.ts";
import type { PanelName, Settings } from "../settings/keys.ts";
import { materialOf } from "../settings/material.ts";
import { shapeOf } from "../settings/problem.ts";
import type { Job } from "./job.ts";

export interface StudyProgress {
  description: Study;
  results: readonly StudyResult[];
  refused: readonly RefusedCase[];
}

/** Whether the problem is of the kind that the paper's spaces take. */
export const suitsThePaper = (settings: Settings): boolean =>
  !(settings.obstacles || settings.sources || settings.source) &&
  settings.ground === "none" &&
  (materialOf(settings) ?? "soft") === "soft" &&
  !["polygon", "polyline", "path"].includes(settings.shape) &&
  settings.corners !== "keep";

export function studyOf(settings: Settings): Study | undefined {
  const { study: name, studyK: k, studyDegrees: degrees, studyTune, studyMethods } = settings;
  if (name === "none" || (name === "custom" && !suitsThePaper(settings))) return undefined;
  const base: Omit<Study, "k" | "degrees"> =
    name === "custom"
      ? { shape: shapeOf(settings), incidenceDeg: settings.incidenceDeg, methods: studyMethods }
      : paperStudies[name];
  return { ...base, k, degrees, tune: studyTune ?? base.tune ?? false };
}

const isStudyPanel = (name: PanelName): boolean => name === "study" || name === "supports";

export const showsStudy = ({ panels }: Settings): boolean => panels.some(isStudyPanel);

/** Whether all that is on show has a shape and wavenumbers of its own. */
export const showsOnlyPaperStudy = (settings: Settings): boolean =>
  showsStudy(settings) &&
  settings.panels.every(isStudyPanel) &&
  !["custom", "none"].includes(settings.study);

/** Keeps the job on the study that the settings describe, for as long as a panel shows it. */
export function advanceStudy(job: Job<StudyProgress>, settings: Settings): void {
  const description = showsStudy(settings) ? studyOf(settings) : undefined;
  if (!description) {
    if (job.status !== "done") job.withdraw();
    return;
  }
  job.request([JSON.stringify(description)], async ({ options, publish }) => {
    const progress = (found: readonly (StudyResult | RefusedCase)[]): StudyProgress => ({
      description,
      results: found.filter((each): each is StudyResult => !("error" in each)),
      refused: found.filter((each) => "error" in each),
    });
    const found: (StudyResult | RefusedCase)[] = [];
    const onResult = (result: StudyResult | RefusedCase): void => {
      found.push(result);
      publish(progress(found));
    };
    return progress(await study(description, { ...options, keepGoing: true, onResult }));
  });
}
