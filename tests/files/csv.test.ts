import { describe, expect, test } from "vitest";
import { csvChunks } from "../../wasm/src/csv.ts";
import { csvOf } from "../../web/lab/export/files.ts";

const written = (table, header) => [...csvChunks(table, header)].join("");

describe.each([
  ["the command", async (table) => written(table, "plain")],
  ["the page", (table) => csvOf(table).text()],
])("a table of %s", (_, textOf) => {
  test.each([
    ["=1+1", "'=1+1"],
    ["+1", "'+1"],
    ["-1+1", "'-1+1"],
    ["@SUM(A1)", "'@SUM(A1)"],
    ["  =1+1", "'  =1+1"],
    ["\u00a0=1+1", "'\u00a0=1+1"],
    ["\tA1", `"'\tA1"`],
    [" \rA1", `"' \rA1"`],
    ["\n=1+1", `"'\n=1+1"`],
    ['=IF(1,"a")', `"'=IF(1,""a"")"`],
    ["a,=1+1", '"a,=1+1"'],
    ["a;=1+1", '"a;=1+1"'],
    ["a\t=1+1", '"a\t=1+1"'],
    ["a\r=1+1", '"a\r=1+1"'],
    ["a\n=1+1", '"a\n=1+1"'],
    ["run #2", '"run #2"'],
    ["trig-cov", "trig-cov"],
    ["", ""],
  ])("has the text %j as %j, in a heading and in a cell", async (text, cell) => {
    expect(await textOf({ k: [1], [text]: [text] })).toBe(`k,${cell}\n1,${cell}\n`);
  });

  test("keeps negative numbers as numbers", async () => {
    const table = { x: [-1.5, -1e-30], y: Float64Array.of(-2, Number.NEGATIVE_INFINITY) };
    expect(await textOf(table)).toBe("x,y\n-1.5,-2\n-1e-30,-Infinity\n");
  });
});

test("a long table has each row once, under the header that was asked for", () => {
  const row = Array.from({ length: 10_000 }, (_, i) => i);
  expect(written({ row }, "none")).toBe(`${row.join("\n")}\n`);
  expect(written({ row }, "comment")).toBe(`# row\n${row.join("\n")}\n`);
});
