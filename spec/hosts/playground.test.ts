import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { remember } from "../../generator/arrays.ts";
import { KINDS } from "../../generator/kinds/index.ts";
import { flagOf } from "../../generator/request/options.ts";
import { wordsOf } from "../../generator/request/shell.ts";
import { buildSite } from "../../playground/build/site.ts";
import { STARTS } from "../../playground/page/starts.ts";
import { CHROMIUM, FIREFOX, QUIET_FLAGS, serve, visit } from "../../scripts/browsers.ts";
import { gen, ok } from "../workflow/run.ts";
import { config, read, ROOT, scratch } from "../workflow/support.ts";

const FOLDER = "some/folder/";
const asked = new Set();
let site, server;

beforeAll(async () => {
  const files = Object.entries(await buildSite());
  site = Object.fromEntries(files.map(([name, text]) => [FOLDER + name, text]));
  server = await serve(site, asked);
  return server.close;
}, 120_000);

const outputs = new Map();
const printed = (command) => remember(outputs, command, () => ok(wordsOf(command)));

const OTHERS = [
  "czt 3 --w 'exp(-2*pi*i/100)' --lang cjs --name zoom",
  "fft 64 --type f32 --lang c --target avx2 --fma",
  "mdct 32 --window kbd --lang c --tables const",
];
const LONG_SEARCH = "conv 40 --minimize ops --effort 1000000";

// CI installs the browsers, so that there a missing one is a failure.
const isMissing = ({ path }) => !path && !process.env.CI;

