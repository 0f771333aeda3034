import { paperStudies, type Study, type StudyResult, study } from "../../../wasm/src/index.ts";
import type { PanelName, Settings } from "../settings/keys.ts";
import { shapeOf } from "../settings/problem.ts";
import type { Job } from "./job.ts";

export interface StudyProgress {
  description: Study;
  results: readonly StudyResult[];
}

export function studyOf(settings: Settings): Study | undefined {
  const { study: name, studyK: k, studyDegrees: degrees, studyTune, studyMethods } = settings;
  if (name === "none") return undefined;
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
  showsStudy(settings) && settings.panels.every(isStudyPanel) && settings.study !== "custom";

/** Keeps the job on the study that the settings describe, for as long as a panel shows it. */
export function advanceStudy(job: Job<StudyProgress>, settings: Settings): void {
  const description = showsStudy(settings) ? studyOf(settings) : undefined;
  if (!description) {
    if (job.status !== "done") job.withdraw();
    return;
  }
  job.request([JSON.stringify(description)], async ({ options, publish }) => {
    const results: StudyResult[] = [];
    const onResult = (result: StudyResult): void => {
      results.push(result);
      publish({ description, results: [...results] });
    };
    return { description, results: await study(description, { ...options, onResult }) };
  });
}
