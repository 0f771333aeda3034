import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { farField, surfaceField } from "../../wasm/src/index.ts";
import { command, output, readJson, root, run, scratchFolder, start } from "./support.ts";

const folder = scratchFolder();
const words = (line) => [process.execPath, command, ...line.split(" ").filter(Boolean)];
const penumbra = (line, input?) => run(words(line), { cwd: folder, input });
const json = async (line, input?) => JSON.parse(await output(words(line), { cwd: folder, input }));
const write = (name, content) => writeFileSync(join(folder, name), content);

const reference = readJson(root, "tests/data/reference/ellipse-k50.json");
write("problem.json", JSON.stringify(reference.problem));
const circle = "solve --shape circle --k 5";

function expectClose(values, exact, bound) {
  expect(values.re).toHaveLength(exact.re.length);
  const errors = exact.re.map((re, j) => Math.hypot(values.re[j] - re, values.im[j] - exact.im[j]));
  const moduli = exact.re.map((re, j) => Math.hypot(re, exact.im[j]));
  expect(Math.max(...errors) / Math.max(...moduli)).toBeLessThan(bound);
}

function parseCsv(text) {
  const [header, ...rows] = text.trimEnd().split("\n");
  return { header, rows: rows.map((row) => row.split(",").map(Number)) };
}

describe("solve", () => {
  test("gives the reference's current and fields, and a solution that the API reads", async () => {
    const { current, farField: far, nearField: near } = reference;
    write("where.txt", near.x.map((x, j) => `${x} ${near.y[j]}\n`).join(""));
    const result = await json(
      `solve problem.json --tolerance 1e-9 --current ${current.t} --far-field ${far.anglesDeg} --near-field where.txt --measure-error`,
    );
    expectClose(result.surfaceCurrent, current, 1e-8);
    expectClose(result.farField, far, 1e-8);
    expectClose(result.nearField, near, 1e-8);
    expect(result.surfaceCurrent.x[7]).toBeCloseTo(2 * Math.cos(current.t[7]), 12);
    expect(result.measuredError.global).toBeLessThan(1e-9);
    expectClose(await farField(result, far.anglesDeg), far, 1e-8);
  });

  test("takes the same problem from flags, a file and standard input", async () => {
    const flags = `--shape ellipse --a 2 --b 1 --k 50 --incidence ${reference.problem.incidenceDeg}`;
    const fromFlags = await json(`solve ${flags}`);
    const other = JSON.stringify({ ...reference.problem, shape: { type: "ellipse", a: 9, b: 1 } });
    expect(fromFlags).toMatchObject({ problem: reference.problem, converged: true });
    expect(await json("solve", Buffer.from(JSON.stringify(fromFlags), "utf16le"))).toEqual(
      fromFlags,
    );
    expect(await json("solve - --a 2", other)).toEqual(fromFlags);
  });

  test("gives the ellipse's far field from 200 unevenly spaced points, clockwise", async () => {
    const rows = Array.from({ length: 200 }, (_, j) => {
      const t = -(j * Math.PI) / 100 + 0.5 * Math.sin((j * Math.PI) / 100 + 1);
      return `${Math.sin(t).toFixed(12)};${(2 * Math.cos(t)).toFixed(12)}\r\n`.replaceAll(".", ",");
    });
    const result = await json(
      `solve problem.json --points - --far-field ${reference.farField.anglesDeg}`,
      `Y;X\r\n${rows.join("")}`,
    );
    expectClose(result.farField, reference.farField, 1e-6);
    expect(result.fit.maxDistance).toBeLessThan(1e-11);
    expect(result.warnings).toEqual([]);
  });

  test("writes CSV of bare numbers under one comment, and warnings elsewhere", async () => {
    write("square.csv", "1,1\n-1,1\n-1,-1\n1,-1\n");
    const { status, stdout, stderr } = await penumbra(
      "solve --points square.csv --k 1 --tolerance 1e-2 --far-field 4 --format csv",
    );
    const { header, rows } = parseCsv(stdout);
    expect(status).toBe(0);
    expect(stderr).toMatch(/^warning: The outline has 4 corners/);
    expect(header).toBe("# anglesDeg,re,im,scatteringWidth");
    expect(rows.map(([angle]) => angle)).toEqual([0, 90, 180, 270]);
    for (const [, re, im, width] of rows) {
      expect(width).toBeCloseTo(2 * Math.PI * (re * re + im * im), 10);
    }
  });

  test("lays a near-field grid out by rows, in the format that the file's name implies", async () => {
    const result = await penumbra(`${circle} --near-field -2:2:3,0:3:2 --header plain -o u.CSV`);
    const { header, rows } = parseCsv(readFileSync(join(folder, "u.CSV"), "utf8"));
    expect(result).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(header).toBe("x,y,re,im");
    expect(rows.map(([x, y]) => `${x},${y}`).join(" ")).toBe("-2,0 0,0 2,0 -2,3 0,3 2,3");
    expect(rows[1]).toEqual([0, 0, 0, 0]);
  });

  test("still prints its best, with status 3, when the tolerance is not met", async () => {
    const { status, stdout, stderr } = await penumbra("solve --shape kite --k 3 --tolerance 1e-17");
    expect(status).toBe(3);
    expect(JSON.parse(stdout).converged).toBe(false);
    expect(stderr).toMatch(/^warning: /);
  });
});

