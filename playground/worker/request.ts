// What the page shows of a request before it is generated.
import { expand } from "../../generator/algebra/matrix.ts";
import type { Complex } from "../../generator/algebra/complex.ts";
import { RequestError } from "../../generator/errors.ts";
import { kindNamed } from "../../generator/kinds/index.ts";
import type { Request } from "../../generator/model/request.ts";
import { choicesOf, OPTIONS } from "../../generator/request/options.ts";
import { type Order, orderOf } from "../../generator/request/order.ts";
import { validate } from "../../generator/request/validate.ts";
import type { Grid } from "../protocol.ts";

/** Past either of these, a value is put only to the checks that read no file and make no kernel. */
const [PATIENCE_MS, MOST_BYTES] = [300, 100_000];

/** Tries each choice and each switch in turn, so that the form needs no rules of its own. */
export function ruledOutBy({ request, files }: Order): string[] {
  const [kind, deadline] = [kindNamed(request.kind), performance.now() + PATIENCE_MS];
  const isSmall = [...files.values()].every(({ length }) => length <= MOST_BYTES);
  const isRefused = (change: object): boolean => {
    try {
      const changed = validate({ ...request, ...change });
      if (isSmall && performance.now() < deadline) orderOf(changed);
      return false;
    } catch (error) {
      return error instanceof RequestError;
    }
  };
  return kind.options.flatMap((name) => {
    const values = OPTIONS[name].type === "switch" ? [true] : (choicesOf(name, kind) ?? []);
    return values
      .filter((value) => isRefused({ [name]: value }))
      .map((no) => `${kind.name} ${name}=${no}`);
  });
}

export function gridsOf({ inputs: { taps, tapsPerRow, windowValues, matrix } }: Order): Grid[] {
  const listed = (field: string, values: readonly Complex[], columns = values.length): Grid => ({
    field,
    columns,
    re: Float64Array.from(values, ({ re }) => re.value),
    ...(values.some(({ isReal }) => !isReal) && {
      im: Float64Array.from(values, ({ im }) => im.value),
    }),
  });
  const rows = matrix && expand(matrix);
  return [
    taps && listed("taps", taps, tapsPerRow),
    windowValues && listed("window", windowValues),
    rows && {
      field: "operands",
      columns: rows[0]!.length,
      re: Float64Array.from(rows.flat(), ({ value }) => value),
    },
  ].filter((grid) => grid !== undefined);
}

/** Requests that differ only in size, as one entry of a config. */
export function configEntryOf(requests: readonly Request[]): string {
  const [{ kind, size, ...options }] = requests as [Request];
  const sizes = size && requests.map(({ size }) => Number(size) || size);
  const members = Object.entries({ kind, ...(sizes && { sizes }), ...options });
  return `{ ${members.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(", ")} }`;
}
