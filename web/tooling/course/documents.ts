import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";

/** One Markdown file of the course. */
export interface CourseDocument {
  file: string;
  /** The page's name in course/. It omits the file's number, so that links survive reordering. */
  page: string;
  /** The place among the lessons, from 1. Other pages have none. */
  lesson?: number;
  title: string;
  summary: string;
  aims: string[];
  /** What the reader must know already, as the Markdown that follows "It needs". */
  needs: string;
  /** The Markdown, with blank lines in place of the front matter so that line numbers hold. */
  body: string;
}

/** A mistake in a course file, worded for its author. */
export class LessonError extends Error {
  constructor(file: string, line: number, message: string) {
    super(`${file}:${line}: ${message}`);
    this.name = "LessonError";
  }
}

const LESSON_NUMBER = /^\d+[-_ ]/;

export const pageOf = (file: string): string =>
  file.replace(LESSON_NUMBER, "").replace(/\.md$/, ".html");

const blankLines = (text: string): string => text.replace(/[^\n]/g, "");

function readFrontMatter(file: string, yaml: string): Record<string, unknown> {
  try {
    return parse(yaml) ?? {};
  } catch (error) {
    throw new LessonError(file, 1, `the front matter is not YAML: ${(error as Error).message}`);
  }
}

/** The title is the front matter's, or else a heading on the first line of text. */
export function readDocument(file: string, source: string): CourseDocument {
  const text = source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  const [front = "", yaml = ""] = /^---\n([\s\S]*?)\n---(?:\n|$)/.exec(text) ?? [];
  const [heading = "", headingTitle] = /^\s*# +(.+)/.exec(text.slice(front.length)) ?? [];
  const { title = headingTitle, summary = "", aims = [], needs = "" } = readFrontMatter(file, yaml);
  if (!title) throw new LessonError(file, 1, "give the page a title in its front matter");
  if (!Array.isArray(aims) || aims.some((aim) => typeof aim !== "string")) {
    throw new LessonError(file, 1, "aims must be a list of sentences; quote any that has a colon");
  }
  const body = blankLines(front + heading) + text.slice(front.length + heading.length);
  const words = { title: String(title), summary: String(summary), needs: String(needs) };
  return { file, page: pageOf(file), ...words, aims, body };
}

/** Every page, the lessons in order. A file whose name starts with a number is a lesson. */
export function readCourse(folder: string): CourseDocument[] {
  const files = readdirSync(folder)
    .filter((file) => file.endsWith(".md"))
    .sort(new Intl.Collator("en", { numeric: true }).compare);
  const lessons = files.filter((file) => LESSON_NUMBER.test(file));
  return files.map((file) => {
    const twin = files.find((other) => other !== file && pageOf(other) === pageOf(file));
    if (twin) throw new LessonError(file, 1, `${twin} also becomes ${pageOf(file)}; rename one`);
    const document = readDocument(file, readFileSync(join(folder, file), "utf8"));
    return lessons.includes(file) ? { ...document, lesson: lessons.indexOf(file) + 1 } : document;
  });
}
