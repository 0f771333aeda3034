import type { CourseDocument } from "../../../web/tooling/course/documents.ts";
import { readHeader } from "../../../web/tooling/course/headers.ts";
import {
  closesBlock,
  isCheck,
  opensBlock,
  parseMarkdown,
} from "../../../web/tooling/course/markdown.ts";
import { exerciseKinds, exerciseSettings } from "../../../web/tooling/course/questions.ts";

/** A section or an exercise: the numbers that it prints, and the checks that answer for them. */
export interface Passage {
  title: string;
  /** Every number in its text and formulas. */
  printed: number[];
  /** Those that need a check: all but the single digits inside formulas, as in x² or ½. */
  claimed: number[];
  checks: { line: number; code: string }[];
  exercise?: { answer: string; tolerance: number };
}

const NUMBER = /(?<![\d.])\d+(?:\.\d+)?(?:e[+-]?\d+)?/g;
/** The second end of a slider's range follows two dots. */
export const numbersIn = (text: string) =>
  (text.replaceAll("..", " ").match(NUMBER) ?? []).map(Number);

/** Rewrites 3\times10^{-4} as 3e-4, 10^6 as 1e6 and 31\,623 as 31623. */
function plainNumbers(formula: string) {
  return formula
    .replace(/(\d)\\,(?=\d{3})/g, "$1")
    .replace(/\\log_\{10\}|\\ln 10|\\t?frac\d\d/g, " ")
    .replace(
      /(?:([\d.]+)\s*\\times\s*)?(?<![\d.])10\^(?:\{(-?\d+)\}|(\d))/g,
      (_, mantissa = "1", braced, bare) => `${mantissa}e${braced ?? bare}`,
    );
}

function read(token, passage: Passage) {
  if (token.type === "text") {
    const numbers = numbersIn(
      token.content.replace(/(?:lessons?|exercise|figure) [\d.]*\d(?:(?:,| and| to) \d+)*/gi, ""),
    );
    passage.printed.push(...numbers);
    passage.claimed.push(...numbers.filter((value) => value > 2 || !Number.isInteger(value)));
  } else if (token.type.startsWith("math_")) {
    const numbers = numbersIn(plainNumbers(token.content));
    passage.printed.push(...numbers);
    passage.claimed.push(...numbers.filter((value) => value > 9 || !Number.isInteger(value)));
  } else if (isCheck(token)) {
    passage.checks.push({ line: token.map[0] + 1, code: token.content });
  }
  for (const child of token.children ?? []) read(child, passage);
}

const emptyPassage = (title: string): Passage => ({ title, printed: [], claimed: [], checks: [] });

export function passagesOf(document: CourseDocument): Passage[] {
  let section = emptyPassage("opening");
  const passages = [section];
  let exercises = 0;
  /** The passage of each block that is open. */
  const open: Passage[] = [];
  const tokens = parseMarkdown([document.summary, ...document.aims].join("\n\n")).concat(
    parseMarkdown(document.body),
  );
  for (const [index, token] of tokens.entries()) {
    if (token.type === "heading_open" && token.tag === "h2") {
      section = emptyPassage(tokens[index + 1].content);
      passages.push(section);
    } else if (opensBlock(token) && exerciseKinds.includes(readHeader(token.info).kind)) {
      const header = readHeader(token.info);
      const exercise = header.kind === "exercise" ? exerciseSettings(header) : undefined;
      open.push({ ...emptyPassage(`exercise ${++exercises}`), exercise });
      passages.push(open.at(-1));
    } else if (opensBlock(token)) {
      open.push(open.at(-1) ?? section);
    } else if (closesBlock(token)) {
      open.pop();
    } else {
      read(token, open.at(-1) ?? section);
    }
  }
  return passages;
}

/** The numbers that the lesson's figures, controls and goals are given. */
function settingsOf({ body }: CourseDocument) {
  const settings =
    body.match(/^:{3,} *figure .*|\]\((?:set|slider|goal):[^)]*\)|^```yaml scene[^`]*/gm) ?? [];
  return settings.flatMap(numbersIn);
}

/** A number must be a setting of a figure, or an input or a result of its own passage's checks. */
export function unconfirmedNumbers(document: CourseDocument): string[] {
  const settings = settingsOf(document);
  return passagesOf(document).flatMap(({ title, claimed, checks, exercise }) => {
    const code = checks.map(({ code }) => code.replace(/\/\/.*/g, "")).join("\n");
    const known = exercise ? numbersIn(exercise.answer) : settings;
    const confirmed = new Set([...known, ...numbersIn(code)]);
    return [...new Set(claimed)]
      .filter((value) => !confirmed.has(value))
      .map((value) => `${title}: ${value}`);
  });
}
