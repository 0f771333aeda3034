/** The page round a document's body. */
import { escapeHtml } from "./context.ts";
import type { CourseDocument } from "./documents.ts";
import { renderInline } from "./markdown.ts";

const CONTENTS = "index.html";
/** What follows the last lesson. */
const CLOSING = "summary.html";
/** Where index.md wants the list of lessons. */
const LESSON_LIST = "<!-- lessons -->";

function lessonList(lessons: CourseDocument[]): string {
  const items = lessons.map(
    ({ page, title, summary }) =>
      `<li><a href="${page}">${renderInline(title)}</a><p>${renderInline(summary)}</p></li>`,
  );
  return `<ol class="lessons">${items.join("\n")}</ol>`;
}

function aims(document: CourseDocument): string {
  if (document.aims.length === 0) return "";
  const items = document.aims.map((aim) => `<li>${renderInline(aim)}</li>`);
  const needs = document.needs && `<p class="needs">It needs ${renderInline(document.needs)}</p>`;
  return `<div class="card aims"><h2 class="card-title">Aims</h2>
<p>After this lesson you should be able to</p><ul>${items.join("")}</ul>${needs}</div>`;
}

function neighbours({ lesson }: CourseDocument, course: CourseDocument[]): string {
  if (!lesson) return "";
  const lessons = course.filter((other) => other.lesson);
  const next = lessons[lesson] ?? course.find(({ page }) => page === CLOSING);
  const link = (other: CourseDocument | undefined, rel: string, label: string): string =>
    other
      ? `<a rel="${rel}" href="${other.page}"><small>${label}</small> ${renderInline(other.title)}</a>`
      : "";
  return `<nav class="neighbours" aria-label="Lessons">
${link(lessons[lesson - 2], "prev", "Previous")}${link(next, "next", "Next")}</nav>`;
}

function footer(course: CourseDocument[]): string {
  const links = course
    .filter(({ lesson, page }) => !lesson && page !== CONTENTS)
    .map(({ page, title }) => `<a href="${page}">${renderInline(title)}</a>`);
  return `<footer><nav aria-label="Course"><a href="${CONTENTS}">All lessons</a>
${links.join("\n")}</nav></footer>`;
}

export function layOut(document: CourseDocument, body: string, course: CourseDocument[]): string {
  const { lesson, page, summary, title } = document;
  const lessons = course.filter((other) => other.lesson);
  const script = body.includes("<penumbra-lab") ? "figures" : "text";
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · Penumbra</title>
<meta name="description" content="${escapeHtml(summary)}">
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="./page/course.css">
<script type="module" src="./page/${script}.ts"></script>
</head>
<body>
<header class="site-header"><a class="site-name" href="../index.html">Penumbra</a>
<nav aria-label="Site"><a href="../index.html">Lab</a>
<a href="${CONTENTS}" aria-current="${page === CONTENTS ? "page" : "true"}">Course</a></nav></header>
<main>
${lesson ? `<p class="eyebrow">Lesson ${lesson} of ${lessons.length}</p>` : ""}
<h1>${renderInline(title)}</h1>
${summary ? `<p class="summary">${renderInline(summary)}</p>` : ""}
${aims(document)}
${body.replace(LESSON_LIST, () => lessonList(lessons))}
${neighbours(document, course)}
</main>
${footer(course)}
</body>
</html>
`;
}
