import { statSync, utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { inAscii } from "../../generator/print/ascii.ts";
import { readHeader } from "../../generator/print/header.ts";
import { compare } from "../../generator/project/diff.ts";
import { parseCommand } from "../../generator/request/command.ts";
import { gen, ok } from "./run.ts";
import { config, read, scratch } from "./support.ts";

test.each([
  ["Σ x[j]·e^(−2πi·jk/8)", "sum x[j]*e^(-2*pi*i*jk/8)"],
  ["(√3/2)·sin(π(j+½)/α)", "(sqrt(3)/2)*sin(pi*(j+1/2)/alpha)"],
  ["F⁻¹ ⊗ Dᵗ, ⌊n²⌋", "F^-1 (x) D^T, floor(n^2)"],
  ["a·/b /·c", "a* /b / *c"],
  ["Müller 濾", "Muller <U+6FFE>"],
])("%s is spelt %s", (text, wanted) => {
  expect(inAscii(text)).toBe(wanted);
});

test.each(["c", "matlab"])(
  "a file's name reaches --lang %s in ASCII, and reads back",
  async (lang) => {
    const name = "濾波 \\é.txt";
    scratch({ [name]: "1 2" });
    const text = await ok(["conv", "2", "--taps", name, "--lang", lang]);
    expect(text).toMatch(/^[\0-\x7f]*$/);
    expect(parseCommand(readHeader(text).command)[0].taps).toBe(name);
  },
);

test("gen KIND -o renews the time of an unchanged file, and build does not", async () => {
  scratch({ "gen.config.json": config({ kind: "dht", sizes: 2, lang: "c" }) });
  await ok("build");
  utimesSync("k/dht2.h", 1, 1);
  expect((await gen("build")).err).toContain("Wrote 0 files in k; 2 unchanged");
  expect(statSync("k/dht2.h").mtimeMs).toBe(1000);
  await ok("dht 2 --lang c -o k");
  expect(statSync("k/dht2.h").mtimeMs).toBeGreaterThan(1000);
});

test("a banner in a legacy encoding is kept if it is Western, and else refused", async () => {
  const saved = (banner) => {
    const text = JSON.stringify({
      out: "k",
      banner,
      kernels: [{ kind: "dht", sizes: 2, lang: "c" }],
    });
    scratch({ "gen.config.json": Buffer.from(text, "latin1") });
    return gen("build");
  };
  expect((await saved("© Größe")).err).toContain("read as Windows-1252");
  expect(read("k/dht2.h")).toContain("// © Größe\n");
  // 著作権 in Shift JIS, 版权 in GBK, and Права in Windows-1251.
  for (const hex of ["92988dec8ca0", "b0e6c8a8", "cff0e0e2e0"])
    expect(await saved(Buffer.from(hex, "hex").toString("latin1"))).toMatchObject({
      status: 2,
      err: expect.stringContaining("Save the config as UTF-8"),
    });
  expect(await gen(["dht", "2", "--banner", "\ufffd 2020"])).toMatchObject({ status: 2, out: "" });
});

test("only a small plan is offered the stack", async () => {
  const planOf = async (n) =>
    (await ok(`conv ${n} --filter-length 65 --method fft --effort 0 --lang c`)).split("typedef")[0];
  expect(await planOf(100)).toMatch(/on the stack/);
  expect(await planOf(20000)).not.toMatch(/stack/);
});

test("--target x86 has the signatures of the other targets, and the counts of avx2", async () => {
  scratch();
  for (const target of ["x86", "avx2"])
    await ok(
      `conv 70 --filter-length 3 --prepared --type f32 --lang c --target ${target} -o ${target}`,
    );
  const [x86, avx2] = ["x86", "avx2"].map((folder) =>
    read(`${folder}/conv70by3.h`).match(/^static inline [^{;]*;/gm),
  );
  expect(x86).toEqual(avx2);
  expect(await ok("diff avx2 x86")).toContain("2 unchanged");
});

test("diff compares two filters over the same number of samples", () => {
  const row = (muls, samples) => [{ name: "fir2_process", adds: samples, muls, samples }];
  expect(compare(row(2048, 1024), row(6000, 3000), "any")).toEqual({ changes: [], unchanged: 1 });
  expect(compare(row(6000, 3000), row(3072, 1024), "any").changes).toMatchObject([
    { base: { muls: 2048 }, head: { muls: 3072 }, fails: true },
  ]);
});
