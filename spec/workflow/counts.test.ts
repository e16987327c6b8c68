import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync } from "node:fs";
import { resolve } from "node:path";
import { format } from "prettier";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { headerFor } from "../../generator/print/header.ts";
import { countSource } from "../../generator/project/tally.ts";
import { gen, ok } from "./run.ts";
import { config, edit, git, read, ROOT, scratch, utf16, write } from "./support.ts";

const countsFile = (kernels) =>
  JSON.stringify({
    format: 1,
    kernels: Object.fromEntries(
      Object.entries(kernels).map(([name, [adds, muls]]) => [name, { adds, muls }]),
    ),
  });

const LOOPS = "conv 600 --filter-length 2 --effort 0 --name long";
const refusal = (cause) => ({ status: 2, err: expect.stringContaining(cause) });

/** One more addition in the first function of a file. */
const dearer = (text) => text.replace(/^ *return y;/m, "y[0] = y[0] + x[0];\n$&");

describe("counts", () => {
  test("come from the code, and not from its comments", async () => {
    scratch();
    await ok("bilinear 2 --out k");
    edit("k/bilinear2.ts", (text) => text.replace("x0 + x1;", "x0 + x1 - 2 * x1;"));
    expect(await ok("counts k/bilinear2.ts")).toMatch(/^D2 +2 +1 +3$/m);
  });

  test.each([
    ["const a = x[i + 2 * s]; y[i + 1] = -a * -K + a / 3;", [1, 2]],
    [
      "const t = x[0] * x[1]; y[0] = t - Math.floor(t / Q) * Q; y[1] = (((t + t) % Q) + Q) % Q;",
      [1, 1],
    ],
    ["y[0] = ring.sub(ring.mul(x[0], x[1]), ring.neg(ring.div(x[0], 2)));", [1, 2]],
    ["let t = x[0]; t += x[1]; y[0] = twice(t) * twice(3);", [2, 1]],
    ["const [a, b] = x; const o = { a }; y[0] = o.a + b;", [1, 0]],
    ["y[0] = (x[0] << 2n) + (x[1] >> 1n);", [1, 2]],
  ])("%s", (body, [adds, muls]) => {
    const source = `/** 9 additions, 5 multiplications. */ export function f(x, y) { ${body} } function twice(a) { return a + a; }`;
    expect(countSource(source).get("f")).toEqual({ adds, muls });
  });

  test.each([
    "export function f(x, y) { for (;false;); y[0] = x[0] + x[1]; }",
    "export function f(x, y) { x.forEach((a, i) => (y[i] = a + a)); }",
    "export function f(x, y) { y[0] = Math.imul(x[0], x[1]); }",
    "export function f(x, y) { f(x, y); }",
    "export function f(x, y) {} export const g = (x) => x[0] + x[1];",
    "export function f(x, y) {} f = (x) => x[0] + x[1];",
  ])("are not taken from the comment of %s", (code) => {
    expect(() => countSource(`/** 0 additions, 0 multiplications. */ ${code}`)).toThrow(
      "was edited",
    );
  });

  test("of loops survive a formatter, and no edit", async () => {
    scratch();
    const source = await ok(LOOPS);
    const counts = await ok(["counts", write("long.ts", source)]);
    const style = {
      semi: false,
      singleQuote: true,
      useTabs: true,
      printWidth: 30,
      trailingComma: "none",
      endOfLine: "crlf",
    };
    write("long.ts", await format(source, { parser: "typescript", ...style }));
    expect(await ok("counts long.ts")).toBe(counts);
    for (const change of [
      dearer,
      (text) => text.replace(/(for \(.*? < )/, "$1 2 * "),
      (text) => text.replace(/\d+ additions/, "1 addition"),
      (text) => text.replace(/.*Fingerprint.*\n/, ""),
    ]) {
      edit(write("long.ts", source), change);
      expect(await gen("counts long.ts")).toMatchObject(refusal("long.ts was edited"));
    }
  });

  test("of WebAssembly survive Biome's layout and Prettier's", async () => {
    scratch();
    const source = await ok("fir 2 --target wasm --effort 0");
    const counts = await ok(["counts", write("a.ts", source)]);
    const style = { semi: false, singleQuote: true, arrowParens: "avoid", printWidth: 20 } as const;
    write("b.ts", await format(source, { parser: "typescript", ...style }));
    write("c.ts", source.replace(/.*biome-ignore.*\n/, ""));
    execFileSync(process.execPath, [
      `${ROOT}/node_modules/@biomejs/biome/bin/biome`,
      "format",
      "--write",
      "c.ts",
    ]);
    expect(read("c.ts")).toContain("\t");
    for (const name of ["b.ts", "c.ts"]) expect(await ok(["counts", name])).toBe(counts);
  });

  test.each([
    [
      "f.h",
      "//",
      "/**\n * 1 addition, 0 multiplications.\n */\nstatic inline void f(double *x) { x[0] = x[0] + x[1]; }\n",
    ],
    ["f.m", "%", "function y = f(x)\n% 1 addition, 0 multiplications.\ny = x(1) + x(2)';\nend\n"],
  ])("of %s are those stated, until it is edited", async (name, sign, code) => {
    const cover = {
      command: "npx kernelsmith dht 2",
      inputs: {},
      banner: "9 additions, 9 multiplications",
    };
    scratch({
      [name]: `${headerFor(code, cover, sign)}\n${code}`
        .replace(" + ", "+")
        .replaceAll("\n", "\r\n"),
    });
    expect(await ok("counts .")).toMatch(/^f +1 +0 +1$/m);
    edit(name, (text) => text.replace("+", "+1+"));
    expect(await gen("counts .")).toMatchObject(refusal("was edited"));
  });

  test("of 90,000 statements", () => {
    const body = Array.from({ length: 90_000 }, (_, i) => `const t${i + 1} = t${i} + t0;`).join(
      "\n",
    );
    expect(countSource(`export function f(x) { const t0 = x[0];\n${body} }`).get("f").adds).toBe(
      90_000,
    );
  });

  test("of functions that share a name are kept apart", async () => {
    scratch();
    await ok("conv 2 --out k/a");
    await ok("conv 2 --lang js --out k/b");
    expect(Object.keys(JSON.parse(await ok("counts k --json")).kernels)).toEqual([
      "a/conv2.ts:conv2",
      "b/conv2.js:conv2",
    ]);
  });
});

describe("diff", () => {
  const files = () => ({
    "a.json": utf16(countsFile({ same: [1, 1], traded: [10, 5], gone: [2, 2] })),
    "b.json": `\uFEFF${countsFile({ same: [1, 1], traded: [11, 3], "<a>|b\n": [3, 3] })}`,
  });

  test.each(Object.entries({ "": 1, any: 1, adds: 1, muls: 0, ops: 0, never: 0 }))(
    "--fail-on %s exits %i",
    async (failOn, status) => {
      scratch(files());
      expect((await gen(`diff a.json b.json ${failOn && `--fail-on ${failOn}`}`)).status).toBe(
        status,
      );
    },
  );

  test("lists what changed, was added and was removed", async () => {
    scratch(files());
    expect((await gen("diff a.json b.json --format markdown")).out).toContain(
      [
        "| &#60;a&#62;&#124;b&#92;n | 3 | 3 | added |",
        "| gone | 2 | 2 | removed |",
        "| traded | 10 → 11 (+1) | 5 → 3 (-2) | ROSE |",
      ].join("\n"),
    );
    const { passed, changes, unchanged } = JSON.parse(
      (await gen("diff a.json b.json --format json")).out,
    );
    expect([passed, changes.length, unchanged]).toEqual([false, 3, 1]);
  });

  test("takes its base from git", async () => {
    scratch();
    git("init", "-q");
    write("sub/gen.config.json", config({ kind: "bilinear", sizes: 2 }));
    process.chdir("sub");
    await ok("build");
    git("add", ".");
    git("commit", "-qm", "kernels", "--no-gpg-sign");
    edit("k/bilinear2.ts", (text) => text.replace("x0 + x1;", "x0 + x1 + x1;"));
    for (const path of ["", "k", "k/", "k/bilinear2.ts", "."]) {
      expect(await gen(`diff --base HEAD ${path}`)).toMatchObject({
        status: 1,
        out: expect.stringContaining("1 → 2 (+1)"),
      });
    }
    expect(await ok("diff --base HEAD k/counts.json")).toContain("4 unchanged");
    expect(await gen("diff --base nowhere")).toMatchObject(refusal('"nowhere"'));
    for (const range of ["^HEAD", "HEAD..HEAD"])
      expect(await gen(`diff --base ${range}`)).toMatchObject(refusal("is a range"));
  });

  test("sees a rise in the hook of a linked work tree", async () => {
    scratch({ "main/gen.config.json": config({ kind: "dht", sizes: 2 }) });
    process.chdir("main");
    await ok("build --no-cache");
    for (const line of ["init", "add .", "commit -m kernels", "worktree add ../linked"])
      git(...line.split(" "));
    process.chdir("../linked");
    edit("k/dht2.ts", dearer);
    vi.stubEnv("GIT_DIR", resolve("../main/.git/worktrees/linked"));
    onTestFinished(() => vi.unstubAllEnvs());
    expect((await gen("diff --base HEAD")).status).toBe(1);
  });

  test("follows a function when a second file exports its name, or stops doing so", async () => {
    scratch({ "gen.config.json": config({ kind: "conv", sizes: 2 }) });
    await ok("build");
    cpSync("k", "one", { recursive: true });
    await ok("conv 2 --type f32 --out k/f32");
    edit("k/f32/conv2.ts", dearer);
    for (const base of ["one", "one/counts.json"])
      expect(await ok(`diff ${base} k`)).toMatch(/f32\/conv2.ts:conv2 .* added\n[^]*1 unchanged/);
    write("two.json", await ok("counts k --json"));
    edit("k/conv2.ts", dearer);
    for (const base of ["one", "one/counts.json", "two.json"])
      expect((await gen(`diff ${base} k`)).out).toMatch(/^conv2.ts:conv2 .* ROSE/m);
    copyFileSync("k/conv2.ts", "one/conv2.ts");
    expect((await gen("diff two.json one")).status).toBe(1);
  });

  test("refuses an edited loop, but not the change that mends one", async () => {
    scratch();
    await ok(`${LOOPS} -o a`);
    cpSync("a", "b", { recursive: true });
    edit("b/long.ts", dearer);
    expect(await gen("diff a b")).toMatchObject(refusal("b/long.ts was edited"));
    expect(await gen("diff b a")).toMatchObject({
      status: 0,
      err: expect.stringContaining("was edited"),
    });
  });

  test.each([
    ["its first line", /.*\n/, "dht 2 3 -o b"],
    ["its header", /[^]*?\n\n/, "dht 2 3 -o b"],
    ["every comment", /\/\/.*|\/\*[^]*?\*\//g, "build"],
  ])("a kernel that has lost %s is not skipped", async (_, lost, line) => {
    scratch({
      "gen.config.json": '{ "out": "b", "kernels": [{ "kind": "dht", "sizes": "2,3" }] }',
      "b/index.ts": "export {};",
    });
    await ok(line);
    cpSync("b", "a", { recursive: true });
    edit("b/dht2.ts", (text) => text.replace(lost, ""));
    expect(await gen("diff a b")).toMatchObject(refusal("b/dht2.ts cannot be counted"));
    expect(await gen("counts b")).toMatchObject(refusal("b/dht2.ts cannot be counted"));
    expect(await gen("verify b")).toEqual({
      status: 1,
      out: expect.stringMatching(/^ok +b\/dht3.*\nWRONG +b\/dht2.ts: its header/),
      err: "note: skipped 1 file without kernelsmith's header: b/index.ts\n",
    });
  });

  test("takes 1.0 for a whole number", async () => {
    scratch({
      "a.json": '{ "format": 1.0, "kernels": { "f": { "adds": 2.0, "muls": 1e1 } } }',
      "b.json": countsFile({ f: [2, 10] }),
    });
    expect(await ok("diff a.json b.json")).toContain("1 unchanged");
  });

  test.each([
    ["{}", "not a counts file"],
    ['{ "format": 2, "kernels": {} }', "only format 1"],
    [countsFile({ a: [-1, 0] }), "a whole number"],
  ])("refuses %s", async (text, message) => {
    scratch({ "a.json": text });
    expect(await gen("diff a.json a.json")).toMatchObject({
      status: 2,
      err: expect.stringContaining(message),
    });
  });
});
