import { ESLint } from "eslint";
import fc from "fast-check";
import ts from "typescript";
import tsEslint from "typescript-eslint";
import { expect, test } from "vitest";
import { generate, RequestError } from "../../generator/index.ts";
import { KINDS } from "../../generator/kinds/index.ts";
import { countSource } from "../../generator/project/tally.ts";
import { commandOf } from "../../generator/request/command.ts";
import { OPTION_NAMES } from "../../generator/request/options.ts";
import { verifyFile } from "../../generator/project/verify-file.ts";
import { ok } from "../workflow/run.ts";
import { scratch, write } from "../workflow/support.ts";

/** DRAWS=100 SEED=7 looks further. */
const [DRAWS, SEED] = [Number(process.env.DRAWS ?? 4), Number(process.env.SEED ?? 1)];

const FILES = {
  "m.csv": "1,2,0\n0,0,0\n-1,1,3",
  "r.csv": "1/2,sqrt(2)\n1,-1",
  "h.txt": "1 -2 1",
  "z.txt": "0 0.5+i",
  "f.json": '{ "convolution": 2, "D": [[1,0],[0,1],[1,-1]], "F": [[1,0,0],[1,1,-1],[0,1,0]] }',
};

/** None is a default, so each must change the code. */
const SHAPING = {
  filterLength: [1, 3, 11],
  mode: ["same", "valid", "low"],
  alpha: ["i", "-1", "2", "1/3", "exp(i)", "0"],
  points: [11, 13],
  w: ["exp(-2*pi*i/100)", "0.99"],
  a: ["i", "1.25"],
  modulus: [2, 17, 15, 3329, 998244353, "2^64-2^32+1"],
  root: [13, 16],
  negacyclic: [true],
  preset: ["ml-kem"],
  form: ["f.json"],
  taps: ["h.txt", "z.txt", "-1,1/2"],
  complex: [true],
  square: [true],
  prepared: [true],
  norm: ["ortho", "forward", "none"],
  type: ["f32", "bigint", "ring", "u16", "u32", "u64"],
  layout: ["split", "packed"],
  strided: [true],
  target: ["wasm"],
  lang: ["js", "mjs", "cjs"],
  boundary: ["wrap", "symm", "mirror", "nearest"],
  window: ["sine", "vorbis", "hann", "kbd"],
  at: ["0,1,-1", "0,1,-1,1/2,inf"],
  scaled: [true],
  fma: [true],
  batch: [true],
  channels: [2, 3],
  up: [2, 3],
  down: [5],
  order: ["bit-reversed"],
  coset: [3],
  pixels: ["u8"],
  tables: ["const"],
  name: ["mine", "x", "t0", "K0"],
};

/** These steer a search, which may well end where it would have without them. */
const STEERING = {
  minimize: ["ops", "adds", "muls", "products"],
  maxMuls: [0, 10, 1000],
  effort: [0, 50],
  seed: [5],
  block: [1, 64],
};

function requestsFor({ name, takes, options, methods }) {
  const values = { ...SHAPING, ...STEERING, method: methods };
  const needed = { weighted: "alpha", gdft: "alpha", frft: "alpha", ntt: "modulus" }[name];
  const drawn = options.map((option) => {
    const value = fc.constantFrom(...values[option]);
    const isGiven = fc.nat(option === "method" ? 1 : 4).map((n) => n === 0 || option === needed);
    return [option, fc.tuple(isGiven, value).map(([given, value]) => (given ? value : undefined))];
  });
  const operand =
    takes === "files"
      ? {
          files: fc.constantFrom(
            ...(name === "form"
              ? [["f.json"], ["m.csv", "m.csv", "m.csv"]]
              : [["m.csv"], ["r.csv"]]),
          ),
        }
      : { size: fc.constantFrom(1, 2, 3, 4, 5, 6, 8, ...(takes === "shape" ? ["2x3"] : [])) };
  const requests = fc.record({ kind: fc.constant(name), ...operand, ...Object.fromEntries(drawn) });
  return fc.sample(requests, {
    seed: SEED + KINDS.findIndex((kind) => kind.name === name),
    numRuns: DRAWS,
    unbiased: true,
  });
}

