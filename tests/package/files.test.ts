import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { limits, PenumbraError, readOutline, readProblem } from "../../wasm/src/index.ts";

const points = Array.from({ length: 24 }, (_, i) =>
  [0.5 + 2 * Math.cos((i * Math.PI) / 12), Math.sin((i * Math.PI) / 12)].map(
    (value) => Number(value.toFixed(4)) + 0,
  ),
);

/** The points as lines. `row` gets each coordinate as text. */
function rows(row, spell = (value) => value.toFixed(4)) {
  return points.map(([x, y], i) => `${row(spell(x), spell(y), i)}\n`).join("");
}
const csv = rows((x, y) => `${x},${y}`);
const spaced = rows((x, y) => `${x} ${y}`);
const comma = (value) => value.toFixed(4).replace(".", ",");
const fortran = (value) => value.toExponential(6).replace("e", "D");
const utf16 = (text) => Buffer.from(text, "utf16le");

const forms = {
  commas: csv,
  "commas and spaces": rows((x, y) => ` ${x} ,  ${y} `),
  tabs: rows((x, y) => `${x}\t${y}`),
  semicolons: rows((x, y) => `${x};${y}`),
  "aligned columns": rows((x, y) => `${x.padStart(12)}${y.padStart(12)}`),
  "tabs and spaces mixed": rows((x, y, i) => `${x}${i % 3 ? " " : "\t"}${y}`),
  "no-break spaces": rows((x, y) => `${x}\u00a0${y}`),
  "decimal commas and semicolons": rows((x, y) => `${x};${y}`, comma),
  "decimal commas and tabs": rows((x, y) => `${x}\t${y}`, comma),
  "decimal commas and spaces": rows((x, y) => `${x} ${y}`, comma),
  "decimal commas in quotes": rows((x, y) => `"${x}","${y}"`, comma),
  "decimal commas before a comma and a space": rows((x, y) => `${x}, ${y}`, comma),
  "shortest decimal commas": rows(
    (x, y) => `${x};${y}`,
    (value) => `${value}`.replace(".", ","),
  ),
  "Fortran's exponents": rows((x, y) => `  ${x}  ${y}`, fortran),
  "Fortran's fixed widths": rows((x, y) => x.padStart(12) + y.padStart(12), fortran),
  "no leading zeros, and plus signs": csv.replace(/(?<![\d-])0\./g, "+.").replaceAll("-0.", "-."),
  "typographic minus signs": csv.replaceAll("-", "−"),
  "accountants' negatives": csv.replace(/-([\d.]+)/g, "($1)"),
  "a header": `x,y\n${csv}`,
  "y before x": `Y,X\n${rows((x, y) => `${y},${x}`)}`,
  "y before x with units": `y (mm)  x (mm)\n${rows((x, y) => `${y} ${x}`)}`,
  "y before x in NumPy's comment": `# y, x\n${rows((x, y) => `${y} ${x}`)}`,
  "y before x with longer names": `pos_y;xCoord\n${rows((x, y) => `${y};${x}`)}`,
  "y before x above a row of units": `y,x\nmm,mm\n${rows((x, y) => `${y},${x}`)}`,
  "y before x with an extra column unnamed": `y x\n${rows((x, y) => `${y} ${x} 7`)}`,
  "y before x, after R's row names": `"y" "x"\n${rows((x, y, i) => `"${i + 1}" ${y} ${x}`)}`,
  "x and y among other columns": `id,x_err,y,note,x\n${rows((x, y, i) => `${i},0.${i % 7},${y},"a, b",${x}`)}`,
  "a line break in a note": `x,y,note\n${rows((x, y, i) => `${x},${y},${i === 3 ? '"two\nlines"' : ""}`)}`,
  "a title with numbers": `Ellipse 2 1\n${spaced}`,
  "an aerofoil's title": `NACA 0012\n${spaced}`,
  "a title that mentions y and x": `y vs x\n${spaced}`,
  "export details": `Points,24\nScale,1.0\n1,2\n\nx,y\n${csv}`,
  "a count of points": `24\n${spaced}`,
  "counts in words": `24 points\n${spaced}Total: 24\n`,
  "the table's size": `24 2\n${spaced}END\n`,
  comments: `% a\n! b\n// c\n${rows((x, y, i) => `${x} ${y}${i % 5 ? "" : " # 1 2\n#3 4"}`)}`,
  "empty rows": `\n,\n${rows((x, y, i) => `${x},${y}${i % 5 ? "" : "\n\n , "}`)},,\n`,
  "row numbers": rows((x, y, i) => `${i + 1} ${x} ${y}`),
  "a parameter and a constant z": rows((x, y, i) => `${i / 4},${x},${y},0`),
  "a third column": rows((x, y, i) => `${x},${y},${(i * 7) % 5}`),
  "point names with marks of comments": rows((x, y, i) => `${i};No #${i} %;${x};${y}`),
  "point names": rows((x, y, i) => `P${i};${x};${y}`),
  "pandas's numbered header": `0,1\n${csv}`,
  "pandas's numbered header and index": `,0,1\n${rows((x, y, i) => `${i},${x},${y}`)}`,
  "MATLAB's rows": `p = [\n${rows((x, y) => `${x} ${y};`)}];\n`,
  "Python's tuples": rows((x, y) => `(${x}, ${y}),`),
  "one row of x and one of y": [0, 1].map((axis) => points.map((p) => p[axis])).join("\n"),
  JSON: JSON.stringify(points),
  "a problem's JSON": JSON.stringify({ shape: { type: "points", points }, k: 1 }, null, 1),
  "a Markdown fence": `\`\`\`csv\n${csv}\`\`\``,
  "Windows line ends": csv.replaceAll("\n", "\r\n"),
  "old Mac line ends": csv.replaceAll("\n", "\r"),
  "a byte-order mark": Buffer.from(`\uFEFF${csv}`),
  "UTF-16": utf16(`\uFEFFx\ty\r\n${rows((x, y) => `${x}\t${y}`)}`),
  "UTF-16, big-endian": utf16(`\uFEFF${csv}`).swap16(),
  "UTF-16 without a mark": utf16(csv),
  "Windows-1252": Buffer.from(`H\xf6he y (\xb5m),x\n${rows((x, y) => `${y},${x}`)}`, "latin1"),
  "Windows-1252 dashes": Buffer.from(csv.replaceAll("-", "\x96"), "latin1"),
  "a title in Shift JIS": Buffer.from(`\x91\xc8\x89\x7e\x83\x7c\n${csv}`, "latin1"),
  "a Blob": new Blob([csv]),
  "an ArrayBuffer": new TextEncoder().encode(csv).buffer,
};

