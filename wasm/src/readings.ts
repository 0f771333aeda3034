import type { ComplexArray, ReceiverReadings } from "./types/results.ts";

function levelsDb({ re, im }: ComplexArray): Float64Array {
  return re.map((part, j) => 20 * Math.log10(Math.hypot(part, im[j])));
}

/** From the field with the obstacles and the field without them. */
export function readingsOf(total: ComplexArray, incident: ComplexArray): ReceiverReadings {
  const levelDb = levelsDb(total);
  return {
    levelDb,
    phaseDeg: total.re.map((re, j) => (Math.atan2(total.im[j], re) * 180) / Math.PI),
    insertionLossDb: levelsDb(incident).map((free, j) =>
      free === levelDb[j] ? 0 : free - levelDb[j],
    ),
  };
}