const scene = readJson(root, "tests/data/scenes/scene-barrier-on-ground.json");
write("barrier.json", JSON.stringify(scene.problem));
const receivers = scene.nearField.x.map((x, j) => `${x},${scene.nearField.y[j]}`).join(";");

describe("solve a scene", () => {
  test("from flags alone", async () => {
    const flags = "--path M0,0V3 --material hard --ground hard,y=0 --source -5,0.5 --frequency 500";
    const result = await json(
      `solve ${flags} --speed 343 --near-field ${receivers} --insertion-loss`,
    );
    expectClose(result.nearField, scene.nearField, 1e-5);
    expect(result.nearField.insertionLossDb).toHaveLength(scene.nearField.x.length);
  });

  test("with an unbounded error that still compares as one", async () => {
    const flags = "--shape circle --source -1.5,0 -k 1000 --near-field 1.5,0.1;0,0";
    const bounds = {
      errorDb: [Number.MAX_VALUE, 0],
      floorDb: [expect.any(Number), -Number.MAX_VALUE],
    };
    expect((await json(`solve ${flags} --insertion-loss`)).nearField).toMatchObject(bounds);
    expect((await json(`sweep ${flags}`))[0].receivers).toMatchObject(bounds);
    const { stdout } = await penumbra(`solve ${flags} --insertion-loss --format csv`);
    const { header, rows } = parseCsv(stdout);
    expect(header).toBe("# x,y,re,im,levelDb,phaseDeg,insertionLossDb,errorDb,floorDb");
    expect(rows.map((row) => row[7])).toEqual([Infinity, 0]);
  });

  test("with a warning for a cross-section that falls short", async () => {
    const line = "solve --shape circle -k 3 --material index=1.00000000000001 --cross-sections";
    expect((await penumbra(line)).stderr).toMatch(/^warning: The scattering cross-section/);
  });

  test("with flags in place of the file's keys for the same thing", async () => {
    const flags =
      "--shape kite -k 1 --incidence 5 --ground none --material index=1.5+1e-1i,density=2";
    const { problem, crossSections } = await json(`solve barrier.json ${flags} --cross-sections`);
    const material = { index: { re: 1.5, im: 0.1 }, density: 2 };
    const defaults = { method: "auto", tolerance: 1e-6, equation: "cfie" };
    expect(problem).toEqual({
      shape: { type: "kite" },
      k: 1,
      incidenceDeg: 5,
      material,
      ...defaults,
    });
    expect(crossSections.absorption).toBeGreaterThan(0.1);
  });

  test("from a drawing, with several sources", async () => {
    const drawing = '<svg><circle r="1"/><rect x="3" y="0" width="1" height="1"/></svg>';
    const sources = '--source plane=30,amplitude=-i --source {"type":"point","at":[0,5]}';
    const result = await json(
      `solve --geometry - --material hard -k 1 ${sources} --surface-field 3 --obstacle 1`,
      drawing,
    );
    expect(result.problem.sources).toEqual([
      { type: "plane", incidenceDeg: 30, amplitude: { re: 0, im: -1 } },
      { type: "point", at: [0, 5] },
    ]);
    const { t, x } = result.surfaceField;
    expect(Math.min(...x)).toBeGreaterThan(2.99);
    expectClose(result.surfaceField, await surfaceField(result, t, { obstacle: 1 }), 1e-14);
  });
});

