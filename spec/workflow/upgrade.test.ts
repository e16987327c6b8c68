import { cpSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { gen, ok } from "./run.ts";
import { edit, read, ROOT, scratch } from "./support.ts";

/** Moves into a project as the first release built it, with a copy of its kernels in old/. */
function oldProject() {
  scratch();
  cpSync(`${ROOT}/spec/fixtures/version-0.1`, ".", { recursive: true });
  cpSync("k", "old", { recursive: true });
}

test("the files of the first release verify, count and diff", async () => {
  oldProject();
  expect((await ok("verify k")).match(/^ok/gm)).toHaveLength(5);
  expect(await ok("counts k --json")).toBe(read("k/counts.json"));
  expect(await ok("diff old k")).toContain("9 unchanged");
  expect(await ok("diff old/counts.json k")).toContain("9 unchanged");
});

test("a loop added to its straight-line code does not make the comment count", async () => {
  oldProject();
  edit("k/bilinear2.ts", (text) => text.replace("x0 + x1;", "x0 + x1 + x1; for (;false;);"));
  for (const line of ["counts k", "diff old k", "diff old/counts.json k"])
    expect(await gen(line)).toMatchObject({
      status: 2,
      err: expect.stringContaining("was edited"),
    });
});

test.each([
  ["conv600by2.ts", "filter[i0] = x0", "filter[i0] = x0 + x0"],
  ["fir3.ts", "2048 additions", "1 addition"],
  ["fft2.ts", "AGFzbQEAAAAB", "AGFzbQEAAAAC"],
])(
  "an edit to its %s, which has no fingerprint, shows against the base",
  async (name, from, to) => {
    oldProject();
    edit(`k/${name}`, (text) => text.replace(from, to));
    expect(await gen("diff old k")).toMatchObject({
      status: 2,
      err: expect.stringContaining(`k/${name} was edited`),
    });
  },
);

test.each([
  ["an addition inside a loop", "x0 * x1 + x2 * x3;", "x0 * x1 + x2 * x3 + x0;"],
  ["one beside an idle loop", "x0 * x1 + x2 * x3;", "x0 * x1 + x2 * x3 + x0; for (;false;);"],
  ["more trips", "i0 < 76", "i0 < 77"],
  ["a second call", "slide_2();", "slide_2(); slide_2();"],
  ["a lower count in the comment", "608 additions", "607 additions"],
])("in its loops, %s shows against counts.json alone", async (_, from, to) => {
  oldProject();
  edit("k/conv600by2.ts", (text) => text.replace(from, to));
  expect(await gen("diff old/counts.json k")).toMatchObject({
    status: 2,
    err: expect.stringContaining("k/conv600by2.ts was edited"),
  });
});

test("build upgrades its folder, and removes only what it had built", async () => {
  oldProject();
  await ok("dht 2 --out k");
  await ok("conv 4 --taps h.txt --lang cjs --out k");
  edit("gen.config.json", (text) => text.replace(/.*"(?:fft|bilinear)".*\n/g, ""));
  const { status, err } = await gen("build");
  expect([status, err]).toEqual([0, expect.not.stringContaining("Replaced")]);
  expect(readdirSync("k").join(" ")).toBe(
    ".kernelsmith conv4.cjs conv4.js conv600by2.ts counts.json dht2.ts fir3.ts",
  );
  await ok("check");
  await ok("diff old k");
});

test("the files of the release with fingerprints, C and MATLAB among them, verify, count and diff", async () => {
  scratch();
  cpSync(`${ROOT}/spec/fixtures/version-0.1-fingerprinted`, ".", { recursive: true });
  cpSync("k", "old", { recursive: true });
  // Headers need a compiler, so the hosts suite verifies those.
  const others = readdirSync("k").filter((name) => /\.(?:[jt]s|m)$/.test(name));
  expect((await ok(["verify", ...others.map((name) => `k/${name}`)])).match(/^ok/gm)).toHaveLength(
    5,
  );
  expect(await gen("counts k --json")).toEqual({ status: 0, out: read("k/counts.json"), err: "" });
  expect(await ok("diff old/counts.json k")).toContain("12 unchanged");

  edit("gen.config.json", (text) => text.replace(/.*"(?:fir|ntt)".*\n/g, ""));
  const { status, err } = await gen("build");
  expect([status, err]).toEqual([0, expect.not.stringContaining("Replaced")]);
  expect(readdirSync("k").join(" ")).toBe(
    ".kernelsmith conv65by2.h counts.json cyclic2.h cyclic4.h dht2.ts fft2x2.m ifft2x2.m",
  );
  await ok("check");
  expect((await gen("diff old k")).out).toMatch(/fir2_process .*removed/);
});
