import { host } from "../../host/index.ts";
import { inAscii } from "../ascii.ts";
import { declarationOf } from "./exports.ts";
import type { Implementation } from "./implementation.ts";
import { printStruct } from "./struct.ts";

/** The standard headers, and what in a kernel calls for each. */
const INCLUDES = {
  "float.h": /\bDBL_MANT_DIG\b/,
  "math.h": /\b(?:(?:cos|sin|exp|sqrt|floor|fmaf?)\(|INFINITY|NAN)/,
  "stddef.h": /\b(?:ptrdiff_t|size_t)\b/,
  "stdint.h": /\bu?int(?:\d+|ptr)_t\b/,
  "string.h": /\bmem(?:set|cpy|move)\(/,
};

/** One kernel as a header: what users call comes first, and then how it works. */
export function printHeaderFile(name: string, { struct, exports, text }: Implementation): string {
  const sections = inAscii(
    [
      ...(struct ? [printStruct(struct)] : []),
      ...exports.map(declarationOf),
      "// All that follows is private.",
      ...text,
    ].join("\n\n"),
  );
  const words = sections.replace(/\/\*[^]*?\*\/|\/\/.*/g, "");
  const includes = Object.entries(INCLUDES)
    .filter(([, pattern]) => pattern.test(words))
    .map(([header]) => `#include <${header}>\n`);
  return guarded(name, includes.length > 0 ? `${includes.join("")}\n${sections}` : sections);
}

/**
 * The guard is named after the text, so that only a second copy of this very kernel is skipped.
 * The name keeps its case, since D3 and d3 are two kernels.
 */
function guarded(name: string, text: string): string {
  const [guard, taken] = [`KS_${name}_${host.sha256(text).slice(0, 8)}`, `KS_TAKEN_${name}`];
  return `#ifndef ${guard}
#define ${guard}
#ifdef ${taken}
#error "Another kernel is already called ${name}. Generate one of the two with --name."
#endif
#define ${taken}

${text}

#endif
`;
}