describe("sweep", () => {
  test("writes a row for each frequency and receiver, and leaves out what is refused", async () => {
    const line = `sweep barrier.json --frequency 1e12,500 --near-field ${receivers} --format csv`;
    const { status, stdout, stderr } = await penumbra(line);
    const { header, rows } = parseCsv(stdout);
    expect(header).toBe(
      "# k,frequency,x,y,re,im,levelDb,phaseDeg,insertionLossDb,estimatedGlobal,errorDb,floorDb",
    );
    const field = { re: rows.map((row) => row[4]), im: rows.map((row) => row[5]) };
    expectClose(field, scene.nearField, 1e-5);
    expect(stderr).toMatch(/^warning: frequency = 1000000000000: left out: /);
    expect(status).toBe(3);
  });

  test("writes JSON of plain lists", async () => {
    const results = await json("sweep --shape circle --k 1:100:3:log --far-field 0,180");
    expect(results.map(({ k }) => k)).toEqual([1, 10, 100]);
    expect(results[2].farField.scatteringWidth[1]).toBeCloseTo(Math.PI, 2);
    expect(results[2].nearField).toEqual({ re: [], im: [] });
  });
});

test("pulse writes a trace for each receiver", async () => {
  const { times, values } = readJson(root, "tests/data/scenes/pulse-hard-circle.json").pulse;
  const flags = "--shape circle --material hard --k 8 --method series --near-field -3,0;2,0.5";
  const line = `pulse ${flags} --times ${times[20]},${times[70]}`;
  const traces = values.map((trace) => [trace[20], trace[70]].map((u) => expect.closeTo(u, 3)));
  expect(await json(line)).toMatchObject({ converged: true, x: [-3, 2], values: traces });
  expect(parseCsv((await penumbra(`${line} --format csv`)).stdout)).toEqual({
    header: "# time,u0,u1",
    rows: [20, 70].map((j, row) => [times[j], traces[0][row], traces[1][row]]),
  });
});

