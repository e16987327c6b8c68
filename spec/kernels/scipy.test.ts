import { expect, test } from "vitest";
import fixture from "../fixtures/scipy.json" with { type: "json" };
import { expectClose, kernel } from "./support.ts";

test("the fixture covers every norm of every SciPy transform", () => {
  expect(new Set(fixture.cases.map(({ request }) => `${request.kind} ${request.norm}`)).size).toBe(
    32,
  );
});

test.each(fixture.cases)("$request agrees with SciPy", async ({ request, calls }) => {
  const { functions } = await kernel(request);
  calls.forEach(({ inputs, output }, i) => expectClose(functions[i](...inputs), output, "", 1e-11));
});