const withLine = (number, text, table = csv) =>
  table
    .split("\n")
    .with(number - 1, text)
    .join("\n");

const faults = [
  [withLine(5, "1.5,abc"), /Line 5: y \(column 2\) is "abc"/],
  [withLine(5, "1.5"), /Line 5: y \(column 2\) is missing/],
  [withLine(5, "second part"), /Line 5: x/],
  [withLine(5, "#N/A,0.5"), /Line 5: x \(column 1\) is "#N\/A"/],
  [withLine(5, "1e999,0"), /Line 5: "1e999" is too large/],
  [withLine(1, "NaN,0.0000"), /Line 1: x/],
  [withLine(1, "2.5O00,0.0000"), /Line 1: x/],
  ["about 70,40\n60,50\n50,40\n60,30\n", /Line 1: x/],
  ["x,y\n?,40\n60,50\n50,40\n60,30\n", /Line 2: x/],
  ["7.000;4.000\n6.956;4.311\n6.827;4.610\n", /Line 1: "7.000" is ambiguous/],
  ['"7,000","4,000"\n"6,956","4,311"\n"6,827","4,610"\n', /Line 1: "7,000" is ambiguous/],
  ["x,y\n1,0\n0,one\n", /Line 3: y/],
  ["1,0\n0,1\none,0\n", /Line 3: x/],
  ["1,nought\n0,1\n-1,0\n", /Line 1: y/],
  [withLine(24, "2.4319,"), /Line 24: y/],
  [withLine(24, "2.43"), /Line 24: y/],
  [withLine(3, "1,5 0,5", spaced), /Line 3: "1,5" is ambiguous/],
  [withLine(3, "1,500 0.5", spaced), /Line 3: "1,500" is ambiguous/],
  [rows((x, y) => `${x},${y}`, comma), /Line 1: .* commas may be decimal marks/],
  [`x,y\n${rows((x, y) => `${x},${y}`, comma)}`, /Line 2: .* commas may be decimal marks/],
  ["950\t980\n1,020\t990\n1,010\t1,050\n", /Line 2: "1,020" is ambiguous/],
  [`x1,y1,x2,y2\n${rows((x, y) => `${x},${y},${x},${y}`)}`, /Line 1: .* several columns/],
  [`Point No. y x\n${rows((x, y, i) => `${i} ${y} ${x}`)}`, /Line 1: .* does not line up/],
  [`x,y,z\n${rows((x, y) => `${x},,${y}`)}`, /Line 1: .* numbers in both x and y/],
  [rows((x) => x), /No line holds two numbers/],
  ["[[0, 1], [2]]", /Point 2 is \[2\]/],
  [" \n", /empty/],
  [Buffer.from(`PK\x03\x04\x14\0${csv}`), /export it as CSV/],
  [42, /file is 42; it must be text, bytes or a Blob/],
];