describe("study", () => {
  test("measures every case", async () => {
    const line = "study --shape circle --k 50,100 --degrees 4,12 --methods creeping --format csv";
    const { header, rows } = parseCsv((await penumbra(line)).stdout);
    expect(header).toMatch(/^# k,degree,dofs,global,shadow,/);
    expect(rows.map(([k, degree]) => `${k}/${degree}`).join(" ")).toBe("50/4 50/12 100/4 100/12");
    expect(rows[1][3]).toBeLessThan(rows[0][3] / 100);
  });

  test("writes a label as text, never as a formula", async () => {
    const methods = [{ method: "creeping", label: "=1+1" }];
    const plan = JSON.stringify({ shape: { type: "circle" }, k: [50], degrees: [4], methods });
    expect((await penumbra("study - --format csv", plan)).stdout).toContain(",'=1+1,series");
    expect(await json("study -", plan)).toMatchObject([{ label: "=1+1" }]);
  });

  test("starts from a problem file", async () => {
    const problem = { shape: { type: "circle" }, k: 20, method: "algebraic", levels: 1, degree: 9 };
    const results = await json("study - --degree 3", JSON.stringify(problem));
    expect(results).toMatchObject([{ method: "algebraic", k: 20, dofs: 16, reference: "series" }]);
  });
});

describe("the command", () => {
  test("has a version and help", async () => {
    const { version } = readJson(root, "package.json");
    expect(await penumbra("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
    expect(await output(words("--help"))).toMatch(/solve[\s\S]*study[\s\S]*serve/);
  });

  test.each([
    ["", /Usage/],
    ["solve", /No shape is given/],
    ["solve --shape ellipse --a 2 -k 1", /shape.b is missing.* Give it with --b/],
    [`${circle} --far-field 22.5`, /write 22.5,/],
    ["solve missing.json", /missing.json: .*no such file/],
    ["solve --shape elipse --k 1", /nearest is "ellipse"/],
    ["solve --shape circle --k 1,5", /--k .*'1,5'.*finite number/],
    ["solve --shape circle --k 1e9", /k = 1e\+09|k is 1e\+09/],
    ["solve --points problem.json --k 1", /problem.json: The JSON holds no outline/],
    [`${circle} --tolerence 1e-3`, /Did you mean --tolerance/],
    [`${circle} --near-field 0:1:4000,0:1:4000`, /16000000 points.* limit of 4194304/],
    [`${circle} --current 4 --far-field 4 --format csv`, /one table/],
    [`${circle} -o nowhere/u.json`, /cannot be written: no such file/],
    [`${circle} --frequency 500 --speed 343`, /k and frequency are both given/],
    ["solve --shape circle --frequency 500", /Give it with --speed/],
    [`${circle} --material impedance=4,3`, /--material.*impedance=4\+3i/],
    [`${circle} --source 3`, /--source.*X,Y for a point source/],
    [`${circle} --current 4 --obstacle 1`, /obstacle is 1/],
    [`${circle} --geometry problem.json`, /--geometry and --shape both/],
    ["sweep --shape circle --k 1e9,2e9", /k is 1e\+09/],
    ["pulse --shape circle --k 1 --times 0,1", /--near-field/],
    ["serve --port 70000", /1 to 65535/],
  ])("refuses %j with status 2", async (line, message) => {
    const expected = { status: 2, stdout: "", stderr: expect.stringMatching(message) };
    expect(await penumbra(line)).toEqual(expected);
  });

  test("stops reading standard input at the limit", async () => {
    const { child, ended } = start(words("solve -"));
    child.stdin.write(Buffer.alloc(21e6, " "));
    expect(await ended).toMatchObject({ status: 2, stderr: expect.stringContaining("20 MB") });
  });

  test("writes long output whole, and nothing else", async () => {
    const { status, stdout, stderr } = await penumbra(`${circle} --far-field 50000`);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(JSON.parse(stdout).farField.scatteringWidth).toHaveLength(50000);
  });

  test("ends quietly when its reader does", async () => {
    const { child, ended } = start(words(`${circle} --far-field 50000 --format csv`));
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
  });

  test("keeps the old file, and leaves no other, when Ctrl-C comes while it writes", async () => {
    mkdirSync(join(folder, "out"));
    write("out/u.csv", "old");
    const { child, ended } = start(words(`${circle} --current 400000 -o out/u.csv`), {
      cwd: folder,
    });
    const files = () => readdirSync(join(folder, "out"));
    await expect.poll(files, { interval: 5, timeout: 100_000 }).toHaveLength(2);
    child.kill("SIGINT");
    expect(await ended).toEqual({ status: 130, stdout: "", stderr: "" });
    expect(files()).toEqual(["u.csv"]);
    expect(readFileSync(join(folder, "out/u.csv"), "utf8")).toBe("old");
  });

  test("writes through a link", async () => {
    write("target.json", "old");
    symlinkSync("target.json", join(folder, "link.json"));
    await penumbra(`${circle} -o link.json`);
    expect(readJson(folder, "target.json").problem.k).toBe(5);
  });

  // util-linux's `script` provides the terminal.
  test.runIf(process.platform === "linux" && existsSync("/usr/bin/script"))(
    "shows progress on a terminal, until Ctrl-C",
    async () => {
      const slow = "solve --shape kite --k 2000 --method algebraic-cov --quadrature trapezoidal";
      const line = `exec '${process.execPath}' '${command}' ${slow}`;
      const { child, printed, ended } = start(["script", "-qec", line, "/dev/null"], {
        env: { TERM: "xterm" },
      });
      await expect.poll(() => printed.stdout, { timeout: 100_000 }).toMatch(/ \d+%/);
      child.stdin.write("\x03");
      const { status, stdout } = await ended;
      expect(status).toBe(130);
      expect(stdout.endsWith("\r\x1b[K")).toBe(true);
    },
  );
});
