import { parseConstant } from "../algebra/expression.ts";
import { Scalar } from "../algebra/scalar.ts";
import {
  cosineWindow,
  kaiserDerivedWindow,
  kaiserWindow,
  listedWindow,
  sineWindow,
  vorbisWindow,
  type Window,
} from "../algorithms/windows.ts";
import { RequestError } from "../errors.ts";
import { listed, quoted, within } from "../messages.ts";
import type { Job } from "../model/request.ts";

// The values of `--window`.

interface Family {
  /** Whether it is made for blocks that overlap by half, and so is for `mdct` alone. */
  readonly lapped?: boolean;
  /** What follows the colon. The limit keeps the Bessel series short. */
  readonly parameter?: { readonly name: string; readonly most: number; readonly usual?: number };
  make(n: number, parameter: number): Window;
  /** For a doc comment, in which `n` stands for the length. */
  text(n: string, parameter: number): string;
}

function cosines(name: string, a: number, b: number, c = 0): Family {
  return {
    make: (n) => cosineWindow(n, a, b, c),
    text: (n) =>
      `w[j] = ${a} - ${b}·cos(2πj/${n})${c ? ` + ${c}·cos(4πj/${n})` : ""}, the periodic ${name} window.`,
  };
}

const FAMILIES: ReadonlyMap<string, Family> = new Map(
  Object.entries<Family>({
    sine: { lapped: true, make: sineWindow, text: (n) => `w[j] = sin(π(j+1/2)/${n}).` },
    vorbis: {
      lapped: true,
      make: vorbisWindow,
      text: (n) => `w[j] = sin((π/2)·sin(π(j+1/2)/${n})²), as in Vorbis.`,
    },
    kbd: {
      lapped: true,
      parameter: { name: "α", most: 30, usual: 4 },
      make: (n, alpha) => kaiserDerivedWindow(n, Math.PI * alpha),
      text: (_, alpha) => `w is the Kaiser-Bessel derived window, with α = ${alpha} and β = πα.`,
    },
    hann: cosines("Hann", 0.5, 0.5),
    hamming: cosines("Hamming", 0.54, 0.46),
    blackman: cosines("Blackman", 0.42, 0.5, 0.08),
    kaiser: {
      parameter: { name: "β", most: 100 },
      make: kaiserWindow,
      text: (_, beta) => `w is the periodic Kaiser window, with β = ${beta}.`,
    },
  }),
);

/** Whether `--window` names a window, as `hann` and `kaiser:8.6` do. */
export function isNamedWindow(value: string): boolean {
  return FAMILIES.has(value.split(":")[0]!);
}

/** Whether a job has a window that is made to let `imdct` reconstruct. */
export function hasLappedWindow({ window, windowValues }: Job): boolean {
  return !windowValues && FAMILIES.get(window?.split(":")[0] ?? "")?.lapped === true;
}

/** The error for a value that is no file, and no window that the kind takes. */
export function unknownWindow(value: string, kind: string): RequestError {
  const known = [...FAMILIES].filter(([, { lapped }]) => kind === "mdct" || !lapped);
  const forms = known.map(
    ([name, { parameter }]) => name + (parameter ? `:${parameter.name}` : ""),
  );
  return new RequestError(
    `--window ${quoted(value)} is no file, and no window of ${kind}. Use ${listed([...forms, "a file"])}`,
  );
}

/** The job's named window at any length, and the sentence that says what it is. */
export function namedWindow({ kind, window }: Job): {
  make(n: number): Window;
  text(n: string): string;
} {
  const [, name, given] = /^([^:]*)(?::(.*))?$/s.exec(window!)!;
  const family = FAMILIES.get(name!);
  if (!family || (family.lapped && kind !== "mdct")) throw unknownWindow(window!, kind);
  const parameter = within(`--window ${name}`, () => parameterOf(name!, family, given));
  return {
    // As in SciPy, a window of one point is 1.
    make: (n) => (n === 1 ? listedWindow([Scalar.ONE]) : family.make(n, parameter)),
    text: (n) => family.text(n, parameter),
  };
}

function parameterOf(name: string, { parameter }: Family, given?: string): number {
  if (!parameter && given !== undefined) throw new RequestError("it takes nothing after a colon");
  if (!parameter) return 0;
  const value = given ? parseConstant(given) : undefined;
  const x = given === undefined ? parameter.usual : value?.isReal ? value.re.value : undefined;
  if (x !== undefined && x >= 0 && x <= parameter.most) return x;
  throw new RequestError(
    `it takes ${parameter.name} from 0 to ${parameter.most} after a colon, as in ${name}:${parameter.usual ?? 8.6}`,
  );
}

/** The weights that the file of `--window` held, if it was one. */
export function weightsOf({ windowValues }: Job): Scalar[] | undefined {
  if (windowValues?.some(({ isReal }) => !isReal))
    throw new RequestError("--window has complex values, and a window is real.");
  return windowValues?.map(({ re }) => re);
}
