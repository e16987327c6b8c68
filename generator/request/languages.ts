import { RequestError } from "../errors.ts";
import { quoted } from "../messages.ts";
import type { Kernel } from "../model/kernel.ts";
import type { Job } from "../model/request.ts";
import { isReservedInC, isStandardHeader } from "./c-names.ts";
import { nameClash } from "./names.ts";

/** The keywords of MATLAB and of Octave, and the names that emitted code relies on. */
const TAKEN_IN_MATLAB = new Set(
  `arguments break case catch classdef continue do else elseif end end_try_catch end_unwind_protect
  endarguments endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor
  endproperties endspmd endswitch endwhile for function global if otherwise parfor persistent return
  spmd switch try until unwind_protect unwind_protect_cleanup while
  ans complex double error imag isequal isGrid isvector nargin nargout numel permute real reshape size
  uint8 varargin varargout zeros h u x y`.split(/\s+/),
);

/** MATLAB's `namelengthmax`. */
const LONGEST_IN_MATLAB = 63;

/** Refuses what C or MATLAB cannot spell: a name that is theirs, or a way of passing arrays. */
export function checkLanguage(job: Job, kernel: Kernel): void {
  if (job.lang !== "c" && job.lang !== "matlab") return;
  if (job.lang === "matlab" && kernel.routines[0]!.streaming) {
    throw new RequestError(
      `--lang matlab has only straight-line kernels, and ${kernel.name} is a streaming filter. Use conv.`,
    );
  }
  const names = kernel.routines.flatMap(({ name, prepared, streaming, scaled }) => [
    ...(prepared ? [`${name}Prepare`, `${name}Apply`] : streaming ? [] : [name]),
    ...(scaled ? [`${name}Scales`] : []),
  ]);
  if (!/^[a-z]\w*$/i.test(kernel.name)) {
    throw new RequestError(
      `${quoted(kernel.name)} cannot name a kernel in ${job.lang === "c" ? "C" : "MATLAB"}. Choose a --name of ASCII letters, digits and _, with a letter first`,
    );
  }
  if (job.lang === "c") checkC(kernel.name, names);
  else checkMatlab(job, names);
}

function checkC(kernel: string, functions: readonly string[]): void {
  for (const name of [...functions, `${kernel}_init`]) {
    if (isReservedInC(name)) throw nameClash(name, "C, C++ or their standard library keeps");
    if (/^ks_/i.test(name))
      throw nameClash(name, "starts like the macros and types in every header");
  }
  if (isStandardHeader(kernel)) throw nameClash(`${kernel}.h`, "a standard header of C has");
}

function checkMatlab({ layout, strided }: Job, functions: readonly string[]): void {
  if (strided || layout === "split") {
    throw new RequestError(
      `--lang matlab takes whole vectors, real or complex. Leave out ${strided ? "--strided" : "--layout"}`,
    );
  }
  for (const name of functions) {
    if (TAKEN_IN_MATLAB.has(name)) throw nameClash(name, "MATLAB, or the function itself, needs");
    if (name.length > LONGEST_IN_MATLAB)
      throw nameClash(name, `is longer than the ${LONGEST_IN_MATLAB} characters that MATLAB reads`);
  }
}