describe("outlines", () => {
  test.each(Object.keys(forms))("with %s", async (name) => {
    expect(await readOutline(forms[name])).toEqual(points);
  });

  test("keep a first point that only looks like a header", async () => {
    const circle = points.map(([x, y]) => [y, (x - 0.5) / 2]);
    expect(await readOutline(circle.join("\n"))).toEqual(circle);
  });

  test("take thousands separators where the file shows what they are", async () => {
    const expected = [
      [1234.5, 980],
      [1002, 2.25],
      [-3000, 0],
    ];
    expect(await readOutline('"1,234.5",980\n"1,002",2.25\n"-3,000",0')).toEqual(expected);
    expect(await readOutline("1.234,5;980\n1.002;2,25\n-3.000;0")).toEqual(expected);
    expect(await readOutline("1 234,5;980\n1 002;2,25\n-3 000;0")).toEqual(expected);
  });

  test.each(faults)("with fault %# are refused with the line and cause", async (file, message) => {
    await expect(readOutline(file)).rejects.toMatchObject({
      code: "invalid-input",
      message: expect.stringMatching(message),
    });
  });

  test("are read up to the limits and refused beyond them", async () => {
    const most = limits.maxOutlinePoints;
    expect(await readOutline(`x y\n${"1.5 2.5\n".repeat(most)}`)).toHaveLength(most);
    for (const file of ["1 2\n".repeat(most + 1), new Uint8Array(limits.maxFileBytes + 1)]) {
      await expect(readOutline(file)).rejects.toMatchObject({ code: "too-large" });
    }
  });
});

describe("problems", () => {
  const problem = { shape: { type: "ellipse", a: 2, b: 1 }, k: 20.5 };
  const text = JSON.stringify(problem, null, 2);

  test.each([
    ["a byte-order mark", Buffer.from(`\uFEFF${text}`)],
    ["UTF-16", utf16(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
    ["UTF-16, big-endian, without a mark", utf16(text).swap16()],
    ["a comment in a code page", Buffer.from(`// \xb5m\r${text}`, "latin1")],
    ["a trailing comma", text.replace("20.5", "20.5,")],
    ["a saved solution around them", JSON.stringify({ formatVersion: 1, problem, dofs: 3 })],
  ])("with %s", async (_, file) => {
    expect(await readProblem(file)).toEqual(problem);
  });

  test.each([
    [text.replace("20.5", "NaN"), /Line 7, column 8: "NaN"/],
    [text.replace("20.5", "20,5"), /Line 7, column 11: .* Decimals take a point/],
    [text.replace('"k"', "“k”"), /Line 7, .* straight double quotes/],
    [text.replace('"b"', '"a"'), /Line 5, .* "a" is given twice/],
    [text.slice(0, -2), /Line 7, .* end of the file/],
    [text.replace('"k"', '"__proto__"'), /"__proto__" is not a key/],
    ["[".repeat(1e5), /nested too deeply/],
    [JSON.stringify({ formatVersion: 3, problem }), /formatVersion is 3/],
  ])("with fault %# are refused with the place", async (file, message) => {
    await expect(readProblem(file)).rejects.toThrow(message);
  });
});

describe("damaged files", () => {
  const pieces = [..."\n\r\t ,;.\"'#-+eD0159xy[](){}:|\0\uFEFF", "NaN", "1e400", "\n\n", ""];
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...pieces));
  const damaged = (texts) =>
    fc.tuple(fc.constantFrom(...texts), fc.array(edit, { maxLength: 12 })).map(([whole, edits]) =>
      edits.reduce((text, [place, cut, piece]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + piece + text.slice(at + cut);
      }, whole),
    );
  const texts = Object.values(forms).filter((form) => typeof form === "string");
  const noise = fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    fc.string({ unit: fc.constantFrom(...pieces), maxLength: 40, size: "max" }),
  );

  const refusedOr = (read, check) => async (file) => {
    const outcome = await read(file).catch((error) => error);
    if (!(outcome instanceof Error)) return void check(outcome);
    expect(outcome).toBeInstanceOf(PenumbraError);
    expect(outcome.code).not.toBe("internal");
    expect(outcome.message).not.toMatch(/undefined|column NaN/);
  };

  test("give finite points or a PenumbraError", async () => {
    const isFinitePair = (point) => point.length === 2 && point.every(Number.isFinite);
    const judge = vi.fn((found) => expect(found.every(isFinitePair)).toBe(true));
    const files = fc.oneof(damaged(texts), noise);
    await fc.assert(fc.asyncProperty(files, refusedOr(readOutline, judge)), {
      seed: 1,
      numRuns: 2000,
    });
    expect(judge.mock.calls.length, "files that were read").toBeGreaterThan(100);
  });

  test("give a problem or a PenumbraError", async () => {
    const judge = vi.fn(({ k }) => expect(k).toBeGreaterThan(0));
    const check = refusedOr(readProblem, judge);
    const files = fc.oneof(damaged([forms["a problem's JSON"]]), noise);
    await fc.assert(fc.asyncProperty(files, check), { seed: 1, numRuns: 1000 });
    expect(judge.mock.calls.length, "files that were read").toBeGreaterThan(20);
  });

  test.each([...' \t,;"(1#\r', "1 ", '",', '"\n', "1.", "x ", "-1.0"])(
    "end at once when they repeat %j",
    async (piece) => {
      // A pattern that backtracked would take hours on this, and so meet the test's timeout.
      const long = piece.repeat(5e5 / piece.length);
      const check = refusedOr(readOutline, (found) => expect(found.length).toBeGreaterThan(0));
      await check(`${long}a\n${csv}`);
      await check(`${csv}1${long}a`);
    },
  );
});
