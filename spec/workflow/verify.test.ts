import { rmSync } from "node:fs";
import { format } from "prettier";
import { expect, test } from "vitest";
import { gen, ok } from "./run.ts";
import { edit, read, scratch, write } from "./support.ts";

const INPUTS = {
  "m.csv": "1,sqrt(3)/2\n-1/3,0.1",
  "h.txt": "1 -2 0.25",
  "z.txt": "1+i exp(i)",
  "f.json": '{ "convolution": 2, "D": [[1,0],[0,1],[1,-1]], "F": [[1,0,0],[1,1,-1],[0,1,0]] }',
};

/** Flips a sign between two values that is not in a comment, a message or an index. */
function sabotage(source) {
  const signs = [
    ...source.matchAll(
      /^\t+(?:const \w+|(?:y|out\w+|state)\[.*?\]) = .*?(?:[txhab]\d\w* ([-+]) |ring\.(add|sub))/dgm,
    ),
  ];
  const { indices } = signs[signs.length >> 1];
  const [start, end] = indices[1] ?? indices[2];
  return (
    source.slice(0, start) +
    { "+": "-", "-": "+", add: "sub", sub: "add" }[source.slice(start, end)] +
    source.slice(end)
  );
}

test.each([
  "fft 4 --layout split --strided",
  "rfft 5 --type f32 --lang js",
  "dct2 2x3 --norm ortho --strided",
  "cyclic 3 --prepared --complex --layout split",
  "conv 3 --type ring",
  "negacyclic 2 --type bigint --square",
  "ntt 4 --modulus 17",
  "ntt 4 --modulus 2^64-2^32+1",
  "conv 3 --taps h.txt",
  "cyclic 2 --taps z.txt --complex",
  "matrix m.csv",
  "form f.json",
  "bilinear 2 --form f.json",
  "dht 2 3",
  "fft 256",
  "conv 300",
  "fir 3",
  "ntt 128 --modulus 12289",
])("gen %s is verified alone and reformatted, and a flipped sign is caught", async (request) => {
  scratch(INPUTS);
  const source = `/* Our licence. */\n${await ok(`${request} --effort 0`)}`;
  for (const name of Object.keys(INPUTS)) rmSync(name);
  const [path, parser] = request.includes("--lang js")
    ? ["copy.js", "babel"]
    : ["copy.ts", "babel-ts"];
  write(
    path,
    await format(source, {
      parser,
      useTabs: true,
      semi: false,
      singleQuote: true,
      endOfLine: "crlf",
    }),
  );
  expect(await ok(`verify ${path}`)).toMatch(/^ok /);
  edit(path, sabotage);
  expect(await gen(`verify ${path}`)).toMatchObject({
    status: 1,
    out: expect.stringMatching(/^WRONG .*\w\[\d+\] is .* should be/),
  });
});

test("it names the function and the output, and no other", async () => {
  scratch();
  await ok("bilinear 2 --out k");
  edit("k/bilinear2.ts", (text) => text.replace("y[2] = x0 + x1", "y[2] = x0 - x1"));
  expect((await gen("verify k")).out).toMatch(/^WRONG {2}k\/bilinear2.ts: D2: y\[2\] is [^\n]*\n$/);
});

test("WebAssembly is run singly and in batches", async () => {
  scratch();
  const source = await ok("rfft 8 --target wasm");
  expect(await ok(`verify ${write("f.ts", source)}`)).toContain("irfft8, createRfft8().inverse");
  edit("f.ts", (text) => text.replace('"inverseItems"', '"forwardItems"'));
  expect((await gen("verify f.ts")).out).toMatch(
    /^WRONG {2}f.ts: createRfft8\(\).inverse: [^\n]*\n$/,
  );
});

test("a constant that is off in its tenth digit is caught", async () => {
  scratch();
  write("f.ts", (await ok("fft 8")).replace("0.7071067811", "0.7071067812"));
  expect((await gen("verify f.ts")).status).toBe(1);
});

test("a damaged or foreign file gets a reason", async () => {
  scratch({ "mine.ts": "export {};" });
  await ok("dht 2 --out .");
  const source = read("dht2.ts");
  const outcome = (text) => gen(`verify ${write("copy.ts", text)}`);
  expect(await outcome(source.replace("export function idht2", "function idht2"))).toMatchObject({
    status: 1,
    out: expect.stringContaining("does not export idht2"),
  });
  expect(await outcome(source.slice(0, -20))).toMatchObject({
    status: 2,
    err: expect.stringContaining("does not parse"),
  });
  expect(await gen("verify mine.ts")).toMatchObject({
    status: 2,
    err: expect.stringContaining("header"),
  });
});
