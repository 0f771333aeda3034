import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import { limits } from "../../wasm/src/limits.ts";
import type { Problem } from "../../wasm/src/types/problem.ts";
import { problemSchema } from "../../wasm/src/validation/problem-schema.ts";

/** What editors show for each key. */
const descriptions: Record<keyof Problem, string> = {
  shape: "The obstacle, in any length unit.",
  k: "The wavenumber, in the inverse of the shape's length unit.",
  incidenceDeg: "The wave's direction of travel, anticlockwise from +x. Default 0.",
  method: "Default auto.",
  tolerance: "Bounds the global and the shadow error of auto, creeping and nystrom. Default 1e-6.",
  degree: "One degree, or one for each interval. Default 12 in the paper's spaces.",
  intervals: "J, for the -cov spaces. Default 6.",
  levels: "m, for the 4m intervals of algebraic and trig. Default 2.",
  parameters: "The layout of the paper's spaces. The defaults come from the shape.",
  equation: "The combined-field or the star-combined equation. Default cfie.",
  quadrature: "The default is levin where the equation has it.",
  formatVersion: "The version of this format.",
  $schema: "Where an editor finds this schema.",
};

/** The JSON Schema of problem files, made from the schema that checks them. */
export function problemJsonSchema(): JsonSchema {
  const schema = toJsonSchema(problemSchema, {
    // JSON has only finite numbers.
    ignoreActions: ["finite"],
    overrideSchema({ jsonSchema }) {
      const points = jsonSchema.properties?.points;
      if (typeof points === "object") points.maxItems = limits.maxOutlinePoints;
      return undefined;
    },
  });
  for (const [key, description] of Object.entries(descriptions)) {
    Object.assign(schema.properties?.[key] as JsonSchema, { description });
  }
  return { $schema: schema.$schema, title: "Penumbra problem, format version 1", ...schema };
}