describe.skipIf(isMissing(CHROMIUM))("Chromium", () => {
  let browser, page;
  const errors = [];

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM.path, args: [...QUIET_FLAGS] });
    page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    page.setDefaultTimeout(120_000);
    page.on("pageerror", (error) => errors.push(error));
    // Keeps what the page saves and copies, to be compared.
    await page.addInitScript(() => {
      const { createObjectURL } = URL;
      URL.createObjectURL = (blob) => createObjectURL((globalThis.lastBlob = blob));
      if (navigator.clipboard)
        navigator.clipboard.writeText = async (text) => void (globalThis.copied = text);
    });
    await page.goto(server.url + FOLDER);
  }, 120_000);
  afterAll(() => browser?.close());
  afterEach(() => expect(errors.splice(0)).toEqual([]));

  const button = (name) => page.getByRole("button", { name, exact: true });
  const field = (name) => page.getByLabel(name, { exact: true });
  const shown = () => field("Command").inputValue();
  const settled = () => page.locator(".status:not(.busy)").waitFor();
  const follow = (fragment) =>
    page.evaluate(
      (hash) =>
        new Promise((done) => {
          addEventListener("hashchange", () => setTimeout(done), { once: true });
          history.replaceState(null, "", "#_");
          location.hash = hash;
        }),
      fragment,
    );
  const open = (command) => follow(`#${encodeURIComponent(command)}`);
  const copied = async (label) => {
    await page.locator("button", { hasText: new RegExp(`^${label}(Copied)?$`) }).click();
    return page.evaluate(() => globalThis.copied);
  };
  const code = async () => {
    await page.locator(".good, [role=alert]").first().waitFor();
    expect(await page.getByRole("alert").allTextContents()).toEqual([]);
    return copied("Copy");
  };
  const alertAt = async (label) => {
    await page.getByRole("alert").waitFor();
    const about = await field(label).getAttribute("aria-describedby");
    return page.locator(`[id="${about}"] [role=alert]`).allTextContents();
  };

  test("opens on D3, within 3 MB, with its counts, front and graph", async () => {
    scratch();
    expect(await code()).toBe(await printed("bilinear 3"));
    await page.getByRole("img", { name: "The dataflow graph of D3" }).waitFor();
    await button("5 additions, 1 multiplication").waitFor();
    await page.locator(".tok-keyword").first().waitFor();
    expect(await page.locator("tbody.shown").innerText()).toMatch(
      /D3\s+6\s+0\s+\d\.\de-17\s+Selesnick and Burrus\s+7\s+0/,
    );
    const sizes = [...asked].map((name) => gzipSync(site[name] ?? "").length);
    expect(sizes.reduce((a, b) => a + b)).toBeLessThan(3e6);
  });

  test("picks a kernel from the front, by click or by key", async () => {
    await button("5 additions, 1 multiplication").click();
    expect(await code()).toContain("5 additions, 1 multiplication");
    await settled();
    await button("4 additions, 2 multiplications").press("Enter");
    expect(await shown()).toBe("bilinear 3 --minimize adds");
    await settled();
    await page.locator(".front circle:focus").waitFor();
    expect(await code()).toContain("4 additions, 2 multiplications");
  });

  test.each(STARTS.slice(1))("gives the command line's bytes for $title", async (start) => {
    scratch(start.files);
    await page.getByRole("link", { name: start.title }).click();
    await page.locator(`[aria-current=true]:text-is("${start.title}")`).waitFor();
    expect(await code()).toBe(await printed(start.command));
  });

  test("shows each file of several sizes in MATLAB", async () => {
    scratch();
    await open("dct2 2 4 --lang matlab");
    await ok("dct2 2 4 --lang matlab --out .");
    for (const name of ["dct2_2.m", "idct2_4.m"]) {
      await button(name).click();
      expect(await code()).toBe(read(name));
    }
  });

  test("reads a dropped file, plots it, and restores it from the link", async () => {
    const bytes = readFileSync(join(ROOT, "spec/fixtures/taps/double.npy"));
    scratch({ "my taps.npy": bytes });
    await open("fir 3");
    await page.locator("h1").evaluate(
      (input, bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], "my taps.npy"));
        input.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      },
      [...bytes],
    );
    await page.getByLabel("A plot of the frequency response").waitFor();
    const expected = await printed("fir --taps 'my taps.npy'");
    expect(await code()).toBe(expected);
    expect(await copied("Copy command")).toBe("npx kernelsmith fir --taps 'my taps.npy'");

    const link = await copied("Copy link");
    await page.goto("about:blank");
    await page.goto(link);
    expect(await code()).toBe(expected);
  });

  test("reads a matrix that is typed, and saves the file that its config entry builds", async () => {
    const text = "import numpy as np\nM = np.array([[1, 2], [3, 0.5]])\n";
    await field("kind").selectOption("matrix");
    await field("The text of matrix.txt").fill(text);
    await field("--lang").selectOption("js");
    await page.getByLabel("A map of 2 by 2 numbers").waitFor();
    await button("Download").click();
    const saved = await page.evaluate(() => globalThis.lastBlob.text());
    scratch({
      "matrix.txt": text,
      "gen.config.json": config(JSON.parse(await copied("Copy entry"))),
    });
    await ok("build --no-cache");
    expect(saved).toBe(read("k/matrix.js"));
  });

  test("takes pasted text as a file, and reaches every control by Tab", async () => {
    const text = "const float h[] = {0.25f, 0.5f, 0.25f};";
    scratch({ "taps.txt": text });
    await open("conv 4 --lang c");
    await field("--taps").evaluate((input, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text", text);
      input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, text);
    await page.getByLabel("A plot of 3 taps").waitFor();
    expect(await code()).toBe(await printed("conv 4 --taps taps.txt --lang c"));

    await settled();
    await page.locator(".front circle").first().waitFor();
    const controls = page
      .locator("a, button, input, select, textarea, summary, .cm-content, .front circle")
      .filter({ visible: true });
    await controls.first().focus();
    for (const control of await controls.all()) {
      while (await page.evaluate(() => document.activeElement.matches(".picture, .cm-scroller")))
        await page.keyboard.press("Tab");
      expect(await control.evaluate((it) => it === document.activeElement || it.outerHTML)).toBe(
        true,
      );
      await page.keyboard.press("Tab");
    }
  });

  test("stops a long search, and then generates again", async () => {
    await open(LONG_SEARCH);
    await page.getByRole("status").getByText("searching for conv40").waitFor();
    await button("Stop").click();
    await button("Start again").waitFor();
    expect(await button("Download").isDisabled()).toBe(true);
    await open("fft 4 --lang c");
    expect(await code()).toContain("fft4(");
  });

  test.each([
    ["fft 0", "size"],
    ["fft 8 --target avx2", "--target"],
    ["fft 8 --modulus 17", "--modulus"],
    ["fft 8 --method best", "--method"],
    ["gdft 8", "--alpha"],
    ["czt 8 --w 1/0", "--w"],
    ["fir --taps lost.csv", "--taps"],
    ["fir --taps 1,x,3", "--taps"],
    ["matrix lost.csv", "file"],
  ])("shows the message for %s beside %s", async (command, label) => {
    scratch();
    await open(command);
    const { err } = await gen(command);
    expect(await alertAt(label)).toEqual([err.replace("error: ", "").trim()]);
    expect(await field(label).isVisible()).toBe(true);
  });

  test("offers each kind its own options, less those that the rest rules out", async () => {
    const labels = () => page.locator("form label").allTextContents();
    await open("none");
    await page.reload();
    for (const { name, options } of KINDS) {
      await open(`${name} 0`);
      expect((await labels()).slice(2).sort()).toEqual(options.map(flagOf).sort());
    }
    await open("fft 2");
    await code();
    expect(await labels()).not.toContain("--fma");
    await field("--lang").selectOption("c");
    await field("--fma").check();
    expect(await shown()).toBe("fft 2 --lang c --fma");
  });

  test("keeps a link's text as text, and fetches nothing that it names", async () => {
    const markup = `<img src="${server.url}bait">`;
    for (const words of [[markup], ["fft", markup], ["fir", "--taps", `${server.url}bait`]]) {
      await open(words.map((word) => `'${word}'`).join(" "));
      expect(await page.getByRole("alert").textContent()).toMatch(/<img|bait: there is no/);
    }
    // A file with a template's name does not take its place.
    scratch();
    await follow("#fft%203&templates%2Fguards.ts=bait&spec%2Frecords.csv=bait");
    expect(await code()).toBe(await printed("fft 3"));
    expect(await page.locator("img:not([src^='data:'])").count()).toBe(0);
    expect([...asked].filter((name) => !Object.hasOwn(site, name))).toEqual([]);
  });

  test("names its download, and fits a phone", async () => {
    await page.setViewportSize({ width: 340, height: 700 });
    await page.getByRole("link", { name: "Your own matrix" }).click();
    await page.getByLabel("A map of 4 by 4 numbers").waitFor();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      button("Download").click(),
    ]);
    expect(download.suggestedFilename()).toBe("transform.ts");
    await settled();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  });
});

// Playwright cannot drive a stock Firefox, so a page of ours does.
test.skipIf(isMissing(FIREFOX))(
  "Firefox gives the same bytes, picks a point, and stops",
  async () => {
    const inputs = { folder: FOLDER, commands: OTHERS, longSearch: LONG_SEARCH };
    const { started, typed, picked, dropped } = await visit(
      FIREFOX,
      {
        ...site,
        "inputs.js": `export default ${JSON.stringify(inputs)};`,
        "tour.js": read(join(ROOT, "spec/hosts/browser/playground.js")),
      },
      "tour.js",
    );
    scratch(Object.assign({ "h.csv": "1,2,1" }, ...STARTS.map(({ files }) => files)));
    expect(picked).toBe(await printed("bilinear 3 --minimize adds"));
    for (const [i, { command }] of STARTS.entries())
      expect(started[i]).toBe(await printed(command));
    for (const [i, command] of OTHERS.entries()) expect(typed[i]).toBe(await printed(command));
    expect(dropped).toBe(await printed("fir --taps h.csv"));
  },
);
