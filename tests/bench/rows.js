/** @typedef {{ atLeast?: number, atMost?: number }} Target */
/** @typedef {{ label: string, value: string, note?: string }} Row */
/** @typedef {typeof import("../../wasm/src/index.ts")} Penumbra */
/** @typedef {(penumbra: Penumbra) => Promise<Row[]>} Measure */

/** @param {number} value */
const threeDigits = (value) => `${Number(value.toPrecision(3))}`;

/**
 * @param {string} label
 * @param {number} seconds
 * @param {string} [note]
 * @returns {Row}
 */
export function time(label, seconds, note) {
  const power = Math.max(0, Math.min(3, -Math.floor(Math.log10(seconds) / 3)));
  const unit = ["s", "ms", "µs", "ns"][power];
  return { label, value: `${threeDigits(seconds * 1000 ** power)} ${unit}`, note };
}

/**
 * @param {string} label
 * @param {number} value
 * @param {string} unit
 * @param {Target} [target]
 * @returns {Row}
 */
export function figure(label, value, unit, { atLeast, atMost } = {}) {
  const row = { label, value: `${threeDigits(value)} ${unit}` };
  const verdict = (/** @type {boolean} */ met) => (met ? "met" : "MISSED");
  if (atLeast !== undefined)
    return { ...row, note: `target at least ${atLeast}: ${verdict(value >= atLeast)}` };
  if (atMost !== undefined)
    return { ...row, note: `target at most ${atMost}: ${verdict(value <= atMost)}` };
  return row;
}

/** @param {Row} row */
export function formatRow({ label, value, note = "" }) {
  return `  ${label.padEnd(44)}${value.padStart(10)}   ${note}`.trimEnd();
}
