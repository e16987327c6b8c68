import { RequestError } from "../errors.ts";
import { listed, quoted } from "../messages.ts";
import type { Kernel } from "../model/kernel.ts";
import type { Job } from "../model/request.ts";
import { suggest } from "../suggest.ts";
import { bilinear } from "./bilinear.ts";
import { asCalled } from "./calls.ts";
import { conv, correlate } from "./conv.ts";
import { czt, frft } from "./czt.ts";
import { COSINES_AND_SINES } from "./dct.ts";
import { dht } from "./dht.ts";
import { fft } from "./fft.ts";
import { fir } from "./fir.ts";
import { filterInFixedPoint, sumsInFixedPoint, transformInFixedPoint } from "./fixed-point.ts";
import { form } from "./form.ts";
import { gdft } from "./gdft.ts";
import { inPlace } from "./in-place.ts";
import type { Kind } from "./kind.ts";
import { matrix } from "./matrix.ts";
import { mdct } from "./mdct.ts";
import { checkModularWork } from "./modular-limit.ts";
import { ntt } from "./ntt.ts";
import { withPackedLayout } from "./packed-spectrum.ts";
import { rfft } from "./rfft.ts";
import { twiddle } from "./twiddle.ts";
import { withWindow } from "./windowed.ts";
import { cyclic, negacyclic, weighted } from "./wrapped.ts";

export const KINDS: readonly Kind[] = [
  bilinear,
  sumsInFixedPoint(conv),
  sumsInFixedPoint(correlate),
  cyclic,
  negacyclic,
  weighted,
  filterInFixedPoint(fir),
  transformInFixedPoint(withWindow(inPlace(fft))),
  twiddle,
  transformInFixedPoint(withWindow(inPlace(withPackedLayout(rfft)))),
  dht,
  ...[...COSINES_AND_SINES, mdct].map(transformInFixedPoint),
  gdft,
  czt,
  frft,
  ntt,
  sumsInFixedPoint(matrix),
  form,
];

export function kindNamed(name: unknown): Kind {
  const kind = KINDS.find((known) => known.name === name);
  if (kind) return kind;
  const names = KINDS.map((known) => known.name);
  if (name === undefined) throw new RequestError(`the kind is missing. Use ${listed(names)}`);
  throw new RequestError(`${quoted(String(name))} is not a kind. ${suggest(String(name), names)}`);
}

/** What the job's file must export, and what each function must compute. */
export function kernelOf(job: Job): Kernel {
  const { kernel, methods } = kindNamed(job.kind);
  checkModularWork(job);
  const { routines, ...rest } = kernel(job);
  return {
    ...rest,
    inFloats: rest.type === "f32" && (job.target === "wasm" || job.lang === "c"),
    routines: routines.map((routine, i) =>
      asCalled({ ...routine, methods, secondary: i > 0 }, job),
    ),
  };
}
