import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import { limits } from "../../wasm/src/limits.ts";
import type { ProblemKeys } from "../../wasm/src/types/problem.ts";
import { type Choice, materialChoices, problemChoices } from "../../wasm/src/validation/choices.ts";
import { problemSchema } from "../../wasm/src/validation/problem-schema.ts";
import { materialSchema, shapeSchema } from "../../wasm/src/validation/scene-schema.ts";
import { formatVersion } from "../../wasm/src/validation/schema.ts";

/** What editors show for each key. */
const descriptions: Record<keyof ProblemKeys, string> = {
  shape: "The obstacle, in any length unit.",
  obstacles:
    "In place of shape. Each is scaled, turned anticlockwise about its origin, then moved.",
  material: "For shape, and for each obstacle that names none. Default soft.",
  sources: "In place of incidenceDeg: plane waves and point sources, whose fields add.",
  ground: "A soft or hard plane at the height y, with the scene above it.",
  frequency: "With speed, in place of k = 2π · frequency / speed.",
  speed: "The speed of the wave in the outermost medium.",
  k: "The wavenumber, in the inverse of the shape's length unit.",
  incidenceDeg: "The wave's direction of travel, anticlockwise from +x. Default 0.",
  method: "Default auto.",
  tolerance: "Bounds the global and the shadow error, except in the paper's spaces. Default 1e-6.",
  degree: "One degree, or one for each interval. Default 12 in the paper's spaces.",
  intervals: "J, for the -cov spaces. Default 6.",
  levels: "m, for the 4m intervals of algebraic and trig. Default 2.",
  parameters: "The layout of the paper's spaces. The defaults come from the shape.",
  equation: "The combined-field or the star-combined equation. Default cfie.",
  quadrature: "The default is levin where the equation has it.",
  formatVersion: "The version of this format.",
  $schema: "Where an editor finds this schema.",
};

/** What `checkChoices` demands. Strict validators want a required key to be named beside it. */
function rulesOf(choices: readonly Choice[]): JsonSchema {
  const has = (key: string): JsonSchema => ({ properties: { [key]: true }, required: [key] });
  return {
    allOf: choices.map(({ either, or, optional }) =>
      optional ? { not: { allOf: [has(either), has(or)] } } : { oneOf: [has(either), has(or)] },
    ),
    dependencies: Object.fromEntries(
      choices.flatMap(({ or, companion }) =>
        companion
          ? [[companion.key, [or]], ...(companion.wanted ? [[or, [companion.key]]] : [])]
          : [],
      ),
    ),
  } as JsonSchema;
}

/** The JSON Schema of problem files, made from the schema that checks them. */
export function problemJsonSchema(): JsonSchema {
  const schema = toJsonSchema(problemSchema, {
    definitions: { shape: shapeSchema, material: materialSchema },
    // JSON has only finite numbers.
    ignoreActions: ["finite"],
    overrideSchema({ jsonSchema }) {
      const points = jsonSchema.properties?.points;
      if (typeof points === "object") points.maxItems = limits.maxOutlinePoints;
      if (jsonSchema.properties?.impedance) Object.assign(jsonSchema, rulesOf(materialChoices));
      return undefined;
    },
  });
  const properties = schema.properties as Record<string, JsonSchema>;
  for (const [key, description] of Object.entries(descriptions)) {
    const { $ref, ...rest } = properties[key];
    properties[key] = { description, ...rest, ...($ref && { allOf: [{ $ref }] }) };
  }
  const title = `Penumbra problem, format version ${formatVersion}`;
  return { $schema: schema.$schema, title, ...schema, ...rulesOf(problemChoices) };
}
