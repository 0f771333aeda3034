/** Reads a student's answer and marks it. */

const DECIMAL = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const ANSWER = new RegExp(`^(${DECIMAL})(?:/(${DECIMAL}))?$`);

/** Every way to read the text: "1,250" has a decimal comma to some and a separator to others. */
export function readAnswer(text: string): number[] {
  const plain = text
    .toLowerCase()
    .replace(/\s/g, "")
    .replace(/[−–]/g, "-")
    .replace(/^10\^/, "1*10^")
    .replace(/[x×*·]10\^[({]?([+-]?\d+)[)}]?/, "e$1");
  const readings = [plain.replaceAll(",", "."), plain.replace(/,(?=\d{3}(?!\d))/g, "")];
  return readings
    .map((reading) => ANSWER.exec(reading))
    .map((match) => (match ? Number(match[1]) / Number(match[2] ?? 1) : Number.NaN))
    .filter(Number.isFinite);
}

export type Mark = "right" | "close" | "wrong" | "unreadable";

/** `tolerance` is relative, or absolute when the answer is 0. */
export function mark(text: string, answer: number, tolerance: number): Mark {
  const readings = readAnswer(text);
  if (readings.length === 0) return "unreadable";
  const distance = Math.min(...readings.map((value) => Math.abs(value - answer)));
  const allowed = tolerance * (Math.abs(answer) || 1);
  if (distance <= allowed) return "right";
  return distance <= 5 * allowed ? "close" : "wrong";
}