async function attempt(request) {
  try {
    return await generate(request);
  } catch (error) {
    if (!(error instanceof RequestError))
      expect.soft(error.stack, commandOf([request])).toBeUndefined();
    else expect.soft(error.message, commandOf([request])).toMatch(/^[^\n]{20,}$/);
  }
}

/** What tsc says of these files under the flags that emitted code promises to meet. */
function complaintsAbout(paths) {
  const strict = {
    strict: true,
    noUncheckedIndexedAccess: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    noEmit: true,
    types: [],
    lib: ["lib.es2020.d.ts"],
    target: ts.ScriptTarget.ES2022,
    skipLibCheck: true,
  };
  const languages = {
    ts: { isolatedDeclarations: true, declaration: true },
    js: { allowJs: true, checkJs: true },
  };
  return Object.entries(languages).flatMap(([lang, options]) => {
    const program = ts.createProgram(
      paths.filter((path) => path.endsWith(lang)),
      { ...strict, ...options },
    );
    return ts
      .getPreEmitDiagnostics(program)
      .map(
        ({ file, start, messageText }) =>
          `${file?.text.split(/with: |\n/)[1]}: ${ts.flattenDiagnosticMessageText(messageText, " ")} at ${file?.text.slice(start, start + 50)}`,
      );
  });
}

test("the draws cover every option", () => {
  expect([...Object.keys({ ...SHAPING, ...STEERING }), "method"].sort()).toEqual(
    OPTION_NAMES.toSorted(),
  );
});

test(
  "any request gives a right, strictly typed kernel that heeds its options, or a reason",
  { timeout: 40_000 * DRAWS },
  async () => {
    scratch(FILES);
    const paths = [];
    for (const request of KINDS.flatMap(requestsFor)) {
      const [made, command] = [await attempt(request), commandOf([request])];
      if (!made) continue;
      paths.push(write(`${paths.length}/${made.fileName}`, made.source));
      expect.soft(Object.fromEntries(countSource(made.source)), command).toEqual(made.counts);

      const first = Object.entries(made.counts).find(([name]) => !name.endsWith("Prepare"))[1];
      expect
        .soft(first.muls, command)
        .toBeLessThanOrEqual((request.maxMuls ?? Infinity) * (request.channels ?? 1));
      // One option each time, since leaving it out costs another kernel.
      const given = Object.keys(SHAPING).filter((option) => request[option] !== undefined);
      const option = given[paths.length % given.length];
      const isImplied =
        (option === "filterLength" && request.filterLength === request.size) ||
        (option === "type" && request.modulus) ||
        // Reversing one bit, or none, moves nothing.
        (option === "order" && (request.size <= 2 || request.preset)) ||
        option === "root";
      const plain = option && !isImplied && (await attempt({ ...request, [option]: undefined }));
      const code = ({ source }) => source.slice(source.indexOf("eslint-disable"));
      if (plain)
        expect.soft(code(plain) === code(made), `${command} ignores ${option}`).toBe(false);
    }
    expect(paths.length).toBeGreaterThan((KINDS.length * DRAWS) / 3);
    expect(complaintsAbout(paths)).toEqual([]);
  },
);

test("modules of several kernels, with loops, tables or WebAssembly, are right and trip no checker", async () => {
  scratch();
  const requests = [
    "fft 4 96 128",
    "rfft 4 8 --target wasm",
    "fir 3 300",
    "cyclic 2 3 --type ring --method winograd",
    "ntt 2 4 --modulus 2^64-2^32+1",
  ];
  const paths = [];
  for (const request of requests) {
    for (const lang of ["ts", paths.length % 4 ? "cjs" : "js"]) {
      const source = await ok(`${request} --lang ${lang}`);
      expect(
        verifyFile(source, `k.${lang}`).filter(({ fault }) => fault),
        request,
      ).toEqual([]);
      paths.push(write(`k${paths.length}.${lang}`, source));
    }
  }
  expect(complaintsAbout(paths)).toEqual([]);
  const linter = new ESLint({
    cwd: process.cwd(),
    overrideConfigFile: true,
    overrideConfig: [
      ...tsEslint.configs.strict,
      { linterOptions: { reportUnusedDisableDirectives: "error" } },
    ],
  });
  expect((await linter.lintFiles(paths)).flatMap(({ messages }) => messages)).toEqual([]);
});
