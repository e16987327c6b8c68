import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { expect, test } from "vitest";
import { read, ROOT, scratch, write } from "../workflow/support.ts";
import { GEN, MODULES, must, project } from "./support.ts";

const TSC = `node "${join(ROOT, "node_modules/typescript/bin/tsc")}" --strict --noUncheckedIndexedAccess --noUnusedLocals --isolatedDeclarations --declaration --module nodenext --target es2022`;

function generatesAndRuns() {
  must("npx kernelsmith bilinear 3 --out src && npx kernelsmith fft 16 --out src");
  write(
    "src/main.ts",
    `import { D3, F3 } from "./bilinear3.js";
     import { fft16 } from "./fft16.js";
     const [h, x] = [D3([1, 2, 3]), D3([4, 5, 6])];
     const impulse = new Float64Array(32);
     impulse[8] = 1;
     console.log([...F3(h.map((value, i) => value * x[i]!)), ...fft16(impulse).slice(0, 8)].map(Math.round).join());`,
  );
  expect(must(`${TSC} src/main.ts && node src/main.js`)).toBe("4,13,28,27,18,1,0,0,-1,-1,0,0,1\n");
}

test("installed from a tarball, it generates kernels that compile strictly and are right", () => {
  project();
  generatesAndRuns();
  expect(JSON.parse(read(join(MODULES, "kernelsmith/dist/gen.schema.json"))).required).toContain(
    "kernels",
  );
});

test("installed from a git URL, it does too", () => {
  const repository = scratch();
  for (const path of must(
    `git -C "${ROOT}" ls-files -z --cached --others --exclude-standard`,
  ).split("\0")) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), path);
  }
  must("git init -q && git add -A && git commit -qm copy");
  scratch({ "package.json": '{ "type": "module" }' });
  must(`npm install --prefer-offline --no-audit --no-fund "git+file://${repository}"`);
  generatesAndRuns();
});

test("the API is typed, and gives the bytes that the command does", () => {
  project({
    "build.ts": `import { generate, type Request } from "kernelsmith";
      const request: Request = { kind: "fft", size: 4, type: "f32" };
      // @ts-expect-error There is no such type.
      void ((): Request => ({ kind: "fft", size: 4, type: "f16" }));
      console.log((await generate(request)).source.trimEnd());`,
  });
  expect(must(`${TSC} build.ts && node build.js`)).toBe(must(`${GEN} fft 4 --type f32`));
});

test.each(["8", "1024", "64 --target wasm"])(
  "Vite builds fft %s, and drops what goes unused",
  async (request) => {
    project();
    must(`${GEN} fft ${request} --name spectrum --out src`);
    const bundle = async (name) => {
      write("main.ts", `import * as kernel from "./src/spectrum.ts"; console.log(${name});`);
      const options = { write: false, minify: false, rollupOptions: { input: "main.ts" } };
      return (await build({ configFile: false, logLevel: "silent", build: options })).output[0]
        .code;
    };
    const forward = await bundle("kernel.spectrum");
    expect(forward).toContain("function spectrum(");
    expect(forward).not.toContain("function ispectrum(");
    expect((await bundle("0")).length).toBeLessThan(100);
  },
);
