/** What the library accepts. A test holds these to core/include/penumbra/limits.hpp. */
export const limits = Object.freeze({
  /** The range of k × perimeter / 2π. */
  minWavelengths: 1e-3,
  maxWavelengths: 1e7,
  maxNystromUnknowns: 7000,
  maxGalerkinUnknowns: 2000,
  maxPanelUnknowns: 600_000,
  maxObstacles: 5000,
  /** Of all outlines together. */
  maxCorners: 50_000,
  maxSources: 1000,
  maxDegree: 40,
  maxHarmonic: 512,
  maxOutlinePoints: 100_000,
  maxEvaluationPoints: 4_194_304,
  /** Of a geometry or a problem file. */
  maxFileBytes: 20_000_000,
  /** Lines, arcs and curves in a geometry file, once its blocks and `use` elements are expanded. */
  maxFileSegments: 200_000,
  /** Elements that are visited in that expansion, or steps of a .geo script. */
  maxFileSteps: 1_000_000,
  /** Of groups, blocks, brackets and outlines within each other. */
  maxFileNesting: 100,
  /** Solves in one study or sweep. */
  maxBatchSolves: 10_000,
});
