// The releases whose files and programs every later one must accept. See data/README.md.
import { readFileSync } from "node:fs";

const linksIn = (file) =>
  JSON.parse(readFileSync(new URL(`data/links/${file}`, import.meta.url), "utf8"));

export const releases = [
  {
    name: "format-1",
    ...linksIn("version-1.json"),
    typedPrograms: ["program.ts", "extending.ts"],
    runPrograms: [],
    tablesMayWiden: false,
  },
  {
    name: "format-2",
    ...linksIn("version-1-scenes.json"),
    typedPrograms: ["program.ts"],
    runPrograms: ["program.ts"],
    tablesMayWiden: true,
  },
];
