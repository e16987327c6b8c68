import { Fault } from "../../runner.ts";
import type { Macro, Piece } from "./directives.ts";

/** The tokens that a compiler would see, with every macro expanded. */
export function preprocess(pieces: readonly Piece[]): string[] {
  const macros = new Map<string, Macro>();
  const chunks: string[][] = [];
  for (const piece of pieces) {
    if (piece.kind === "code") chunks.push(expand(piece.tokens, macros));
    else if (piece.kind === "define") macros.set(piece.name, piece.macro);
    else if (piece.kind === "undef") macros.delete(piece.name);
  }
  return ([] as string[]).concat(...chunks);
}

function expand(
  tokens: readonly string[],
  macros: ReadonlyMap<string, Macro>,
  inside: readonly string[] = [],
): string[] {
  const out: string[] = [];
  for (let at = 0; at < tokens.length;) {
    const name = tokens[at++]!;
    const macro = inside.includes(name) ? undefined : macros.get(name);
    if (!macro || (macro.parameters && tokens[at] !== "(")) {
      out.push(name);
      continue;
    }
    const args: string[][] = [];
    for (let depth = 0; macro.parameters && (depth > 0 || args.length === 0);) {
      const token = tokens[at++];
      if (token === undefined) throw new Fault(`the arguments of ${name} do not end`);
      if (token === ")" || token === "}") depth--;
      if (depth === 0 ? token === "(" : depth === 1 && token === ",") args.push([]);
      else if (depth > 0) args.at(-1)!.push(token);
      if (token === "(" || token === "{") depth++;
    }
    const expanded = args.map((arg) => expand(arg, macros, inside));
    const body = macro.body.flatMap(
      (token) => expanded[macro.parameters?.indexOf(token) ?? -1] ?? token,
    );
    for (let i; (i = body.indexOf("##")) > 0;) body.splice(i - 1, 3, body[i - 1]! + body[i + 1]!);
    for (const token of expand(body, macros, [...inside, name])) out.push(token);
  }
  return out;
}
