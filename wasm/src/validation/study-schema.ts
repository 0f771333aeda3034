import * as v from "valibot";
import { PenumbraError } from "../errors.ts";
import { limits } from "../limits.ts";
import type { Study, StudyMethod } from "../types/batches.ts";
import { paperMethods } from "../types/problem.ts";
import { degreeSchema, methodEntries, wavenumberSchema } from "./problem-schema.ts";
import { incidenceSchema, shapeSchema } from "./scene-schema.ts";
import { filledList, isRecord, keys, oneOf, parse, plainCopy } from "./schema.ts";

export interface CheckedStudy extends Study {
  k: number[];
  degrees: number[];
  methods: StudyMethod[];
}

const method = v.pipe(
  v.unknown(),
  v.transform((given) => (typeof given === "string" ? { method: given } : given)),
  keys(
    {
      method: oneOf(["creeping", ...paperMethods]),
      label: v.optional(v.string("a text")),
      ...methodEntries,
    },
    'a name, or an object such as { method: "trig", levels: 3 }',
  ),
);

const studySchema = keys({
  shape: shapeSchema,
  incidenceDeg: incidenceSchema,
  k: filledList(wavenumberSchema, "a list of wavenumbers"),
  degrees: filledList(degreeSchema, "a list of degrees"),
  methods: filledList(method, "a list of methods"),
  tune: v.optional(v.boolean("true or false")),
});

export function checkStudy(description: unknown): CheckedStudy {
  const sceneKeys = ["obstacles", "material", "sources", "ground", "frequency"];
  const key = sceneKeys.find((name) => isRecord(description) && description[name] !== undefined);
  if (key) {
    const message = `${key} is given, but a study compares the spaces for one smooth soft shape in a plane wave, at wavenumbers k. For any other scene, solve it and measure its error.`;
    throw new PenumbraError("unsupported", key, message);
  }
  const study = parse(studySchema, plainCopy(description, ""), "", "study");
  const solves = study.k.length * study.degrees.length * study.methods.length;
  if (solves <= limits.maxBatchSolves) return study;
  const message = `k, degrees and methods make ${solves} solves; the limit is ${limits.maxBatchSolves}. Split the study.`;
  const limit = Math.floor(limits.maxBatchSolves / (solves / study.k.length));
  throw new PenumbraError("too-large", "k", message, { value: study.k.length, limit });
}
