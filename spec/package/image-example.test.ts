import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { filtered, gaussian } from "../kernels/grids.ts";
import { ROOT } from "../workflow/support.ts";
import { must, project, withExamples } from "./support.ts";

test("the PNG example writes the blur and the edges that the docs show", () => {
  project();
  withExamples();
  must("node examples/blur-and-edges.js examples/house.png out.png");
  const { width, height, data } = PNG.sync.read(readFileSync("out.png"));
  const shown = PNG.sync.read(readFileSync(join(ROOT, "docs/blur-and-edges.png")));
  expect(data.equals(shown.data)).toBe(true);

  const columns = width / 3;
  const colour = (panel, c) =>
    Array.from(
      { length: height * columns },
      (_, i) => data[4 * (Math.floor(i / columns) * width + panel * columns + (i % columns)) + c],
    );
  const request = { size: `${height}x${columns}`, mode: "same", boundary: "mirror" };
  const filters = [
    ["9x9", gaussian(9, 2)],
    ["3x3", [0, -1, 0, -1, 4, -1, 0, -1, 0]],
  ];
  for (const c of [0, 1, 2]) {
    filters.forEach(([filterLength, taps], p) => {
      const wanted = filtered({ ...request, filterLength }, colour(0, c), taps);
      const errors = colour(p + 1, c).map((value, i) =>
        Math.abs(value - Math.max(0, Math.min(wanted[i], 255))),
      );
      expect(Math.max(...errors)).toBeLessThan(0.501);
    });
  }
});
